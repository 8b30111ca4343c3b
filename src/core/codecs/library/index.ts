import type { Codec } from '../codec';
import { SORTED_LIST_LAYOUTS } from './sorted';
import { VALUE_LAYOUTS } from './values';

export const LIBRARY_LAYOUTS: readonly Codec[] = [...VALUE_LAYOUTS, ...SORTED_LIST_LAYOUTS];
