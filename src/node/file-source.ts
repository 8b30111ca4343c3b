import { type BigIntStats, closeSync, fstatSync, openSync, readFileSync, readSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { type ByteSource, type Page, memorySource } from '../core/bits/source';
import { InputError } from '../core/errors';
import type { FileInput } from '../core/formats/format';
import { describeFileError } from './file-errors';

const PAGE_BYTES = 2 ** 16;
const CACHED_PAGES = 64;

/** Reads an open file a page at a time, keeping the latest few. */
export class PagedFile implements ByteSource {
  private readonly pages = new Map<number, Page>();

  constructor(
    private readonly descriptor: number,
    readonly length: number,
  ) {}

  page(offset: number): Page {
    const start = offset - (offset % PAGE_BYTES);
    const page = this.pages.get(start) ?? this.load(start);
    this.pages.delete(start);
    this.pages.set(start, page);
    if (this.pages.size > CACHED_PAGES) this.pages.delete(this.pages.keys().next().value ?? start);
    return page;
  }

  private load(start: number): Page {
    const bytes = new Uint8Array(Math.min(PAGE_BYTES, this.length - start));
    for (let filled = 0; filled < bytes.length;) {
      const read = readSync(this.descriptor, bytes, filled, bytes.length - filled, start + filled);
      if (read === 0)
        throw new InputError(`The file shrank while it was being read: byte ${start + filled} is gone.`);
      filled += read;
    }
    return { start, bytes };
  }
}

/** Tells one state of a file from another without reading it. */
export function fingerprintOf(stats: BigIntStats): string {
  return `${stats.ino}:${stats.size}:${stats.mtimeNs}`;
}

/** A file on disk and the files beside it that its format asks for. */
export class DiskInput implements FileInput {
  readonly name: string;
  readonly source: ByteSource;
  /** The state of the file when it was opened. */
  readonly fingerprint: string;
  private readonly descriptors: number[] = [];
  private readonly siblings = new Map<string, ByteSource | undefined>();

  constructor(private readonly path: string) {
    this.name = basename(path);
    try {
      this.source = this.open(path);
    } catch (error) {
      this.close();
      throw new InputError(`Cannot read ${path}: ${describeFileError(error)}.`);
    }
    this.fingerprint = this.currentFingerprint();
  }

  /** The state now of the file that was opened, even if another has since taken its name. */
  currentFingerprint(): string {
    return fingerprintOf(fstatSync(this.descriptors[0], { bigint: true }));
  }

  sibling(name: string): ByteSource | undefined {
    if (!this.siblings.has(name))
      this.siblings.set(name, this.openIfPresent(join(dirname(this.path), basename(name))));
    return this.siblings.get(name);
  }

  close(): void {
    for (const descriptor of this.descriptors.splice(0)) closeSync(descriptor);
  }

  private open(path: string): ByteSource {
    const descriptor = openSync(path, 'r');
    this.descriptors.push(descriptor);
    const stats = fstatSync(descriptor);
    // A pipe cannot seek.
    return stats.isFile() ? new PagedFile(descriptor, stats.size) : memorySource(readFileSync(descriptor));
  }

  private openIfPresent(path: string): ByteSource | undefined {
    try {
      return this.open(path);
    } catch (error) {
      if (['ENOENT', 'EISDIR'].includes((error as NodeJS.ErrnoException).code ?? '')) return undefined;
      throw new InputError(
        `Cannot read ${path}, which belongs to ${this.name}: ${describeFileError(error)}.`,
      );
    }
  }
}
