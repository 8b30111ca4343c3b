import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { hasRunHeaders } from '../../src/core/analysis/detect/traits';
import { CODECS } from '../../src/core/codecs/registry';
import { InputError } from '../../src/core/errors';
import { IntList } from '../../src/core/int-list';
import { normalize } from '../../src/core/integers';
import { countSourceOf, encodeValues } from '../../src/core/layout/layout';
import { type Layout, parseLayout, withOptions } from '../../src/core/layout/spec';
import { DISTRIBUTIONS, drawList } from './lists';
import { NOISE } from './noise';
import type { Random } from './random';

export const LEAST_VALUES = 100;
const MAX_CASE_BYTES = 400_000;
/** The least and the greatest length of a list that is drawn. */
const LONG_LISTS = [LEAST_VALUES, 10_000];
export const SHORT_LISTS = [4, LEAST_VALUES];

/** Bytes, and the truth about them. */
export interface Case {
  readonly name: string;
  /** Undefined where the bytes are not of a layout of ours. */
  readonly layout?: Layout;
  readonly bytes: Uint8Array;
  readonly values: IntList;
}

/** The layouts of libraries, some of which are codecs in their own right. */
export const LIBRARY_SPECS = [
  ...CODECS.filter(({ family }) => family === 'library').map(({ id }) => id),
  ...['streamvbyte', 'qmx', 'roaring', 'roaring64', 'sleb128', 'sqlite-varint'],
];

/** What home-made encoders commonly write. */
export const DIALECT_SPECS = [
  ...['vbyte:stop=1', 'vbyte:groups=high-first', 'vbyte:groups=high-first,stop=1', 'vbyte:header=u32'],
  ...['vbyte:header=varint', 'varintgb', 'varintgb:order=msb', 'streamvbyte:header=u32', 'nibble'],
  ...['simple9', 'simple9:endian=big', 'simple9:order=lsb', 'simple9:selector=low,order=lsb'],
  ...['simple9:endian=big,header=u32be', 'simple16', 'simple16:order=lsb', 'simple8b:endian=big'],
  ...['simple8b:order=lsb,runs=ones', 'gamma', 'gamma:unary=ones,header=u32', 'gamma:word=32', 'delta'],
  ...['delta:order=lsb', 'delta:header=u64', 'plain', 'plain:order=lsb', 'plain:width=64,order=lsb'],
  ...[
    'vbyte',
    'leb128:zigzag=on',
    'plain:width=16',
    'plain:endian=big',
    'javafastpfor-fastpfor:endian=little',
  ],
];

/** Every other codec, with a count in front where it cannot do without one. */
export const TEXTBOOK_SPECS = CODECS.filter(
  ({ id }) => ![...LIBRARY_SPECS, ...DIALECT_SPECS].includes(id),
).map(({ id }) => (countSourceOf(parseLayout(id)) === 'needed' ? `${id}:header=u32` : id));

/** Layouts that detection does not try, because they are rare or cannot be read without their count. */
export const UNTRIED_SPECS = [
  ...['packed', 'packed:block=32,order=lsb', 'pfor', 'optpfor', 'dac', 'pef', 'hybrid', 'opt-vbyte'],
  ...['plain:width=24', 'plain:width=13,order=lsb', 'plain:width=20', 'golomb:b=37', 'rice:k=5,unary=ones'],
  ...['elias-fano:first=low', 'nibble:t=6', 'zeta:k=2', 'packed:order=lsb', 'packed:block=256,order=lsb'],
];

/** A folder for each layout, with NAME.bin and its values in NAME.txt. Some folders name no layout of ours. */
export function vectorCases(folder: string): Case[] {
  const layouts = readdirSync(folder, { withFileTypes: true }).filter((entry) => entry.isDirectory());
  return layouts.flatMap(({ name }) => {
    const spec = name.replace(/^protobuf-packed-/, 'protobuf-packed:type=');
    const layout = CODECS.some(({ id }) => id === spec.split(':')[0]) ? parseLayout(spec) : undefined;
    return readdirSync(join(folder, name))
      .filter((file) => file.endsWith('.bin'))
      .map((file) => {
        const path = join(folder, name, file);
        const lines = readFileSync(path.replace(/bin$/, 'txt'), 'utf8').trim().split('\n');
        const values = IntList.from(lines.map((line) => normalize(BigInt(line))));
        return { name: `${name}/${file}`, layout, bytes: readFileSync(path), values };
      });
  });
}

