import type { Span } from './span';

export type DiagnosticKind =
  | 'truncated'
  /** A file of an index is not there, or has gone since it was opened. */
  | 'missing'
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
  | 'header'
  /** The user's own codec failed, so the bytes may well be sound. */
  | 'plugin';

/** A warning leaves every value right. A note marks valid bits that are known to trip other decoders. */
export type Severity = 'error' | 'warning' | 'note';

export interface SourceLine {
  readonly path: string;
  /** From 1. */
  readonly line: number;
}

/** "steps.js:12". */
export function nameOfLine({ path, line }: SourceLine): string {
  return `${path.split(/[\\/]/).at(-1)}:${line}`;
}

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
  /** Where in its module a plugin failed. */
  readonly source?: SourceLine;
}

/** Thrown when reading cannot go on. It reaches the user as a diagnostic, never as an exception. */
export class Damage implements Error {
  readonly name = 'Damage';
  readonly message: string;

  constructor(readonly problem: Problem) {
    this.message = problem.message;
  }
}
// Detection throws thousands of these, and the constructor of `Error` would record a stack for each.
Object.setPrototypeOf(Damage.prototype, Error.prototype);
