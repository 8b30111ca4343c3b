import type { Codec } from '../codec';

export const BLOCK_CODECS: readonly Codec[] = [];
