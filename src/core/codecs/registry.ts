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

/** What a program has made of the user's own codecs. */
export interface Plugins {
  readonly codecs: readonly Codec[];
  /** A sentence for someone who names a codec that is not there: how to load one, or why none is loaded. */
  readonly advice: string;
  /** Whether detection may run them on bytes that they were not named for. */
  readonly mayBeGuessed?: boolean;
}

let plugins: Plugins = { codecs: [], advice: '' };
let known = CODECS;

/** Replaces the earlier plugins. Throws an `InputError`, and changes nothing, where an id is taken. */
export function setPlugins(next: Plugins): void {
  known = next.codecs.length === 0 ? CODECS : validateCodecs([...CODECS, ...next.codecs]);
  plugins = next;
}

/** Ours, and then the user's. */
export function knownCodecs(): readonly Codec[] {
  return known;
}

export function guessableCodecs(): readonly Codec[] {
  return plugins.mayBeGuessed ? known : CODECS;
}

export function pluginAdvice(): string {
  return plugins.advice;
}
