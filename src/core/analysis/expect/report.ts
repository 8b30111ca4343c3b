import type { Span } from '../../bits/span';
import type { Diagnostic } from '../../decode/diagnostic';
import type { Role } from '../../decode/trace';
import type { RawChoice } from '../../formats/raw';

export type CauseKind =
  | 'byte-order'
  | 'bit-order'
  | 'stop-bit'
  | 'gap-minus-one'
  | 'gaps-not-summed'
  | 'not-gaps'
  | 'zigzag'
  | 'bias'
  | 'header'
  | 'option'
  | 'spare-slots'
  | 'count'
  | 'dropped-value'
  | 'repeated-value'
  | 'extra-value'
  | 'ends-early'
  | 'goes-on'
  | 'bit-slip'
  | 'truncated-to-32-bits'
  | 'one-value';

/** One change that turns what was found into what was expected, all of it. */
export interface Cause {
  readonly kind: CauseKind;
  readonly text: string;
  /** The way of reading the file that gives the expected values, where there is one. */
  readonly fix?: RawChoice;
}

export interface ShownField {
  readonly role: Role;
  readonly bits: string;
  /** More than `bits` holds, for a very long field. */
  readonly length: number;
  readonly label: string;
  readonly name: string;
  readonly meaning: string;
  /** Whether it belongs to the value that differs, or governs it. The others are its neighbours. */
  readonly isOfValue: boolean;
}

export interface Difference {
  readonly index: number;
  /** Undefined past the last expected value. */
  readonly expected?: string;
  /** Undefined where the data ends, or cannot be decoded. */
  readonly found?: string;
  /** The bits of the value found, or the place where decoding stopped. */
  readonly span: Span;
  readonly bitOffset: number;
  readonly foundBits: ShownField[];
  /** What a correct encoder would have written there. Empty where `whyNoExpectedBits` is set. */
  readonly expectedBits: ShownField[];
  readonly whyNoExpectedBits?: string;
}

export interface ExpectReport {
  readonly expectedCount: number;
  /** Undefined when every value is as expected. */
  readonly difference?: Difference;
  readonly cause?: Cause;
  /** The first error met while decoding. */
  readonly damage?: Diagnostic;
}
