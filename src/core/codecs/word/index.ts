import type { Codec } from '../codec';
import { simple9 } from './simple9';

export const WORD_CODECS: readonly Codec[] = [simple9];
