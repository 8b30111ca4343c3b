import type { Codec } from '../../codec';
import { leb128 } from './leb128';

/** Libraries' layouts that store any values as they are given. */
export const VALUE_LAYOUTS: readonly Codec[] = [leb128];
