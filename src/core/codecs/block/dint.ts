import type { Note } from '../../decode/explainer';
import type { Reader } from '../../decode/reader';
import { MAX_UINT32 } from '../../integers';
import { formatInt, plural } from '../../wording';
import { defineCodec } from '../codec';
import { bulkDint } from './dint-bulk';
import {
  CODEWORD_TABLE,
  DINT_OPTIONS,
  type DintOptions,
  FIRST_ENTRY,
  FIRST_RUN,
  LITERAL_BYTES,
  RUN_LENGTHS,
  capacityOf,
} from './dint-codewords';
import { type DintDictionary, explainEntry, readDictionary } from './dint-dictionary';
import { writeDint } from './dint-writer';

/**
 * DINT, the dictionary of integer sequences (Pibiri, Petri and Moffat, 2019), with a dictionary for each list.
 *
 *     [ dictionary ]  [ 7 ] [ 8 ] [ 7 ] [ 0 ] [ 824 ] [ 6 ] …
 *                     │                 │             └ a run of 16 zeros
 *                     └ entry 0         └ a literal follows
 *
 * Entries are numbered in order of first use. That use covers the bits of an entry, and later ones echo them.
 */
export interface DintState {
  readonly dictionary: DintDictionary;
  entriesUsed: number;
  codewords: number;
}

/** The number of values that a codeword stands for; 0 for an entry that the dictionary does not have. */
function lengthOf(codeword: number, { offsets, size }: DintDictionary): number {
  if (codeword < FIRST_RUN) return 1;
  if (codeword < FIRST_ENTRY) return RUN_LENGTHS[codeword - FIRST_RUN];
  const entry = codeword - FIRST_ENTRY;
  return entry < size ? offsets[entry + 1] - offsets[entry] : 0;
}

function codewordNote(codeword: number, length: number, left: number): Note {
  const row = Math.min(codeword, FIRST_ENTRY);
  const shared = {
    role: 'selector',
    tag: row,
    choice: { table: CODEWORD_TABLE, row },
    governs: Math.min(length, left),
  } as const;
  if (row < FIRST_ENTRY) {
    return {
      ...shared,
      label: row < FIRST_RUN ? 'literal' : `run ${length}`,
      meaning: CODEWORD_TABLE.rows[row][1],
    };
  }
  const entry = formatInt(codeword - FIRST_ENTRY);
  return {
    ...shared,
    label: `#${entry}`,
    meaning: `${formatInt(codeword)} − ${FIRST_ENTRY}: dictionary entry ${entry}`,
  };
}

function readCodeword(r: Reader, state: DintState, options: DintOptions): void {
  const { dictionary } = state;
  r.explain?.unit(`Codeword ${formatInt(state.codewords)}`, { shape: 'block' });
  state.codewords++;
  r.need(options.codeword, 'a codeword');
  const codeword = r.uint(options.codeword, options.endian, 'codeword', (codeword) =>
    codewordNote(codeword, lengthOf(codeword, dictionary), r.left),
  );
  if (codeword < FIRST_RUN) {
    r.need(LITERAL_BYTES[codeword] * 8, 'a literal');
    r.emit(r.uint(LITERAL_BYTES[codeword] * 8, options.endian, 'literal'));
    return;
  }

  const length = lengthOf(codeword, dictionary);
  const entry = codeword - FIRST_ENTRY;
  if (length === 0) {
    const sides = { expected: `0 to ${formatInt(FIRST_ENTRY + dictionary.size - 1)}`, found: codeword };
    throw r.damage('unused-selector', 'A codeword names an entry that the dictionary does not have.', sides);
  }
  if (length > r.left) {
    const sides = { expected: plural(r.left, 'value'), found: plural(length, 'value') };
    r.report('count', 'The last codeword stands for more values than the count leaves.', sides);
  }
  const isFirstUse = entry === state.entriesUsed;
  if (isFirstUse) state.entriesUsed++;
  if (r.explain && entry >= 0) explainEntry(r, dictionary, entry, !isFirstUse);
  for (let slot = 0; slot < length; slot++)
    r.emit(entry < 0 ? 0 : dictionary.values[dictionary.offsets[entry] + slot]);
}

export const dint = defineCodec({
  id: 'dint',
  title: 'DINT',
  family: 'block',
  summary: 'Fixed-width codewords for the frequent patterns of a list, after a dictionary trained on it.',
  options: DINT_OPTIONS,
  domain: () => ({ min: 0, max: MAX_UINT32, order: 'any' }),
  countSource: () => 'implied',
  encode: (values, out, options) => writeDint(out, values.numbers(), options),
  start: (r, options): DintState | undefined =>
    r.isExhausted
      ? undefined
      : { dictionary: readDictionary(r, capacityOf(options)), entriesUsed: 0, codewords: 0 },
  unit: readCodeword,
  bulk: bulkDint,
});
