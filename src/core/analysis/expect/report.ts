import type { Span } from '../../bits/span';
import type { Diagnostic } from '../../decode/diagnostic';
import type { Role } from '../../decode/trace';
import type { RawChoice } from '../../formats/raw';
import { formatInt, plural } from '../../wording';
import type { IndexRange } from '../diff/hunks';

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
  | 'one-value'
  | 'two-options'
  | 'base'
  | 'first-value'
  | 'truncated'
  | 'sign'
  | 'sign-extended'
  | 'rounded'
  | 'shift'
  | 'bit-lost'
  | 'replaced'
  | 'order'
  | 'too-wide'
  | 'field'
  | 'field-form'
  | 'count-unit'
  | 'last-byte'
  | 'cut-short'
  | 'text-mode'
  | 'string';

/** One change that, made to a correct encoding, gives exactly the bytes or the numbers that were found. */
export interface Cause {
  readonly kind: CauseKind;
  readonly text: string;
  /** The way of reading the file that gives the expected values, where there is one. */
  readonly fix?: RawChoice;
}

/** What can be said of the differences without knowing their cause. */
export interface Pattern {
  readonly text: string;
  /** How many values, fields or places differ. A slip, or a wrong gap, counts once. */
  readonly differing: number;
  /** The indexes of the values found that differ, in order. */
  readonly places: readonly IndexRange[];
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
  /** The bytes in front of the list that a guess passed over. */
  readonly skippedBytes: number;
  /** What a guess takes to have been added to each stored number. */
  readonly guessedBias: number;
  readonly layout: { readonly spec: string; readonly isGuess: boolean };
  /** Undefined when every value is as expected. */
  readonly difference?: Difference;
  readonly cause?: Cause;
  readonly pattern?: Pattern;
  /** A layout under which fewer values differ, though still some. */
  readonly closer?: { readonly choice: RawChoice; readonly text: string };
  /** The first error met while decoding. */
  readonly damage?: Diagnostic;
}

/** "leb128, which is a guess", to follow "if they are". */
export function describeGuess({ layout, skippedBytes, guessedBias }: ExpectReport): string {
  const header =
    skippedBytes > 0 ? ` after a header of ${plural(skippedBytes, 'byte')} that is not checked` : '';
  const side = guessedBias > 0 ? 'added to' : 'taken off';
  const bias =
    guessedBias === 0 ? '' : `, with ${formatInt(Math.abs(guessedBias))} ${side} each stored number`;
  return `${layout.spec}${header}${bias}, which is a guess`;
}
