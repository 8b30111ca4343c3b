import type { Codec } from '../../codec';

/** Libraries' layouts for sorted lists. */
export const SORTED_LIST_LAYOUTS: readonly Codec[] = [];
