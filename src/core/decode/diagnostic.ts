import { Damage, type DiagnosticKind, type Problem, type Severity } from '../bits/damage';
import { type Span, bitOffsetOf, liesInDecompressedPage } from '../bits/span';
import type { Int } from '../integers';
import { formatInt } from '../wording';

export { Damage, type DiagnosticKind, type Problem, type Severity } from '../bits/damage';

export interface Diagnostic extends Problem {
  readonly severity: Severity;
  /** The index of the value that was being decoded. */
  readonly index: number;
}

/** What was expected and what was found, as numbers or short phrases. */
export interface Sides {
  readonly expected: Int | string;
  readonly found: Int | string;
  readonly span?: Span;
  readonly severity?: Severity;
}

/** A problem at `span`, unless `sides` has a span of its own. */
export function mismatch(kind: DiagnosticKind, message: string, sides: Sides, span: Span): Problem {
  const [expected, found] = [sides.expected, sides.found].map((side) =>
    typeof side === 'string' ? side : formatInt(side),
  );
  const problem = { kind, message, expected, found, span: sides.span ?? span };
  return sides.severity ? { ...problem, severity: sides.severity } : problem;
}

/** For a short cut such as a seek. On damage it gives up, and stepping later finds the place and says why. */
export function unlessDamaged<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof Damage) return undefined;
    throw error;
  }
}

/** "byte 6 (bit offset 48)". */
export function placeOf(span: Span): string {
  const offset = bitOffsetOf(span);
  const within = liesInDecompressedPage(span) ? ' of the decompressed page' : '';
  return `byte ${formatInt(Math.floor(offset / 8))} (bit offset ${formatInt(offset)})${within}`;
}

export function describeProblem({ span, message, expected, found }: Problem): string {
  return `At ${placeOf(span)}: ${message} Expected ${expected}, found ${found}.`;
}

export function isError(diagnostic: Diagnostic): boolean {
  return diagnostic.severity === 'error';
}

/** Whether it only warns that, without a count, padding cannot be told from values. */
export function leavesEndInDoubt({ severity, expected }: Diagnostic): boolean {
  return severity === 'warning' && expected === 'a count';
}
