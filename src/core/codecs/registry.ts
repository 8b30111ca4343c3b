import { BIT_CODECS } from './bit';
import { BLOCK_CODECS } from './block';
import { BYTE_CODECS } from './byte';
import type { Codec } from './codec';
import { LIBRARY_LAYOUTS } from './library';
import { RECURSIVE_CODECS } from './recursive';
import { SET_CODECS } from './set';
import { WORD_CODECS } from './word';

/** Every codec and named layout. The picker, comparison, detection, CLI and property tests all read this. */
export const CODECS: readonly Codec[] = [
  ...BIT_CODECS,
  ...BYTE_CODECS,
  ...WORD_CODECS,
  ...BLOCK_CODECS,
  ...SET_CODECS,
  ...RECURSIVE_CODECS,
  ...LIBRARY_LAYOUTS,
];
