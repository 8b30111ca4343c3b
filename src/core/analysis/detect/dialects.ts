import type { Codec } from '../../codecs/codec';
import type { OptionValue, OptionValues } from '../../codecs/options';
import { guessableCodecs } from '../../codecs/registry';
import type { OptionKind } from '../../codecs/traits';
import { type Layout, layoutOf, withOptions } from '../../layout/spec';

/**
 * The layouts to try, all taken from the registry. Each has a rarity in bits, as if it were one of 2^rarity
 * equally likely ones. That orders the search, and settles which of two equally good layouts wins.
 */
export interface Variation {
  readonly changes: OptionValues;
  readonly rarity: number;
}

export interface Dialect extends Variation {
  readonly codec: Codec;
}

const CHANGE_RARITY = 2;
/** What libraries write is met more often than a textbook layout. */
const TEXTBOOK_RARITY = 2;
const SPECIALISED_RARITY = 7;
const HINT_RARITY = 1;
const ROUND_VALUES = [8, 16, 32, 64, 128, 256];
const ENCODER_OPTION_RARITY = 8;
/** Every value of a narrow range is tried. Of a wide one only round values are, but a divisor can be anything. */
const NARROW_RANGE = 64;
const MAX_LISTED_VALUES = 256;

/**
 * The distinct ways in which `order`, `word` and `endian` lay bits into bytes. Other mixtures differ only in
 * padding.
 */
const PACKINGS: readonly Variation[] = [
  { changes: {}, rarity: 0 },
  { changes: { order: 'lsb' }, rarity: 1 },
  { changes: { word: 32 }, rarity: 3 },
  { changes: { word: 64 }, rarity: 3 },
  { changes: { word: 16 }, rarity: 7 },
  ...[16, 32, 64].map((word) => ({ changes: { order: 'lsb', word, endian: 'big' }, rarity: 8 })),
];
/** A slot of whole bytes is a word, which has a byte order of its own. */
const SLOT_PACKINGS = [...PACKINGS, { changes: { endian: 'big' }, rarity: 1 }];
const PACKING_OPTIONS = ['order', 'word', 'endian'];

function isBitStream(codec: Codec): boolean {
  return PACKING_OPTIONS.every((name) => name in codec.options);
}

/** Likely values for parameters that encoders work out from the list. */
export type Hints = Readonly<Partial<Record<OptionKind, readonly number[]>>>;

function variationsOf(codec: Codec, name: string, hints: Hints, maxRarity: number): Variation[] {
  const option = codec.options[name];
  const kind = codec.traits?.optionKinds?.[name];
  const { min, max } = option.range ?? { min: 0, max: -1 };
  const isInRange = (value: number): boolean => value >= min && value <= max;
  const choiceRarity = kind === 'encoder-only' ? ENCODER_OPTION_RARITY : CHANGE_RARITY;
  const isListed = max - min <= NARROW_RANGE || kind === 'divisor';
  const listed = isListed ? Math.min(max - min + 1, MAX_LISTED_VALUES) : 0;
  const groups: [values: readonly OptionValue[], rarity: number][] = [
    [option.choices.filter((value) => value !== option.default), choiceRarity],
    [((kind && hints[kind]) ?? []).filter(isInRange), HINT_RARITY],
    [ROUND_VALUES.filter(isInRange), CHANGE_RARITY + 1],
    [Array.from({ length: listed }, (_, step) => min + step), CHANGE_RARITY],
  ];

  const rarities = new Map([[option.default, 0]]);
  for (const [values, groupRarity] of groups) {
    const rarity = groupRarity + Math.log2(values.length);
    if (TEXTBOOK_RARITY + rarity > maxRarity) continue;
    for (const value of values) if (!rarities.has(value)) rarities.set(value, rarity);
  }
  return Array.from(rarities, ([value, rarity]) => ({ changes: { [name]: value }, rarity }));
}

/** Every pair of one from each side, up to a rarity. */
function combine<Left extends Variation>(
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

function dialectsOf(codec: Codec, maxRarity: number, hints: Hints): Dialect[] {
  const isExact = codec.family === 'library';
  const rarity = codec.traits?.isSpecialised ? SPECIALISED_RARITY : isExact ? 0 : TEXTBOOK_RARITY;
  let dialects: Dialect[] = rarity > maxRarity ? [] : [{ codec, changes: {}, rarity }];
  if (isExact) {
    // A library's layout is exact, and variations of it are tried as dialects of the codec that it is built from.
    // That leaves the options of its own framing, and the byte order in which its caller saved its words.
    const names = Object.keys(codec.options);
    const varied = codec.traits?.isSelfChecking || names.join() === 'endian' ? names : [];
    return varied.reduce(
      (all, name) => combine(all, variationsOf(codec, name, hints, maxRarity), maxRarity),
      dialects,
    );
  }
  const hasSlots = Object.values(codec.traits?.optionKinds ?? {}).includes('slot-width');
  if (isBitStream(codec)) dialects = combine(dialects, hasSlots ? SLOT_PACKINGS : PACKINGS, maxRarity);
  for (const name of Object.keys(codec.options)) {
    if (isBitStream(codec) && PACKING_OPTIONS.includes(name)) continue;
    dialects = combine(dialects, variationsOf(codec, name, hints, maxRarity), maxRarity);
  }
  return dialects;
}

export function dialectsUpTo(maxRarity: number, hints: Hints = {}): Dialect[] {
  return guessableCodecs().flatMap((codec) => dialectsOf(codec, maxRarity, hints));
}

/** The dialects, and also each under the count headers given. A library's layout has its own framing. */
export function withHeaders(
  dialects: Dialect[],
  headers: readonly Variation[],
  maxRarity: number,
): Dialect[] {
  const bare = dialects.filter(({ codec }) => codec.family !== 'library');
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
