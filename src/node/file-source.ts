import {
  type BigIntStats,
  closeSync,
  constants,
  fstatSync,
  openSync,
  readSync,
  readdirSync,
  statSync,
} from 'node:fs';
import { basename, join } from 'node:path';
import { type ByteSource, type Page, memorySource } from '../core/bits/source';
import { InputError } from '../core/errors';
import { entriesOfFolder } from '../core/formats';
import type { FileInput } from '../core/formats/format';
import { describeFileError, describeSpecialFile } from './file-errors';
import { realFolderOf } from './paths';

const PAGE_BYTES = 2 ** 16;
const CACHED_PAGES = 64;
/** A prime, so that no pattern of requests always passes over the same page. */
const REQUESTS_PER_MARK = 61;
/** Spreads the cost of opening the file, once it is being read in order. */
const PAGES_AHEAD = 8;
/** Of the companions of one file, only the latest few to be read keep their pages. */
const CACHED_COMPANIONS = 6;
/** A file this small is read at once, so it can still be shown and saved after it is deleted. */
export const MAX_SNAPSHOT_BYTES = 2 ** 24;

/** Lends an open descriptor of the file for the length of a call. */
type Lend = (use: (descriptor: number) => void) => void;

/** Reads a file a page at a time, keeping the latest few. */
export class PagedFile implements ByteSource {
  private readonly pages = new Map<number, Page>();
  private endOfLastRead = -1;
  private requests = 0;

  constructor(
    readonly length: number,
    private readonly lend: Lend,
    /** The files that share memory with this one, the latest to have loaded a page last. */
    private readonly cached = new Set<PagedFile>(),
  ) {}

  page(offset: number): Page {
    const start = offset - (offset % PAGE_BYTES);
    const page = this.pages.get(start) ?? this.load(start);
    // Each short list asks for its page several times, and marking it as the latest costs more than the rest.
    if (++this.requests % REQUESTS_PER_MARK === 0) this.keep(page);
    return page;
  }

  private load(start: number): Page {
    const wanted = start === this.endOfLastRead ? PAGES_AHEAD : 1;
    const end = Math.min(start + wanted * PAGE_BYTES, this.length);
    const loaded: Page[] = [];
    this.lend((descriptor) => {
      for (let at = start; at < end; at += PAGE_BYTES)
        loaded.push({ start: at, bytes: readRange(descriptor, at, Math.min(PAGE_BYTES, end - at)) });
    });
    for (const page of loaded) this.keep(page);
    this.endOfLastRead = end;
    this.takeTurn();
    return loaded[0];
  }

  private takeTurn(): void {
    const { cached } = this;
    cached.delete(this);
    cached.add(this);
    if (cached.size <= CACHED_COMPANIONS) return;
    const [oldest] = cached;
    oldest.pages.clear();
    cached.delete(oldest);
  }

  private keep(page: Page): void {
    this.pages.delete(page.start);
    this.pages.set(page.start, page);
    if (this.pages.size > CACHED_PAGES) this.pages.delete(this.pages.keys().next().value ?? page.start);
  }
}

/** Fewer bytes where the file ends early. */
function readRange(descriptor: number, start: number, length: number): Uint8Array {
  const bytes = new Uint8Array(length);
  for (let filled = 0; filled < length;) {
    const read = readSync(descriptor, bytes, filled, length - filled, start + filled);
    if (read === 0) return bytes.subarray(0, filled);
    filled += read;
  }
  return bytes;
}

/** Tells one state of a file from another without reading it. Backups store it, so its form is fixed. */
function fingerprintOf(stats: BigIntStats): string {
  return `${stats.ino}:${stats.size}:${stats.mtimeNs}`;
}

/** Undefined where there is nothing, or nothing that this user may look at. */
export function statIfPresent(path: string): BigIntStats | undefined {
  try {
    return statSync(path, { bigint: true, throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** None where there is no folder, or none that this user may list. */
export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

/** For a folder that holds an index, the file that opens it. Any other path stays as it is. */
export function fileToOpen(path: string): string {
  const entries = statIfPresent(path)?.isDirectory() ? entriesOfFolder(namesIn(path)) : [];
  if (entries.length < 2) return entries.length === 0 ? path : join(path, entries[0]);
  const names = [...entries.slice(0, 3), ...(entries.length > 3 ? ['…'] : [])].join(', ');
  throw new InputError(
    `${path} holds ${entries.length} segments, which open one at a time. Name one: ${names}`,
  );
}

export function fingerprintAt(path: string): string | undefined {
  const stats = statIfPresent(path);
  return stats && fingerprintOf(stats);
}

function whileOpen<Result>(path: string, label: string, use: (descriptor: number) => Result): Result {
  try {
    // Without this flag, opening a pipe would wait for its writer.
    const descriptor = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
    try {
      return use(descriptor);
    } finally {
      closeSync(descriptor);
    }
  } catch (error) {
    throw new InputError(`Cannot read ${label}: ${describeFileError(error)}.`);
  }
}

/**
 * A regular file, which is open only for the moment of each read: on Windows, nobody can replace a file
 * that any process holds open. Each read checks that the file is still the same, so two versions never mix.
 */
function openRegularFile(
  path: string,
  label: string,
  pagedWith?: Set<PagedFile>,
): { source: ByteSource; fingerprint: string } {
  const special = describeSpecialFile(statIfPresent(path));
  if (special) throw new InputError(`Cannot read ${label}: ${special}.`);
  return whileOpen(path, label, (first) => {
    const stats = fstatSync(first, { bigint: true });
    const [size, fingerprint] = [Number(stats.size), fingerprintOf(stats)];
    if (size <= (pagedWith ? PAGE_BYTES : MAX_SNAPSHOT_BYTES))
      return { source: memorySource(readRange(first, 0, size)), fingerprint };
    const lend: Lend = (use) =>
      whileOpen(path, label, (descriptor) => {
        use(descriptor);
        if (fingerprintOf(fstatSync(descriptor, { bigint: true })) !== fingerprint)
          throw new Error('another program has changed it since it was opened');
      });
    return { source: new PagedFile(size, lend, pagedWith), fingerprint };
  });
}

/** A file on disk and the companions that its format asks for. */
export class DiskInput implements FileInput {
  readonly name: string;
  readonly source: ByteSource;
  /** The state of the file when it was opened. */
  readonly fingerprint: string;
  /** The same for each companion that was asked for, by its full path; undefined for one that is not there. */
  readonly companions = new Map<string, string | undefined>();
  private readonly siblings = new Map<string, ByteSource | undefined>();
  private readonly pagedSiblings = new Set<PagedFile>();
  private readonly folder: string;

  constructor(path: string) {
    this.name = basename(path);
    ({ source: this.source, fingerprint: this.fingerprint } = openRegularFile(path, path));
    this.folder = realFolderOf(path);
  }

  get isPaged(): boolean {
    return this.source instanceof PagedFile;
  }

  readonly siblingNames = (): string[] => namesIn(this.folder);

  readonly sibling = (relativePath: string, reading?: 'paged'): ByteSource | undefined => {
    if (!this.siblings.has(relativePath)) {
      const path = join(this.folder, relativePath);
      this.companions.set(path, fingerprintAt(path));
      const isFile = statIfPresent(path)?.isFile();
      const label = `${path}, which belongs to ${this.name}`;
      this.siblings.set(
        relativePath,
        isFile ? openRegularFile(path, label, reading && this.pagedSiblings).source : undefined,
      );
    }
    return this.siblings.get(relativePath);
  };
}
