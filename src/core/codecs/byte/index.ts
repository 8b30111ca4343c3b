import type { Codec } from '../codec';
import { vbyte } from './vbyte';

export const BYTE_CODECS: readonly Codec[] = [vbyte];
