/**
 * The layouts in which bytes of unknown origin most often turn out to be, with their rarity in bits: as if each
 * were one of 2^rarity equally likely ones. This is a judgement from bug reports and textbooks, not a count.
 */
export const COMMON_LAYOUTS: readonly (readonly [spec: string, rarity: number])[] = [
  ['leb128', 0],
  ['vbyte', 1],
  ['plain', 2],
  ['sleb128', 2],
  ['vbyte:groups=high-first', 3],
  ['vbyte:groups=high-first,stop=1', 3],
  ['vbyte:stop=1', 3],
  ['gamma', 3],
  ['simple9', 3],
  ['gamma:unary=ones', 4],
  ['delta', 4],
  ['plain:order=lsb', 4],
  ['simple16', 4],
  ['simple8b', 4],
  ['varintgb', 4],
  ['streamvbyte', 4],
  ['plain:width=64', 4],
  ['plain:endian=big', 5],
];

/** What it adds to the rarity of a layout that it is not among them. */
export const UNCOMMON_RARITY = 6;
