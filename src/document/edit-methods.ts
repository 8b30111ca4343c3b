import { spliceSource } from '../core/bits/pieces';
import { readBytes } from '../core/bits/source';
import type { BitAddress } from '../core/bits/span';
import { convertToRaw } from '../core/convert/convert';
import { reencodeInPlace } from '../core/convert/in-place';
import type { Scope } from '../core/convert/scope';
import { InputError } from '../core/errors';
import { entriesOfFolder, folderPatterns, possibleCompanions, relatedFiles } from '../core/formats';
import { lexiconPaths } from '../core/formats/home-made/lexicon/find';
import { type PartId, requirePart } from '../core/formats/parts';
import { parseLayout } from '../core/layout/spec';
import { formatSize } from '../core/wording';
import type { Work } from '../core/work';
import { MAX_WHOLE_FILE_BYTES } from './limits';
import type { Call } from './method';
import type { LoadRequest, Loaded, OpenDocument } from './open-document';
import type { Disk } from './platform';
import type { Preference } from './reading';

/** What is to be encoded, and how. */
export interface Reencoding {
  readonly scope: Scope;
  /** Whole lists of the main part take their other parts along. */
  readonly part: PartId;
  readonly spec: string;
}

/** Files near a document: those at these paths from its folder, and those in it whose names match a pattern. */
export interface Neighbours {
  readonly paths: readonly string[];
  readonly patterns: readonly RegExp[];
}

export interface Edit {
  readonly before: number;
  readonly after: number;
}

/** The life of a document: loading, edits, undo and saving. */
export const EDIT_METHODS = {
  load: (request: LoadRequest, { document }: Call): Work<Loaded> => document.load(request),

  possibleCompanions: (_: unknown, { document: { name } }: Call): Neighbours => ({
    paths: [...possibleCompanions(name), ...lexiconPaths(name)],
    patterns: folderPatterns(name),
  }),

  relatedFiles: (_: unknown, { document: { name } }: Call): Neighbours => ({
    paths: relatedFiles(name),
    patterns: folderPatterns(name),
  }),

  entriesOfFolder: ({ names }: { names: string[] }): string[] => entriesOfFolder(names),

  /** Copies the bytes out of their file, which is about to go away. */
  detach: (_: unknown, { document }: Call): Work<void> => document.detach(),

  isPaged: (_: unknown, { document }: Call): boolean => document.isPaged,

  preference: (_: unknown, { document }: Call): Preference => document.preference,

  preferenceToKeep: (_: unknown, { document }: Call): Preference => document.reading.preferenceToKeep(),

  prefer: (preference: Preference, { document }: Call): void => document.prefer(preference),

  checkout: ({ revision }: { revision: number }, { document }: Call): void => document.checkout(revision),

  compareWith({ other }: { other: number }, call: Call): void {
    call.document.counterpart = call.other(other);
  },

  *flipBit({ byte, bit }: BitAddress, { document }: Call): Work<Edit> {
    const before = yield* beginEdit(document);
    const old = readBytes(document.source, byte, 1);
    if (old.length === 0)
      throw new InputError(`There is no byte ${byte}: the file has ${document.source.length} bytes.`);
    const flipped = spliceSource(document.source, byte, byte + 1, Uint8Array.of(old[0] ^ (1 << bit)));
    return { before, after: document.commit(before, flipped, document.reading.preferenceToKeep()) };
  },

  *reencodeInPlace({ scope, part, spec }: Reencoding, { document }: Call): Work<Edit> {
    if (document.reading.raw?.isIndex) {
      throw new InputError(
        'Re-encoding in place would move the lists or parts after this one. Re-encode to a new container instead.',
      );
    }
    const before = yield* beginEdit(document);
    const layout = parseLayout(spec);
    const file = document.reading.requireFile();
    requirePart(file, part);
    if (file.isNative) {
      const rewritten = yield* reencodeInPlace(file, { scope, part, layout }, document.createSpool());
      return { before, after: document.commit(before, rewritten) };
    }
    if (scope.from !== undefined || scope.to !== undefined)
      throw new InputError(
        'A raw stream has one layout, so it is re-encoded as a whole. Clear the selection.',
      );
    const stream = file.streamOf(0, part);
    const { bytes, count } = yield* convertToRaw(stream, {}, layout);
    const [from, to] = [stream.start / 8, Math.ceil(stream.end / 8)];
    const bitLength = to < document.source.length ? bytes.length * 8 : undefined;
    const choice = { spec: layout.spec, count, offset: from, bitLength };
    const source = spliceSource(document.source, from, to, bytes);
    return { before, after: document.commit(before, source, { choice, origin: 'chosen' }) };
  },

  fingerprint: ({ path }: { path: string }, { document }: Call): string | undefined =>
    document.disk.fingerprint(path),

  relationTo: (
    { path, target }: { path: string; target: string },
    { document }: Call,
  ): ReturnType<Disk['relationTo']> => document.disk.relationTo(path, target),

  /** Replaces the file only if it is still in the state `replacing`. */
  *writeToDisk(
    { path, replacing }: { path: string; replacing?: string },
    { document }: Call,
  ): Work<{ fingerprint: string | undefined; warnings: string[] }> {
    const { disk } = document;
    const warnings = yield* disk.write(path, document.source, () => {
      if (disk.fingerprint(path) !== replacing)
        throw new InputError(`${path} changed on disk during the save, and was left as it is.`);
    });
    return { fingerprint: disk.fingerprint(path), warnings };
  },

  /** For file systems that only take a whole file. */
  readAll(_: unknown, { document: { source } }: Call): Uint8Array {
    if (source.length > MAX_WHOLE_FILE_BYTES) {
      throw new InputError(
        `Outside a local disk, files of up to ${formatSize(MAX_WHOLE_FILE_BYTES)} can be written.`,
      );
    }
    return readBytes(source, 0, source.length).slice();
  },
};

function* beginEdit(document: OpenDocument): Work<number> {
  if (!document.reading.isEditable) {
    const why = document.preference.isReadOnly
      ? 'is read-only'
      : "is another program's file, and is never rewritten";
    throw new InputError(`${document.name} ${why}. Re-encode it to a new file instead.`);
  }
  yield* document.detach();
  return document.revision;
}
