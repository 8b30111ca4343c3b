import type { Codec } from '../../codecs/codec';
import type { Option, OptionValues } from '../../codecs/options';
import { CODECS } from '../../codecs/registry';
import { type Layout, layoutOf, withOptions } from '../../layout/spec';

/**
 * The layouts to try, all taken from the registry. Each has a rarity in bits, as if it were one of 2^rarity
 * equally likely ones. That orders the search, and settles which of two equally good readings wins.
 */
export interface Variation {
  readonly changes: OptionValues;
  readonly rarity: number;
}

export interface Dialect extends Variation {
  readonly codec: Codec;
}

export const UNCHANGED: Variation = { changes: {}, rarity: 0 };
const CHANGE_RARITY = 2;
/** What libraries write is met more often than a textbook layout. */
const TEXTBOOK_RARITY = 2;
/** A parameter with no more values than this has every one of them tried. */
const MAX_LISTED_VALUES = 256;

/** The three options of a bit stream give only these ways to lay bits into bytes. The rest is padding. */
const PACKINGS: readonly Variation[] = [
  UNCHANGED,
  { changes: { order: 'lsb' }, rarity: 1 },
  { changes: { word: 32 }, rarity: 3 },
  { changes: { word: 64 }, rarity: 3 },
  { changes: { word: 16 }, rarity: 7 },
  ...[16, 32, 64].map((word) => ({ changes: { order: 'lsb', word, endian: 'big' }, rarity: 8 })),
];
const PACKING_OPTIONS = ['order', 'word', 'endian'];

function isBitStream(codec: Codec): boolean {
  return PACKING_OPTIONS.every((name) => name in codec.options);
}

/** `hints` are likely values for a parameter whose range is too wide to list, such as a universe. */
function variationsOf(name: string, option: Option, hints: readonly number[]): Variation[] {
  const { min, max } = option.range ?? { min: 0, max: -1 };
  const listed = Array.from({ length: Math.min(max - min + 1, MAX_LISTED_VALUES) }, (_, step) => min + step);
  const isWide = listed.length === MAX_LISTED_VALUES;
  const likely = [8, 16, 32, 64, ...(isWide ? hints : [])].filter((value) => value >= min && value <= max);

  const rarities = new Map([[option.default, 0]]);
  for (const group of [option.choices.filter((value) => value !== option.default), likely, listed]) {
    const rarity = CHANGE_RARITY + Math.log2(group.length) + (group === likely ? 1 : 0);
    for (const value of group) if (!rarities.has(value)) rarities.set(value, rarity);
  }
  return Array.from(rarities, ([value, rarity]) => ({ changes: { [name]: value }, rarity }));
}

/** Every pair of one from each side, up to a rarity. */
export function combine<Left extends Variation>(
  left: readonly Left[],
  right: readonly Variation[],
  maxRarity: number,
): Left[] {
  const pairs: Left[] = [];
  for (const first of left) {
    for (const { changes, rarity } of right) {
      if (first.rarity + rarity > maxRarity) continue;
      pairs.push({ ...first, changes: { ...first.changes, ...changes }, rarity: first.rarity + rarity });
    }
  }
  return pairs;
}

function dialectsOf(codec: Codec, maxRarity: number, hints: readonly number[]): Dialect[] {
  // A library's layout is exact. Its relatives are dialects of the codec that it is built from.
  if (codec.family === 'library') return [{ codec, ...UNCHANGED }];
  let dialects: Dialect[] = [{ codec, changes: {}, rarity: TEXTBOOK_RARITY }];
  if (isBitStream(codec)) dialects = combine(dialects, PACKINGS, maxRarity);
  for (const [name, option] of Object.entries(codec.options)) {
    if (isBitStream(codec) && PACKING_OPTIONS.includes(name)) continue;
    dialects = combine(dialects, variationsOf(name, option, hints), maxRarity);
  }
  return dialects;
}

export function dialectsUpTo(maxRarity: number, hints: readonly number[] = []): Dialect[] {
  return CODECS.flatMap((codec) => dialectsOf(codec, maxRarity, hints));
}

/** The dialects, and also each under the count headers given, unless it has a header already. */
export function withHeaders(
  dialects: Dialect[],
  headers: readonly Variation[],
  maxRarity: number,
): Dialect[] {
  const bare = dialects.filter(({ codec }) => codec.defaults?.header === undefined);
  return [...dialects, ...combine(bare, headers, maxRarity)];
}

export function layoutOfDialect({ codec, changes }: Dialect): Layout {
  return layoutOf(codec, changes);
}

/** The same bits with zeros after them, up to a whole word or a multiple of some bytes. */
export function paddedLayouts(layout: Layout, bytes: number): Layout[] {
  const { codec, options } = layout;
  const changes: OptionValues[] = [4, 8, 16, 2].filter((pad) => bytes % pad === 0).map((pad) => ({ pad }));
  if (isBitStream(codec) && options.word === 8 && options.header !== 'none') {
    // Words count from the end of a header, and `pad` from its start.
    const endian = options.order === 'msb' ? 'big' : 'little';
    changes.push({ word: 32, endian }, { word: 64, endian });
  }
  return changes.map((change) => withOptions(layout, change));
}
