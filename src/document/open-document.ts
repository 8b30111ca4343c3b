import { type ByteSource, chunksOf, memorySource } from '../core/bits/source';
import type { Spool } from '../core/bits/spool';
import { InputError } from '../core/errors';
import type { FileInput } from '../core/formats/format';
import { loneInput, unpack } from '../core/formats/open';
import type { IntList } from '../core/int-list';
import type { Work } from '../core/work';
import type { ClosableSpool, Disk, DiskFile, Platform } from './platform';
import { type Preference, Reading } from './reading';

/** Where a file's bytes come from. */
export type Origin =
  | { readonly kind: 'disk'; readonly path: string }
  | { readonly kind: 'bytes'; readonly bytes: Uint8Array; readonly siblings?: Record<string, Uint8Array> };

export interface LoadRequest {
  readonly origin: Origin;
  /** The revision that the bytes become. */
  readonly revision: number;
  readonly preference: Preference;
  /** The file of list names that the user chose. */
  readonly terms?: { readonly name: string; readonly origin: Origin };
  /** The lexicon that the preference names. The bytes may be those of a backup, which it does not lie beside. */
  readonly lexicon?: Origin;
}

/** The states in which a file on disk and its companions were read. */
export type Loaded = Partial<Pick<DiskFile, 'fingerprint' | 'companions'>>;

interface Revision {
  readonly input: FileInput;
  readonly preference: Preference;
  /** Whether the bytes are still read from a file that another program may replace. */
  readonly isPaged?: boolean;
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
  private readonly spools: ClosableSpool[] = [];
  /** Holds the inflated bytes of a compressed file. */
  private unpackedSpool: ClosableSpool | undefined = undefined;

  constructor(
    readonly name: string,
    private readonly platform: Platform,
  ) {}

  get revision(): number {
    return this.current;
  }

  get source(): ByteSource {
    return this.state.input.source;
  }

  get preference(): Preference {
    return this.state.preference;
  }

  get isPaged(): boolean {
    return this.state.isPaged ?? false;
  }

  get reading(): Reading {
    return (this.cachedReading ??= new Reading(this.state.input, this.preference));
  }

  get disk(): Disk {
    if (this.platform.disk) return this.platform.disk;
    throw new InputError('There is no disk to read here.');
  }

  /** Reads a file into a revision and makes it current. */
  *load({ origin, revision, preference, terms, lexicon }: LoadRequest): Work<Loaded> {
    const { source, sibling: beside, siblingNames, isPaged, fingerprint, companions } = this.open(origin);
    const chosen = terms && { path: terms.name, source: this.open(terms.origin).source };
    const lexiconSource = lexicon && this.open(lexicon).source;
    const sibling: FileInput['sibling'] = (path, reading) =>
      (path === preference.choice?.lexicon ? lexiconSource : undefined) ?? beside(path, reading);
    const input = yield* this.unpacked({ name: this.name, source, sibling, siblingNames, terms: chosen });
    this.setRevision(revision, { input, preference, isPaged });
    // Recognising the file is what asks for its companions.
    if (companions) void this.reading;
    return { fingerprint, companions };
  }

  /** Makes bytes that the worker has produced the first revision. */
  adopt(source: ByteSource, preference: Preference): void {
    this.setRevision(0, { input: loneInput(source, this.name), preference });
  }

  prefer(preference: Preference): void {
    this.setRevision(this.current, { ...this.state, preference });
  }

  checkout(revision: number): void {
    this.current = revision;
    this.cachedReading = undefined;
  }

  /** Takes a private copy of a large file, so that neither another program nor a save can disturb edits and undo. */
  *detach(): Work<void> {
    if (!this.isPaged) return;
    const { source, revision } = this;
    const copy = this.createSpool();
    let copied = 0;
    for (const chunk of chunksOf(source)) {
      copy.write(chunk);
      yield (copied += chunk.length) / source.length;
    }
    this.requireRevision(revision);
    this.setRevision(revision, this.withSource(copy.finish(), this.preference));
  }

  /** Adds an edited state of revision `from` and makes it current. Returns its number. */
  commit(from: number, source: ByteSource, preference = this.preference): number {
    this.requireRevision(from);
    this.setRevision(this.nextRevision, this.withSource(source, preference));
    return this.nextRevision++;
  }

  /** A spool that lives as long as the document. */
  createSpool(): Spool {
    const spool = this.platform.createSpool();
    this.spools.push(spool);
    return spool;
  }

  close(): void {
    for (const spool of [...this.spools, this.unpackedSpool]) spool?.close?.();
  }

  private get state(): Revision {
    const state = this.revisions.get(this.current);
    if (!state) throw new InputError(`${this.name} has not been read.`);
    return state;
  }

  private open(origin: Origin): Pick<FileInput, 'source' | 'sibling'> & Partial<DiskFile> {
    if (origin.kind === 'disk') return this.disk.open(origin.path);
    const siblings = new Map(
      Object.entries(origin.siblings ?? {}).map(([path, bytes]) => [path, memorySource(bytes)]),
    );
    return {
      source: memorySource(origin.bytes),
      sibling: (path) => siblings.get(path),
      siblingNames: () => [...new Set([this.name, ...siblings.keys()])],
    };
  }

  /** An inflated copy may take many gigabytes, so only the latest is kept, and none that was cancelled. */
  private *unpacked(input: FileInput): Work<FileInput> {
    if (!this.platform.disk) return input;
    let spare: ClosableSpool | undefined;
    try {
      const result = yield* unpack(input, () => (spare = this.platform.createSpool()));
      [spare, this.unpackedSpool] = [this.unpackedSpool, spare];
      return result;
    } finally {
      spare?.close?.();
    }
  }

  private withSource(source: ByteSource, preference: Preference): Revision {
    return { input: { ...this.state.input, source }, preference };
  }

  private requireRevision(revision: number): void {
    if (revision !== this.current)
      throw new InputError(`${this.name} changed meanwhile, so this edit was dropped.`);
  }

  private setRevision(number: number, revision: Revision): void {
    this.revisions.set(number, revision);
    this.checkout(number);
  }
}
