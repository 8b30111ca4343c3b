import type { Codec } from '../codec';
import { qmx } from './qmx';
import { simple16 } from './simple16';
import { simple8b } from './simple8b';
import { simple9 } from './simple9';

export const WORD_CODECS: readonly Codec[] = [simple9, simple16, simple8b, qmx];
