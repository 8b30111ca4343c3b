import { type ByteSource, chunksOf, memorySource } from '../core/bits/source';
import { MemorySpool, type Spool } from '../core/bits/spool';
import { InputError } from '../core/errors';
import type { FileInput } from '../core/formats/format';
import type { IntList } from '../core/int-list';
import type { Work } from '../core/work';
import { MAX_WHOLE_FILE_BYTES } from './limits';
import type { Closable, Disk, DiskFile, Platform } from './platform';
import { type Preference, Reading } from './reading';

/** Where a document's bytes come from. */
export type Origin =
  | { readonly kind: 'disk'; readonly path: string }
  | { readonly kind: 'bytes'; readonly bytes: Uint8Array; readonly siblings?: Record<string, Uint8Array> };

interface Revision {
  readonly source: ByteSource;
  readonly preference: Preference;
  /** The file that the bytes are still read from, if any. */
  readonly base?: DiskFile;
}

/** One open file: its revisions, which share their unchanged bytes, and the reading of the current one. */
export class OpenDocument {
  /** The values that the user says a list should hold. They are checked again whenever the file changes. */
  expected: IntList | undefined = undefined;
  /** The other side of a diff. */
  counterpart: OpenDocument | undefined = undefined;
  private readonly revisions = new Map<number, Revision>();
  private current = 0;
  private nextRevision = 1;
  private cachedReading: Reading | undefined = undefined;
  private sibling: FileInput['sibling'] = () => undefined;
  private files: DiskFile[] = [];
  private readonly spools: Partial<Closable>[] = [];

  constructor(
    readonly name: string,
    private readonly platform: Platform,
  ) {}

  get revision(): number {
    return this.current;
  }

  get source(): ByteSource {
    return this.state.source;
  }

  get preference(): Preference {
    return this.state.preference;
  }

  get reading(): Reading {
    const { source, preference } = this.state;
    return (this.cachedReading ??= new Reading(
      { source, name: this.name, sibling: this.sibling },
      preference,
    ));
  }

  get disk(): Disk {
    if (this.platform.disk) return this.platform.disk;
    throw new InputError('There is no disk to read here.');
  }

  /** Reads the origin into a revision and makes it current. Returns the fingerprint of a file on disk. */
  load(origin: Origin, revision: number, preference: Preference): string | undefined {
    const base = origin.kind === 'disk' ? this.disk.open(origin.path) : undefined;
    if (origin.kind === 'bytes') {
      const siblings = new Map(
        Object.entries(origin.siblings ?? {}).map(([name, bytes]) => [name, memorySource(bytes)]),
      );
      this.sibling = (name) => siblings.get(name);
      this.setRevision(revision, { source: memorySource(origin.bytes), preference });
    } else if (base) {
      this.sibling = (name) => base.sibling(name);
      this.setRevision(revision, { source: base.source, preference, base });
      this.closeUnusedFiles();
      this.files.push(base);
    }
    return base?.fingerprint;
  }

  /** Makes bytes that the worker has produced the first revision. */
  adopt(source: ByteSource, preference: Preference): void {
    this.setRevision(0, { source, preference });
  }

  prefer(preference: Preference): void {
    this.setRevision(this.current, { ...this.state, preference });
  }

  checkout(revision: number): void {
    this.current = revision;
    this.cachedReading = undefined;
  }

  /** Copies the file into memory, size allowing, so that no other program can disturb the edits to come. */
  *prepareEdit(): Work<void> {
    const { source, base } = this.state;
    const revision = this.current;
    if (!base || source.length > MAX_WHOLE_FILE_BYTES) return;
    const copy = new MemorySpool();
    for (const chunk of chunksOf(source)) {
      copy.write(chunk);
      yield 0;
    }
    this.requireBaseUnchanged();
    this.requireRevision(revision);
    this.setRevision(revision, { source: copy.finish(), preference: this.preference });
  }

  /** Adds an edited state of revision `from` and makes it current. Returns its number. */
  commit(from: number, source: ByteSource, preference = this.preference): number {
    this.requireRevision(from);
    this.setRevision(this.nextRevision, { source, preference, base: this.state.base });
    return this.nextRevision++;
  }

  /** Bytes that are still read from a file are only good while that file stays as it was. */
  requireBaseUnchanged(): void {
    const { base } = this.state;
    if (!base || base.currentFingerprint() === base.fingerprint) return;
    throw new InputError(
      `Another program has rewritten ${this.name} in place, so the bytes in view no longer exist. Revert the file.`,
    );
  }

  /** A spool that lives as long as the document. */
  createSpool(): Spool {
    const spool = this.platform.createSpool();
    this.spools.push(spool);
    return spool;
  }

  close(): void {
    for (const resource of [...this.files, ...this.spools]) resource.close?.();
  }

  private get state(): Revision {
    const state = this.revisions.get(this.current);
    if (!state) throw new InputError(`${this.name} has not been read.`);
    return state;
  }

  private requireRevision(revision: number): void {
    if (revision !== this.current)
      throw new InputError(`${this.name} changed meanwhile, so this edit was dropped.`);
  }

  private setRevision(number: number, revision: Revision): void {
    this.revisions.set(number, revision);
    this.checkout(number);
  }

  /** An encoder may rewrite the file thousands of times while it is open. */
  private closeUnusedFiles(): void {
    const used = new Set([...this.revisions.values()].map(({ base }) => base));
    for (const file of this.files) if (!used.has(file)) file.close();
    this.files = this.files.filter((file) => used.has(file));
  }
}
