import type { ByteSource } from '../core/bits/source';
import type { Spool } from '../core/bits/spool';
import type { FileInput } from '../core/formats/format';
import type { Work } from '../core/work';
import type { PluginLoader } from './plugins';

export interface DiskFile extends FileInput {
  /** The state of the file when it was opened. */
  readonly fingerprint: string;
  /** The same for each companion that was asked for, by its full path; undefined for one that is not there. */
  readonly companions: ReadonlyMap<string, string | undefined>;
  /** Whether its bytes are read as they are needed, and so are gone once another program replaces it. */
  readonly isPaged: boolean;
}

/** Ranged reads and atomic writes, which only Node.js has. No file stays open between calls. */
export interface Disk {
  open(path: string): DiskFile;
  /** Undefined when there is no such file. */
  fingerprint(path: string): string | undefined;
  relationTo(path: string, target: string): 'itself' | 'companion' | undefined;
  /** Returns warnings for the user. */
  write(path: string, source: ByteSource, beforeReplace: () => void): Work<string[]>;
}

export type ClosableSpool = Spool & { close?(): void };

/** What the worker needs of the place where it runs. */
export interface Platform {
  readonly disk?: Disk;
  readonly plugins?: PluginLoader;
  createSpool(): ClosableSpool;
  /** Calls back once waiting messages have been handled. */
  defer(callback: () => void): void;
}
