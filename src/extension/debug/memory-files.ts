import * as vscode from 'vscode';
import { messageOf } from '../../core/errors';
import { caveats } from './caveats';
import { CHUNK_BYTES, type BytesRead } from './variable-data';
import type { Followed } from './followed';

const SCHEME = 'bitstream-memory';
const LAST_READ = 'These are the bytes last read.';
/** A quicker read shows no banner, which would only flash at every step. */
const SLOW_READ_MS = 1000;

/** A buffer in a program that is being debugged. */
export interface DebuggedBuffer {
  readonly session: vscode.DebugSession;
  readonly followed: Followed;
  /** The bytes asked for. Without it, all that the container holds at each stop. */
  readonly length?: number;
}

interface Tracked extends DebuggedBuffer {
  readonly uri: vscode.Uri;
  reading: BytesRead;
  version: number;
  /** Counts the reads begun, so that one can tell that a later one has taken its place. */
  reads: number;
  hasEnded?: boolean;
}

/**
 * Shows buffers as read-only files that change at each stop of the debugger. The inspector then
 * reloads them, keeps its place and marks what changed, as it does for any file.
 */
export class DebugMemory implements vscode.FileSystemProvider, vscode.Disposable {
  readonly createDirectory = refuse;
  readonly writeFile = refuse;
  readonly delete = refuse;
  readonly rename = refuse;

  private readonly tracked = new Map<string, Tracked>();
  private versions = 0;
  private readonly changes = new vscode.EventEmitter<vscode.FileChangeEvent[]>();
  readonly onDidChangeFile = this.changes.event;
  private readonly subscription = vscode.Disposable.from(
    this.changes,
    vscode.workspace.registerFileSystemProvider(SCHEME, this, { isReadonly: true, isCaseSensitive: true }),
    vscode.debug.onDidChangeActiveStackItem(() => {
      for (const entry of this.tracked.values()) void this.refresh(entry);
    }),
    vscode.debug.onDidTerminateDebugSession((session) => this.end(session)),
    vscode.window.tabGroups.onDidChangeTabs(({ opened }) => {
      // A closed buffer is not read, so one that is opened again may be out of date.
      for (const entry of this.tracked.values())
        if (entry.reads > 0 && opened.some((tab) => shows(tab, entry.uri))) void this.refresh(entry);
    }),
  );

  /** Returns the URI that shows a buffer from now on. */
  track(buffer: DebuggedBuffer, reading: BytesRead): vscode.Uri {
    const { name } = buffer.followed;
    const uri = vscode.Uri.from({
      scheme: SCHEME,
      path: `/${encodeURIComponent(name)}/${name.replace(/[^\w.-]+/g, '_')}.bin`,
    });
    for (const [path, entry] of this.tracked)
      if (entry.hasEnded && !isOpen(entry.uri)) this.tracked.delete(path);
    this.tracked.set(uri.path, { ...buffer, uri, reading, version: ++this.versions, reads: 0 });
    caveats.set(uri, reading.caveat);
    this.changes.fire([{ type: vscode.FileChangeType.Changed, uri }]);
    return uri;
  }

  watch(): vscode.Disposable {
    return vscode.Disposable.from();
  }

  stat(uri: vscode.Uri): vscode.FileStat {
    const { reading, version } = this.entryOf(uri);
    return { type: vscode.FileType.File, ctime: 0, mtime: version, size: reading.bytes.length };
  }

  readFile(uri: vscode.Uri): Uint8Array {
    return this.entryOf(uri).reading.bytes;
  }

  readDirectory(): [] {
    return [];
  }

  dispose(): void {
    this.subscription.dispose();
  }

  private entryOf(uri: vscode.Uri): Tracked {
    const entry = this.tracked.get(uri.path);
    if (!entry) throw vscode.FileSystemError.FileNotFound(uri);
    return entry;
  }

  private end(session: vscode.DebugSession): void {
    for (const entry of this.tracked.values()) {
      if (entry.session.id !== session.id) continue;
      entry.hasEnded = true;
      caveats.set(entry.uri, 'Debugging has ended.', LAST_READ, entry.reading.caveat);
    }
  }

  private async refresh(entry: Tracked): Promise<void> {
    const { uri, followed, session, length } = entry;
    const stop = vscode.debug.activeStackItem;
    if (stop && stop.session.id !== session.id) return;
    const read = ++entry.reads;
    if (!(stop instanceof vscode.DebugStackFrame) || !isOpen(uri)) return;
    // Bytes from both sides of a step were never in the buffer together.
    const isCurrent = (): boolean =>
      entry.reads === read && !entry.hasEnded && this.tracked.get(uri.path) === entry;
    const giveUpIfLate = (): void => {
      if (!isCurrent()) throw new vscode.CancellationError();
    };
    const warn = (why: string): void => {
      if (isCurrent()) caveats.set(uri, why, LAST_READ, entry.reading.caveat);
    };
    const slow = setTimeout(() => warn(`${followed.name} has not been read at this stop yet.`), SLOW_READ_MS);
    try {
      const reading = await followed.read(await followed.locate(stop), length, giveUpIfLate);
      // Choosing another frame of the same stop must not wipe the marks of what changed.
      const isSame = await areEqual(reading.bytes, entry.reading.bytes);
      giveUpIfLate();
      entry.reading = reading;
      caveats.set(uri, reading.caveat);
      if (isSame) return;
      entry.version = ++this.versions;
      this.changes.fire([{ type: vscode.FileChangeType.Changed, uri }]);
    } catch (error) {
      warn(messageOf(error));
    } finally {
      clearTimeout(slow);
    }
  }
}

function refuse(uri: vscode.Uri): never {
  throw vscode.FileSystemError.NoPermissions(uri);
}

function shows({ input }: vscode.Tab, uri: vscode.Uri): boolean {
  const isFile = input instanceof vscode.TabInputCustom || input instanceof vscode.TabInputText;
  return isFile && input.uri.toString() === uri.toString();
}

function isOpen(uri: vscode.Uri): boolean {
  return vscode.window.tabGroups.all.some(({ tabs }) => tabs.some((tab) => shows(tab, uri)));
}

/** Lets the host do other work between chunks. */
async function areEqual(left: Uint8Array, right: Uint8Array): Promise<boolean> {
  if (left.length !== right.length) return false;
  for (let start = 0; start < left.length; start += 4 * CHUNK_BYTES) {
    const end = Math.min(left.length, start + 4 * CHUNK_BYTES);
    for (let at = start; at < end; at++) if (left[at] !== right[at]) return false;
    await new Promise((wake) => setTimeout(wake));
  }
  return true;
}
