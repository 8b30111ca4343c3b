import { FORMATS } from '.';
import type { Spool } from '../bits/spool';
import type { Work } from '../work';
import { CONTAINER_FORMAT } from './container/read';
import { type ForeignKind, recogniseByShape, recogniseBySignature } from './foreign';
import type { FileInput, IndexFile } from './format';

/** What a file turned out to be. `unknown` bytes may be a raw stream, whose layout must be given or detected. */
export type Recognised =
  | { readonly kind: 'index'; readonly file: IndexFile }
  | { readonly kind: 'foreign'; readonly foreign: ForeignKind }
  | { readonly kind: 'unknown' };

/** Decompresses a file that needs it into a spool. Without this step, `recognise` does so in memory, up to a limit. */
export function* unpack(input: FileInput, createSpool: () => Spool): Work<FileInput> {
  for (const format of FORMATS) {
    const unpacked = format.unpack && (yield* format.unpack(input, createSpool));
    if (unpacked) return { ...input, unpacked };
  }
  return input;
}

/** Tries signatures first, then the structure of each format, then other programs' files that have no signature. */
export function recognise(input: FileInput): Recognised {
  const signed = recogniseBySignature(input.source);
  if (signed) return { kind: 'foreign', foreign: signed };
  for (const format of FORMATS) {
    const file = format.open(input);
    if (file) return { kind: 'index', file };
  }
  const shaped = recogniseByShape(input.source);
  return shaped ? { kind: 'foreign', foreign: shaped } : { kind: 'unknown' };
}

/** A container describes itself, so a layout that is given for raw streams does not apply to it. */
export function openContainer(input: FileInput): IndexFile | undefined {
  return CONTAINER_FORMAT.open(input);
}
