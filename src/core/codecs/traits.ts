/**
 * What an option is for, where detection or comparison should treat it specially.
 *
 * | kind           | means                                                                             |
 * | -------------- | --------------------------------------------------------------------------------- |
 * | `compared`     | its choices differ in size, so a comparison has a row for each                    |
 * | `encoder-only` | it changes what the encoder accepts or picks, and hardly ever what the bytes mean |
 * | any other      | a parameter that encoders work out from the list, so known values suggest it      |
 */
export type OptionKind = 'compared' | 'encoder-only' | ParameterKind;

export type ParameterKind =
  /** A bound above the largest value. */
  | 'universe'
  /** The bits of a value that are stored as they are: about log2 of the mean gap. */
  | 'low-width'
  /** About ln 2 times the mean of the stored numbers. Any integer is as likely as a round one. */
  | 'divisor'
  /** The exponent of such a divisor that is a power of two. */
  | 'divisor-exponent'
  /** The bits of each slot. */
  | 'slot-width'
  /** The number that slots count up from. */
  | 'base';

/** What detection, comparison and containers need to know about a codec. An ordinary codec declares none of it. */
export interface Traits<Values> {
  /** Nearly any bytes decode without a fault, so that they do is no evidence for the codec. */
  acceptsAnyBytes?(options: Values): boolean;
  /** Its widths and sizes must add up to the last byte, which other bytes hardly ever do. */
  readonly isSelfChecking?: boolean;
  /** A byte or word code that is stored as several arrays, so that its first bytes depend on the list's length. */
  readonly hasSeparateArrays?: boolean;
  /** It is met only inside one protocol, file format or field of work, so it is an unlikely guess for bytes of unknown origin. */
  readonly isSpecialised?: boolean;
  /** It takes differences itself, so a container stores a sorted list under it as it is. */
  readonly takesGaps?: boolean;
  /** It chooses a form for up to 65,536 values at a time, so a few thousand values of a list say little of its size. */
  readonly hasLargeUnits?: boolean;
  /** The number with the shortest codeword, where that may not be the least that the codec holds. */
  readonly cheapestNumber?: number;
  readonly optionKinds?: { readonly [Name in keyof Values]?: OptionKind };
}
