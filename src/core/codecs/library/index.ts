import type { Codec } from '../codec';
import { COLUMN_LAYOUTS } from './columns';
import { JAVA_LAYOUTS } from './java';
import { SORTED_LIST_LAYOUTS } from './sorted';
import { VALUE_LAYOUTS } from './values';

export const LIBRARY_LAYOUTS: readonly Codec[] = [
  ...VALUE_LAYOUTS,
  ...SORTED_LIST_LAYOUTS,
  ...JAVA_LAYOUTS,
  ...COLUMN_LAYOUTS,
];
