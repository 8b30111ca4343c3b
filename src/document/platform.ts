import type { ByteSource } from '../core/bits/source';
import type { Spool } from '../core/bits/spool';
import type { FileInput } from '../core/formats/format';
import type { Work } from '../core/work';

export interface Closable {
  close(): void;
}

export interface DiskFile extends FileInput, Closable {
  /** The state of the file when it was opened. */
  readonly fingerprint: string;
  currentFingerprint(): string;
}

/** Ranged reads and atomic writes, which only Node.js has. */
export interface Disk {
  open(path: string): DiskFile;
  /** Undefined when there is no such file. */
  fingerprint(path: string): string | undefined;
  write(path: string, source: ByteSource, beforeReplace: () => void): Work<void>;
}

/** What the worker needs of the place where it runs. */
export interface Platform {
  readonly disk?: Disk;
  createSpool(): Spool & Partial<Closable>;
  /** Calls back once waiting messages have been handled. */
  defer(callback: () => void): void;
}
