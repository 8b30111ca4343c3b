// The layouts to use where the user has chosen none.
import type { IntList } from '../int-list';

/** Shows any bytes as they are. */
export const PLAIN_BYTES_SPEC = 'plain:width=8';

/** Holds these values, whatever their order and size. */
export function specForAny(values: IntList): string {
  return values.numbers().some((value) => value < 0) ? 'vbyte:gaps=none,zigzag=on' : 'vbyte:gaps=none';
}
