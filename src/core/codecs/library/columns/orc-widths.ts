/** The width that each 5-bit code stands for. */
export const WIDTHS = [...Array.from({ length: 24 }, (_, code) => code + 1), 26, 28, 30, 32, 40, 48, 56, 64];

/** The kinds of run, by their top two bits. */
export const KINDS = ['short repeat', 'direct', 'patched base', 'delta'] as const;

export const MAX_RUN_VALUES = 512;
export const MIN_REPEATS = 3;

/** The least width in the table that holds `bits`, which is at most 64. */
export function widthFor(bits: number): number {
  return WIDTHS.find((width) => width >= bits) ?? 64;
}
