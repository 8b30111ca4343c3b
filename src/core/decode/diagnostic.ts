import { type Span, addressOf, bitOffsetOf } from '../bits/span';
import { formatInt } from '../wording';

export type DiagnosticKind =
  | 'truncated'
  | 'dangling-continuation'
  | 'overlong'
  | 'overflow'
  | 'unused-selector'
  | 'spare-slots'
  | 'padding'
  | 'trailing'
  | 'high-bits'
  | 'long-run'
  | 'count'
  | 'offset'
  | 'skip-pointer'
  | 'block-maximum'
  | 'checksum'
  | 'container-type'
  | 'exception-position'
  | 'unsorted'
  | 'header';

/** A warning leaves every value right. A note marks valid bits that are known to trip other decoders. */
export type Severity = 'error' | 'warning' | 'note';

/** Something wrong with the bytes, as a decoder states it. */
export interface Problem {
  readonly kind: DiagnosticKind;
  /** One sentence that gives the cause. The place is added from `span`. */
  readonly message: string;
  readonly expected: string;
  readonly found: string;
  readonly span: Span;
  /** An error unless stated. */
  readonly severity?: Severity;
}

export interface Diagnostic extends Problem {
  readonly severity: Severity;
  /** The index of the value that was being decoded. */
  readonly index: number;
}

/** Thrown inside a cursor when it cannot go on. A `BoundedCursor` turns it into a diagnostic. */
export class Damage extends Error {
  constructor(readonly problem: Problem) {
    super(problem.message);
  }
}

/** "byte 6 (bit offset 48)". */
export function placeOf(span: Span): string {
  return `byte ${formatInt(addressOf(span).byte)} (bit offset ${formatInt(bitOffsetOf(span))})`;
}

export function describeProblem({ span, message, expected, found }: Problem): string {
  return `At ${placeOf(span)}: ${message} Expected ${expected}, found ${found}.`;
}

export function isError(diagnostic: Diagnostic): boolean {
  return diagnostic.severity === 'error';
}
