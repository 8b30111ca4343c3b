import type { Codec } from '../codec';
import { carryover12 } from './carryover12';
import { qmx } from './qmx';
import { relative10 } from './relative10';
import { simple16 } from './simple16';
import { simple8b } from './simple8b';
import { simple9 } from './simple9';

export const WORD_CODECS: readonly Codec[] = [simple9, relative10, carryover12, simple16, simple8b, qmx];
