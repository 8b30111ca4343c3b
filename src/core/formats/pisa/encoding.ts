import type { BitReader } from '../../bits/reader';
import type { Cursor } from '../../decode/cursor';
import type { PartId } from '../parts';
import type { IndexParameters } from './structure';

/** One list of a file. Each reader stands at the first bit of its part, and an encoding may move it. */
export interface ListInput {
  readonly ids: BitReader;
  /** In the block family, the same bits as `ids`. */
  readonly frequencies: BitReader;
  /** Where the ids should end, which in a file that is cut short lies past the end of their reader. */
  readonly end: number;
  readonly documents: number;
  readonly parameters: IndexParameters;
}

/** One of the ways in which PISA can store lists. */
export interface Encoding {
  readonly id: string;
  /** Encodings with the same dialect for a list's length store that list in the same bits. */
  dialectFor(count: number): string;
  open(list: ListInput, part: PartId): Cursor;
  /** Where the two parts of a list lie among each other: the size of its frequencies. May throw `Damage`. */
  frequencyBits?(list: ListInput): number;
}
