const WORD_BITS = 32;

/** Masking an index with this changes no index of a list, and lets the engine drop its overflow checks. */
export const INDEX_MASK = '0x3fffffff';

/** An expression for `width` bits, at most 31, that lie `shift` bits above the bottom of some words, lowest first. */
export function bitsOf(words: readonly string[], shift: number, width: number): string {
  const [low, high] = words;
  const mask = `0x${(2 ** width - 1).toString(16)}`;
  if (shift >= WORD_BITS) return bitsOf(words.slice(1), shift - WORD_BITS, width);
  if (shift + width > WORD_BITS)
    return `((${high} << ${WORD_BITS - shift}) | (${low} >>> ${shift})) & ${mask}`;
  return shift === 0 ? `${low} & ${mask}` : `(${low} >> ${shift}) & ${mask}`;
}

/** Statements that store each expression in turn, from `data[to]` on. */
export function stores(expressions: readonly string[]): string {
  return expressions.map((bits, slot) => `data[${slot === 0 ? 'to' : `to + ${slot}`}] = ${bits};`).join('\n');
}
