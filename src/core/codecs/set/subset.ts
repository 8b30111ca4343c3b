import { formatInt, plural } from '../../wording';

/** `count` values within `[base, base + universe)`. */
export interface Subset {
  readonly count: number;
  readonly base: number;
  readonly universe: number;
}

/** "7", "7–12". */
export function rangeText(first: number, count: number): string {
  return count === 1 ? formatInt(first) : `${formatInt(first)}–${formatInt(first + count - 1)}`;
}

/** "3 values in 7–12". */
export function describeSubset({ count, base, universe }: Subset): string {
  return `${plural(count, 'value')} in ${rangeText(base, universe)}`;
}

/** "base 7 + 2 = 9". */
export function describeOffset(base: number, offset: number): string {
  if (base === 0) return formatInt(offset);
  return `base ${formatInt(base)} + ${formatInt(offset)} = ${formatInt(base + offset)}`;
}
