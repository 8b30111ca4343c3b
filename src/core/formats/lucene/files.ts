import { BitReader } from '../../bits/reader';
import type { ByteSource, Page } from '../../bits/source';
import { byteSpan } from '../../bits/span';
import { Damage, type Problem, mismatch } from '../../decode/diagnostic';
import { InputError } from '../../errors';
import type { FileInput } from '../format';
import type { Rows } from './rows';

/** A file of an index: on its own, or inside a compound file. It is the bytes `[from, to)` of the file at `path`. */
export interface StoredFile {
  readonly name: string;
  readonly path: string;
  readonly source: ByteSource;
  readonly from: number;
  readonly to: number;
  /** For a compound file: the files inside it, in their order. */
  inner?: readonly StoredFile[];
  /** The function that has read it from its first byte, and can do so again to explain it. */
  readAgain?: (rows: Rows) => unknown;
}

/** A reader at a byte of the file, which counts from the file's own start, as Lucene's offsets do. */
export function readerAt({ source, from, to }: StoredFile, offset = 0): BitReader {
  return new BitReader(source, (from + offset) * 8, to * 8);
}

export function extensionOf(name: string): string {
  return name.slice(name.lastIndexOf('.') + 1);
}

/** "_0.fnm", or "_0.fnm in _0.cfs". */
export function describeFile({ name, path }: StoredFile): string {
  return name === path ? name : `${name} in ${path}`;
}

/** The problem, with the place that it is in before its message. A file that is gone has named itself. */
export function placed<Found extends Problem>(place: string, problem: Found): Found {
  return problem.kind === 'missing' ? problem : { ...problem, message: `${place}: ${problem.message}` };
}

/** Runs `read`, and names the file in the damage that it throws. */
export function inFile<Result>(file: StoredFile, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw error instanceof Damage ? new Damage(placed(describeFile(file), error.problem)) : error;
  }
}

export function missingFile(name: string, found = 'none'): Damage {
  const message = `${name} is missing or cannot be read. A running server deletes a segment once it has merged it.`;
  return new Damage(mismatch('missing', message, { expected: 'a file', found }, byteSpan(0, 0)));
}

/** The files beside the opened one. A read of one that has gone since throws `Damage`, so that the others go on. */
export class Folder {
  private readonly files = new Map<string, StoredFile>();
  private listing: readonly string[] | undefined = undefined;

  constructor(private readonly input: FileInput) {}

  /** Where the folder cannot be listed, only the opened file is known. */
  get names(): readonly string[] {
    return (this.listing ??= this.input.siblingNames?.() ?? [this.input.name]);
  }

  /** Throws `Damage` for a file that is there and cannot be read. */
  find(name: string): StoredFile | undefined {
    const known = this.files.get(name);
    // Names come from the files, and must not lead out of the folder.
    if (known || /[/\\:\0]/.test(name)) return known;
    const { input } = this;
    const source = name === input.name ? input.source : asDamage(name, () => input.sibling(name, 'paged'));
    if (!source) return undefined;
    const file = { name, path: name, source: guarded(source, name), from: 0, to: source.length };
    this.files.set(name, file);
    return file;
  }

  require(name: string): StoredFile {
    const file = this.find(name);
    if (file) return file;
    throw missingFile(name);
  }
}

function asDamage<Result>(name: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? missingFile(name, `"${error.message}"`) : error;
  }
}

function guarded(source: ByteSource, name: string): ByteSource {
  // Every list asks for its page anew, and most lie in the page of the list before.
  let latest: Page = { start: 0, bytes: new Uint8Array(0) };
  let loss: Damage | undefined;
  function load(offset: number): Page {
    if (loss) throw loss;
    try {
      return (latest = asDamage(name, () => source.page(offset)));
    } catch (error) {
      if (error instanceof Damage) loss = error;
      throw error;
    }
  }
  return {
    length: source.length,
    page: (offset) =>
      offset >= latest.start && offset < latest.start + latest.bytes.length ? latest : load(offset),
  };
}