/** The case for these gaps, or for their running sums where the layout holds sorted lists. */
function caseOf(layout: Layout, gaps: readonly number[], source: string): Case | undefined {
  const { min, order } = layout.codec.domain(layout.options);
  const isSorted = order !== 'any' || layout.options.gaps !== 'none';
  let sum = 0;
  const values = IntList.from(
    gaps.map((gap) => (isSorted ? (sum += Math.max(1, gap)) : gap < 0 ? gap : Math.max(Number(min), gap))),
  );
  try {
    const { bytes } = encodeValues(layout, values, MAX_CASE_BYTES);
    return { name: `${layout.spec}, ${gaps.length} ${source}`, layout, bytes, values };
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Cases from the lists of a binary collection that are long enough: their gaps, or their frequencies. */
export function collectionDrawer(docsPath: string): typeof drawCase {
  const [ids, frequencies] = [docsPath, docsPath.replace(/docs$/, 'freqs')].map(longRecordsOf);
  return (layout, random) => {
    for (;;) {
      const isOfIds = random.below(3) > 0;
      const list = [...random.pick(isOfIds ? ids : frequencies)];
      const numbers = isOfIds ? list.map((id, at) => id - (at > 0 ? list[at - 1] : 0)) : list;
      const drawn = caseOf(layout, numbers, isOfIds ? 'gaps' : 'frequencies');
      if (drawn) return drawn;
    }
  };
}

function longRecordsOf(path: string): Uint32Array[] {
  const words = new Uint32Array(Uint8Array.from(readFileSync(path)).buffer);
  const records: Uint32Array[] = [];
  for (let at = 0; at < words.length; at += 1 + words[at]) {
    if (words[at] >= LEAST_VALUES) records.push(words.subarray(at + 1, at + 1 + words[at]));
  }
  return records;
}

/** Lists are not always stored as gaps: some are sorted ids or times as they are, and some have signs. */
function reshaped(numbers: number[], layout: Layout, random: Random): number[] {
  const { min, max, order } = layout.codec.domain(layout.options);
  const isSigned = min < 0 || layout.options.signed === 'on' || layout.options.zigzag === 'on';
  if (order !== 'any' || layout.options.gaps !== 'none') return numbers;
  // Layouts with runs are chosen for columns that have them.
  let held = 0;
  if (hasRunHeaders(layout) && random.below(2) === 0)
    return numbers.map((number, at) => (at % 97 < 20 || random.below(40) === 0 ? (held = number) : held));
  if (isSigned && random.below(2) === 0)
    return numbers.map((number, at) => number - (numbers.at(at - 1) ?? 0));
  let sum = max > 2 ** 50 && random.below(4) === 0 ? random.below(2 ** 41) : 0;
  return random.below(5) === 0 ? numbers.map((number) => (sum += number)) : numbers;
}

/** Draws lists until the layout can hold one. */
export function drawCase(
  layout: Layout,
  random: Random,
  distributions = Object.keys(DISTRIBUTIONS),
  [least, most] = LONG_LISTS,
): Case {
  for (;;) {
    const distribution = random.pick(distributions);
    const length = Math.round(least * (most / least) ** (random.fraction() ** 1.5));
    const drawn = caseOf(
      layout,
      reshaped(drawList(distribution, length, random), layout, random),
      distribution,
    );
    if (drawn) return drawn;
  }
}

/** So many cases of each kind of noise, of 16 bytes to 16 kB. */
export function drawNoise(each: number, random: Random, distributions: string[]): Case[] {
  return Object.entries(NOISE).flatMap(([kind, make]) =>
    Array.from({ length: each }, () => {
      const bytes = make(Math.round(16 * 1000 ** random.fraction()), random, random.pick(distributions));
      return { name: `${bytes.length} bytes, ${kind}`, bytes, values: new IntList() };
    }),
  );
}

/** A case that only its values can tell: gaps, a bias or zigzag, and a header of unknown bytes. */
export function drawDisguisedCase(layout: Layout, random: Random, distributions?: string[]): Case {
  const takesGaps = layout.codec.domain(layout.options).order === 'any';
  const transform = {
    gaps: random.pick(['diff', 'diff-1']),
    bias: random.below(2),
    zigzag: random.pick(['off', 'off', 'on']),
  };
  const { min } = layout.codec.domain(layout.options);
  const changed = takesGaps
    ? withOptions(layout, { ...transform, bias: Math.max(transform.bias, Number(min)) })
    : layout;
  const drawn = drawCase(changed, random, distributions);
  const header = random.bytes(random.pick([0, 0, 3, 4, 8, 12, 16]));
  return {
    ...drawn,
    name: `${drawn.name}, after ${header.length} bytes`,
    bytes: Buffer.concat([header, drawn.bytes]),
  };
}

/** The case with its tail cut off, or with one word overwritten. */
export function withFault(sound: Case, random: Random): Case {
  const bytes = Uint8Array.from(sound.bytes);
  if (random.below(2) === 0) {
    return {
      ...sound,
      name: `${sound.name}, cut`,
      bytes: bytes.subarray(0, -1 - random.below(Math.min(40, bytes.length / 8))),
    };
  }
  const word = Math.floor((bytes.length / 4) * (0.15 + 0.8 * random.fraction()));
  bytes.set(random.bytes(Math.min(4, bytes.length - word * 4)), word * 4);
  return { ...sound, name: `${sound.name}, bad word ${word}`, bytes };
}
