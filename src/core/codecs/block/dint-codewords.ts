import type { Table } from '../../decode/trace';
import { ENDIAN, type ValuesOf, choice } from '../options';

export const DINT_OPTIONS = {
  codeword: choice([16, 8], 'Bits of a codeword, which limit the dictionary to 65,529 or 249 entries.'),
  endian: ENDIAN,
};
export type DintOptions = ValuesOf<typeof DINT_OPTIONS>;

/** Codewords 0 and 1: a literal of this many bytes follows. */
export const LITERAL_BYTES = [2, 4];
/** Codewords 2 to 6: this many zeros. */
export const RUN_LENGTHS = [256, 128, 64, 32, 16];
export const FIRST_RUN = LITERAL_BYTES.length;
export const FIRST_ENTRY = FIRST_RUN + RUN_LENGTHS.length;

/** An entry of level l holds 2^l values. */
export const LEVELS = 5;

export function capacityOf({ codeword }: DintOptions): number {
  return 2 ** codeword - FIRST_ENTRY;
}

export const CODEWORD_TABLE: Table = {
  title: 'DINT codewords',
  columns: ['codeword', 'meaning'],
  rows: [
    ...LITERAL_BYTES.map((bytes, codeword) => [String(codeword), `a literal, in the next u${bytes * 8}`]),
    ...RUN_LENGTHS.map((length, run) => [String(FIRST_RUN + run), `${length} zeros`]),
    [`${FIRST_ENTRY} and up`, 'a dictionary entry of 1, 2, 4, 8 or 16 values'],
  ],
};
