import type { Codec } from '../codec';
import { gitVarint } from './git-varint';
import { nibble } from './nibble';
import { compactSize, quicVarint } from './prefixed-varints';
import { sleb128 } from './sleb128';
import { sqliteVarint } from './sqlite-varint';
import { streamvbyte } from './streamvbyte';
import { varintgb } from './varintgb';
import { vbyte } from './vbyte';

export const BYTE_CODECS: readonly Codec[] = [
  vbyte,
  nibble,
  varintgb,
  streamvbyte,
  sleb128,
  sqliteVarint,
  gitVarint,
  quicVarint,
  compactSize,
];
