import type { Codec } from '../codec';
import { bitvector } from './bitvector';
import { eliasFano } from './elias-fano';

export const SET_CODECS: readonly Codec[] = [bitvector, eliasFano];
