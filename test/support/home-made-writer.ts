// Writes home-made indexes as their authors would: lists of numbers through a codec, one after another.
import { Random } from '../../scripts/detection/random';
import { BitReader } from '../../src/core/bits/reader';
import { memorySource } from '../../src/core/bits/source';
import { BitWriter } from '../../src/core/bits/writer';
import { decodeStream } from '../../src/core/decode/stream';
import { type IndexFile, countLists } from '../../src/core/formats/format';
import { type IndexChoice, openHomeMade } from '../../src/core/formats/home-made';
import { IntList } from '../../src/core/int-list';
import { encodeValues, frameOf } from '../../src/core/layout/layout';
import { parseLayout, withOptions } from '../../src/core/layout/spec';

export interface Term {
  name: string;
  ids: number[];
  freqs: number[];
  positions: number[][];
}

export interface Row {
  name: string;
  offset: number;
  count: number;
  length: number;
}

export interface Writing {
  spec: string;
  postings: string;
  /** Lists start at any bit, and the lexicon counts bits. */
  inBits?: boolean;
  /** How the frequencies of `ids+freqs` follow the ids. */
  runs?: 'apart' | 'aligned' | 'joined';
  /** Each list starts with its number of postings, in its own code or as a little-endian word. */
  count?: 'first' | 'u32';
}

/** Lists whose lengths fall as those of words do, with frequencies that are mostly 1. */
export function inventTerms(terms: number, seed = 1, longest = 700): Term[] {
  const random = new Random(seed);
  const rising = (count: number, meanGap: number): number[] => {
    let last = 0;
    return Array.from(
      { length: count },
      () => (last += 1 + Math.floor(-Math.log((1 + random.below(1e6)) / (1e6 + 1)) * meanGap)),
    );
  };
  return Array.from({ length: terms }, (_, term) => {
    const count = Math.ceil(longest / (1 + ((term * 7) % terms)) ** 1.3);
    const freqs = Array.from(
      { length: count },
      () => 1 + random.below(1 + random.below(1 + random.below(7))),
    );
    return {
      name: `term${term}`,
      ids: rising(count, 3000 / count),
      freqs,
      positions: freqs.map((freq) => rising(freq, 90)),
    };
  });
}

export function writeIndex(terms: readonly Term[], writing: Writing): { bytes: Uint8Array; rows: Row[] } {
  const { spec, postings, inBits, runs = 'apart', count } = writing;
  const layout = parseLayout(spec);
  const bare = withOptions(layout, { gaps: 'none' });
  const { packing } = frameOf(layout);
  const out = new BitWriter(packing.order);
  const gapsOf = (values: number[]): number[] =>
    values.map((value, at) => {
      const { gaps } = layout.options;
      return gaps === 'none' || at === 0 ? value : value - values[at - 1] - (gaps === 'diff-1' ? 1 : 0);
    });
  const put = (numbers: number[]): void => {
    const { bytes, bitLength } = encodeValues(bare, IntList.from(numbers));
    const bits = new BitReader(memorySource(bytes), 0, bitLength, { ...packing, swap: 1 });
    while (bits.remaining > 0) out.write(bits.read(1), 1);
  };
  const unit = inBits ? 1 : 8;
  const rows = terms.map(({ name, ids, freqs, positions }) => {
    const start = out.length;
    const gaps = gapsOf(ids);
    if (count === 'u32') out.word(ids.length, 4);
    if (count === 'first') put([ids.length]);
    if (postings === 'ids') put(gaps);
    else if (postings === 'ids,freqs') put(gaps.flatMap((gap, at) => [gap, freqs[at]]));
    else if (postings !== 'ids+freqs')
      put(gaps.flatMap((gap, at) => [gap, freqs[at], ...gapsOf(positions[at])]));
    else if (runs === 'joined') put([...gaps, ...freqs]);
    else {
      put(gaps);
      if (runs === 'aligned') out.align(8);
      put(freqs);
    }
    out.align(unit);
    return { name, offset: start / unit, count: ids.length, length: (out.length - start) / unit };
  });
  return { bytes: out.toBytes(), rows };
}

/** A lexicon in TSV. Each heading is paired with the member of a row that goes under it. */
export function tsvOf(
  rows: readonly Row[],
  columns: Record<string, keyof Row> = { term: 'name', offset: 'offset', df: 'count' },
): string {
  const lines = rows.map((row) => Object.values(columns).map((member) => row[member]));
  return [Object.keys(columns), ...lines].map((cells) => `${cells.join('\t')}\n`).join('');
}

export function lexiconFile(text: string | Uint8Array): {
  path: string;
  source: ReturnType<typeof memorySource>;
} {
  return { path: 'a.lex', source: memorySource(Buffer.from(text as string)) };
}

export function openWritten(
  bytes: Uint8Array,
  choice: IndexChoice,
  lexicon?: string | Uint8Array,
): ReturnType<typeof openHomeMade> {
  return openHomeMade(memorySource(bytes), choice, lexicon === undefined ? undefined : lexiconFile(lexicon));
}

/** Each part of each list, in the shape that `partsOf` gives. */
export function readAll(file: IndexFile): number[][][] {
  return Array.from({ length: countLists(file) }, (_, list) =>
    file.parts.map(({ id }) => [...decodeStream(file.streamOf(list, id)).values].map(Number)),
  );
}

export function partsOf(terms: readonly Term[], postings: string): number[][][] {
  return terms.map(({ ids, freqs, positions }) =>
    [ids, freqs, positions.flat()].slice(0, postings.split(/[,+]/).length),
  );
}
