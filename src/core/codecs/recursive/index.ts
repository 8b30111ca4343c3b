import type { Codec } from '../codec';

export const RECURSIVE_CODECS: readonly Codec[] = [];
