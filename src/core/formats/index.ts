import { COLLECTION_FORMAT } from './collection';

import type { Format } from './format';

/** The formats that hold lists, in the order they are tried: the surest signs first. */
export const FORMATS: readonly Format[] = [COLLECTION_FORMAT];
