import type { Codec } from '../codec';
import { nibble } from './nibble';
import { streamvbyte } from './streamvbyte';
import { varintgb } from './varintgb';
import { vbyte } from './vbyte';

export const BYTE_CODECS: readonly Codec[] = [vbyte, nibble, varintgb, streamvbyte];
