const HALF_BITS = 32;

/** Masking an index with this changes no index of a list, and lets the engine drop its overflow checks. */
export const INDEX_MASK = '0x3fffffff';

/** An expression for `width` bits, at most 31, that lie `shift` bits above the bottom of `low`, then `high`. */
export function bitsOf([low, high]: readonly string[], shift: number, width: number): string {
  const mask = `0x${(2 ** width - 1).toString(16)}`;
  if (shift >= HALF_BITS) return bitsOf([high], shift - HALF_BITS, width);
  if (shift + width > HALF_BITS)
    return `((${high} << ${HALF_BITS - shift}) | (${low} >>> ${shift})) & ${mask}`;
  return shift === 0 ? `${low} & ${mask}` : `(${low} >> ${shift}) & ${mask}`;
}

/** Statements that store each expression in turn, from `data[to]` on. */
export function stores(expressions: readonly string[]): string {
  return expressions.map((bits, slot) => `data[${slot === 0 ? 'to' : `to + ${slot}`}] = ${bits};`).join('\n');
}
