import type { Codec } from '../codec';
import { bitvector } from './bitvector';
import { eliasFano } from './elias-fano';
import { hybrid } from './hybrid';
import { optVByte } from './opt-vbyte';
import { pef } from './pef';
import { roaring } from './roaring';
import { roaring64 } from './roaring64';
import { slicing } from './slicing';

export const SET_CODECS: readonly Codec[] = [
  bitvector,
  eliasFano,
  pef,
  roaring,
  slicing,
  optVByte,
  hybrid,
  roaring64,
];
