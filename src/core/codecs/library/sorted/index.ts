import type { Codec } from '../../codec';
import { BIC_LAYOUTS } from './bic';
import { bip158 } from './bip158';
import { courseEliasFano } from './course-elias-fano';

/** Libraries' layouts for sorted lists. */
export const SORTED_LIST_LAYOUTS: readonly Codec[] = [...BIC_LAYOUTS, courseEliasFano, bip158];
