// The few shapes in which a decoder can draw how a value is stored. Their numbers are the stored ones, before any gaps are summed.
import type { Role, Trace } from './trace';

/** Ranges within ranges on a number line. Each is cut at a point, and the next is one of its two sides. */
export interface Narrowing {
  readonly shape: 'narrowing';
  readonly caption: string;
  /** The widest first. The point of the last is the value. */
  readonly steps: readonly NarrowingStep[];
}

/** `count` values lie in `low..high`. */
export interface NarrowingStep {
  readonly low: number;
  readonly high: number;
  readonly count: number;
  readonly point: number;
}

/** Pieces from several arrays, which side by side spell the value. */
export interface Joining {
  readonly shape: 'joining';
  readonly caption: string;
  /** In the order in which they are read. */
  readonly arrays: readonly JoinedArray[];
  /** What follows the joined bits: "= 13". */
  readonly result: string;
}

export interface JoinedArray {
  readonly name: string;
  readonly role: Role;
  /** The value's entry among its neighbours, with "…" where the array goes on. */
  readonly before: readonly string[];
  readonly own: string;
  readonly after: readonly string[];
  /** How the piece follows from the entry. */
  readonly remark: string;
  /** Top bit first, and the number of bits below it in the value. */
  readonly piece: string;
  readonly shift: number;
}

/** The bits that each number of a block needs, against the bits that its slots have. */
export interface Widths {
  readonly shape: 'widths';
  readonly caption: string;
  readonly needed: readonly number[];
  readonly chosen: number;
  /** Places in `needed`. */
  readonly exceptions: readonly number[];
  readonly own: number;
}

export type Picture = Narrowing | Joining | Widths;

/** The trace that wants the picture of one value, and nothing else. Under any other, no picture is made. */
export class PictureTrace implements Trace {
  picture: Picture | undefined = undefined;
  readonly unit = ignore;
  readonly field = ignore;
  readonly derive = ignore;
  readonly gap = ignore;

  constructor(readonly index: number) {}
}

function ignore(): void {
  // The rows have all that already.
}
