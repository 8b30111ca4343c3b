import { FORMATS } from '.';
import type { ByteSource } from '../bits/source';
import type { Spool } from '../bits/spool';
import { InputError } from '../errors';
import type { Work } from '../work';
import { CONTAINER_FORMAT } from './container/read';
import { type ForeignKind, recogniseByShape, recogniseBySignature } from './foreign';
import type { FileInput, IndexFile } from './format';

/** What a file turned out to be. `unknown` bytes may be a raw stream, whose layout must be given or detected. */
export type Recognised =
  | { readonly kind: 'index'; readonly file: IndexFile }
  | { readonly kind: 'foreign'; readonly foreign: ForeignKind }
  | { readonly kind: 'unknown' };

/** Bytes that lie in no folder, and so have no companions. */
export function loneInput(source: ByteSource, name = ''): FileInput {
  return { source, name, sibling: () => undefined };
}

/** Decompresses a file that needs it into a spool. Without this step, `recognise` does so in memory, up to a limit. */
export function* unpack(input: FileInput, createSpool: () => Spool): Work<FileInput> {
  for (const format of FORMATS) {
    const unpacked = format.unpack && (yield* format.unpack(input, createSpool));
    if (unpacked) return { ...input, unpacked };
  }
  return input;
}

/**
 * How firmly the user has said that the bytes are a raw stream. The library, the command line and the editor differ on purpose:
 *
 *     claim     still opens as itself    the library    the command line      the editor
 *     none      every known file
 *     weak      an index or a container                                       pasted bytes, an earlier guess
 *     layout    a container                             --codec, --length     a chosen layout, the setting
 *     absolute  nothing                  `codec`        --offset              Inspect the Bits Anyway
 */
export type RawClaim = 'none' | 'weak' | 'layout' | 'absolute';

const UNKNOWN: Recognised = { kind: 'unknown' };

/** Decides how a file is opened. Throws an `InputError` for one whose format is known and that cannot be read. */
export function recognise(input: FileInput, claim: RawClaim = 'none'): Recognised {
  if (claim === 'absolute') return UNKNOWN;
  if (claim === 'layout') {
    const file = openContainer(input);
    return file ? { kind: 'index', file } : UNKNOWN;
  }
  const found = recogniseByContent(input);
  return claim === 'weak' && found.kind === 'foreign' ? UNKNOWN : found;
}

/** Tries signatures first, then the structure of each format, then other programs' files that have no signature. */
function recogniseByContent(input: FileInput): Recognised {
  const signed = recogniseBySignature(input.source);
  for (const format of FORMATS) {
    // A format may open only some of the files that bear its signature. The others are named.
    const file = signed && signed.id !== format.id ? undefined : format.open(input);
    if (file) return { kind: 'index', file };
  }
  const foreign = signed ?? recogniseByShape(input.source);
  return foreign ? { kind: 'foreign', foreign } : UNKNOWN;
}

export function openContainer(input: FileInput): IndexFile | undefined {
  return CONTAINER_FORMAT.open(input);
}

/** What the file is, if it is another program's and so must never be rewritten, however it is being read. */
export function foreignTitle(input: FileInput): string | undefined {
  if (openContainer(input)) return undefined;
  try {
    const found = recognise(input);
    if (found.kind === 'index') return found.file.title;
    // Bytes that merely look like text may be anyone's.
    return found.kind === 'foreign' && found.foreign.id !== 'text' ? found.foreign.title : undefined;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // The format is known, and the file is too large to look into quickly, or of a version that is not read.
    return 'a format that is only read';
  }
}
