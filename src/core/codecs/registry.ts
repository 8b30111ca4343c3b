import { BIT_CODECS } from './bit';
import { BLOCK_CODECS } from './block';
import { BYTE_CODECS } from './byte';
import { vbyte } from './byte/vbyte';
import type { Codec } from './codec';
import { LIBRARY_LAYOUTS } from './library';
import { RECURSIVE_CODECS } from './recursive';
import { SET_CODECS } from './set';
import { validateCodecs } from './validate';
import { WORD_CODECS } from './word';

/** Every codec and named layout. The picker, comparison, detection, CLI and property tests all read this. */
export const CODECS: readonly Codec[] = validateCodecs([
  ...BIT_CODECS,
  ...BYTE_CODECS,
  ...WORD_CODECS,
  ...BLOCK_CODECS,
  ...SET_CODECS,
  ...RECURSIVE_CODECS,
  ...LIBRARY_LAYOUTS,
]);

/** The codec that a refusal suggests: it holds unsigned numbers of any size, in any order. */
export const GENERAL_CODEC: Codec = vbyte;
