import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { countLists } from '../../../src/core/formats/format';
import type { PartId } from '../../../src/core/formats/parts';
import { SAMPLE as CIFF_SAMPLE } from '../../support/ciff-writer';
import { encode } from '../../support/codec-checks';
import { openIndex } from '../../support/index-checks';
import { filesOfIndex } from '../../support/lucene';
import { NPY_SAMPLE } from '../../support/npy-writer';
import { inventIndex } from '../../support/pisa-lists';
import { PISA_ENCODINGS, writePisa } from '../../support/pisa-writer';
import { containerBytes } from '../analysis/files';
import { series } from './codec-examples';
import type { Section } from './transcript';

export interface FormatExample {
  /** The name of the golden file. It starts with the id of the format. */
  readonly name: string;
  /** The first is the file to open, and the others lie beside it. */
  files(): Record<string, Uint8Array>;
  /** What to explain: the file's header, or a part of a list. */
  readonly shown: readonly ('header' | readonly [list: number, part: PartId, from?: number])[];
}

const bothParts = (list: number) => [[list, 'values'] as const, [list, 'frequencies'] as const];
const fixture = (path: string) => readFileSync(join(__dirname, '../../fixtures', path));
const tantivy = (name: string) => () => ({
  'a.idx': fixture(`tantivy/${name}.idx`),
  'a.term': fixture(`tantivy/${name}.term`),
});
const folder = (path: string) => () => filesOfIndex(join(__dirname, '../../fixtures', path));
const records = (...lists: number[][]) =>
  new Uint8Array(Uint32Array.from(lists.flatMap((list) => [list.length, ...list])).buffer);

const NAMED_LISTS = [
  { name: 'sea', values: [3, 7, 200], frequencies: [1, 4, 2] },
  { name: 'ice', values: [9], frequencies: [6] },
];
/** A short list, and one of a whole block and a tail. */
// prettier-ignore
const PISA_CONTENT = inventIndex(3000, [[[3, 300, 4]], [[60, 2, 3], [2, 700, 90], [69, 12, 3]]]);

export const FORMAT_EXAMPLES: readonly FormatExample[] = [
  {
    name: 'container',
    files: () => ({ 'a.idx': containerBytes('vbyte', NAMED_LISTS) }),
    shown: ['header', ...bothParts(0)],
  },
  {
    name: 'container-segments',
    files: () => ({
      'a.idx': containerBytes('vbyte', [{ values: series(2 ** 20 + 2, (index) => 3 * index) }]),
    }),
    shown: ['header', [0, 'values', 2 ** 20]],
  },
  {
    name: 'collection',
    files: () => ({ 'a.docs': records([100], [1, 5, 9], [70]), 'a.freqs': records([1, 1, 2], [8]) }),
    shown: ['header', ...bothParts(0)],
  },
  {
    name: 'ciff',
    files: () => ({ 'a.ciff': CIFF_SAMPLE }),
    shown: ['header', ...bothParts(0), [1, 'values']],
  },
  { name: 'npy', files: () => ({ 'a.npy': NPY_SAMPLE }), shown: ['header', [0, 'values']] },
  { name: 'roaring64', files: () => ({ 'a.bin': encode('roaring64', [2 ** 40]) }), shown: [[0, 'values']] },
  { name: 'roaring', files: () => ({ 'a.bin': encode('roaring', [5, 70_000]) }), shown: [[0, 'values']] },
  {
    name: 'parquet',
    files: () => ({ 'a.parquet': fixture('parquet/dictionary-none.parquet') }),
    shown: ['header', [0, 'values'], [1, 'values'], [1, 'indices'], [2, 'definition'], [2, 'repetition']],
  },
  {
    name: 'parquet-compressed',
    files: () => ({ 'a.parquet': fixture('parquet/split-lz4-indexed.parquet') }),
    shown: [[4, 'values']],
  },
  { name: 'tantivy-ids-only', files: tantivy('ids-only'), shown: ['header', [125, 'values']] },
  {
    name: 'tantivy-frequencies',
    files: tantivy('frequencies'),
    shown: [...bothParts(10), ...bothParts(125)],
  },
  { name: 'tantivy-positions', files: tantivy('positions'), shown: [[126, 'values']] },
  { name: 'tantivy-fields', files: tantivy('fields'), shown: ['header'] },
  { name: 'tantivy-whole', files: folder('tantivy/whole'), shown: ['header', [6, 'positions']] },
  ...['9.8.0', '10.6.0'].map((release) => ({
    name: `lucene-${release}`,
    files: folder(`lucene/${release}`),
    // A term with one document, one with offsets and payloads, and a dense one.
    shown: [
      'header',
      ...bothParts(4),
      ...bothParts(220),
      [220, 'positions', 256],
      [223, 'values', 6400],
    ] as const,
  })),
  ...PISA_ENCODINGS.map((encoding) => ({
    name: `pisa-${encoding}`,
    files: () => ({ 'a.idx': writePisa(encoding, PISA_CONTENT) }),
    shown: ['block_optpfor', 'ef'].includes(encoding)
      ? (['header', ...bothParts(0), ...bothParts(1)] as const)
      : bothParts(1),
  })),
];

export function sectionsOf({ files, shown }: FormatExample): Section[] {
  const all = files();
  const file = openIndex(Object.keys(all)[0], all);
  countLists(file);
  return shown.map((what) => {
    if (what === 'header') return { heading: `${file.title}: header`, stream: file.header!() };
    const [list, part, from] = what;
    const stream = file.streamOf(list, part);
    return { heading: `${file.title}: ${part} of list ${list}, as ${stream.layout}`, stream, from };
  });
}
