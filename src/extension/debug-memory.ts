import * as v from 'valibot';
import * as vscode from 'vscode';
import { InputError, messageOf } from '../core/errors';
import { asPlainText } from './feedback';

const SCHEME = 'bitstream-memory';
export const MAX_MEMORY_BYTES = 16_000_000;

const EVALUATED = v.object({ memoryReference: v.string() });
const READ = v.object({ data: v.pipe(v.string(), v.nonEmpty()) });

/** A buffer in a program that is being debugged. */
export interface DebuggedBuffer {
  readonly session: vscode.DebugSession;
  readonly name: string;
  readonly length: number;
  /** Evaluated again at each stop, since a buffer may move when it grows. */
  readonly expression?: string;
  reference?: string;
}

interface Tracked {
  readonly uri: vscode.Uri;
  readonly buffer: DebuggedBuffer;
  bytes: Uint8Array;
  version: number;
  watchers: number;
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
  private readonly changes = new vscode.EventEmitter<vscode.FileChangeEvent[]>();
  readonly onDidChangeFile = this.changes.event;
  private readonly subscription = vscode.Disposable.from(
    this.changes,
    vscode.workspace.registerFileSystemProvider(SCHEME, this, { isReadonly: true, isCaseSensitive: true }),
    vscode.debug.onDidChangeActiveStackItem(
      (item) => item instanceof vscode.DebugStackFrame && this.refresh(item.session),
    ),
  );

  /** Reads a buffer, and returns the URI that shows it from now on. */
  async track(buffer: DebuggedBuffer): Promise<vscode.Uri> {
    const bytes = await readBuffer(buffer, buffer.reference === undefined);
    const uri = vscode.Uri.from({
      scheme: SCHEME,
      path: `/${encodeURIComponent(buffer.name)}/${buffer.name.replace(/[^\w.-]+/g, '_')}.bin`,
    });
    const { version = 0, watchers = 0 } = this.tracked.get(uri.path) ?? {};
    this.tracked.set(uri.path, { uri, buffer, bytes, version: version + 1, watchers });
    this.changes.fire([{ type: vscode.FileChangeType.Changed, uri }]);
    return uri;
  }

  /** The inspector watches a buffer's folder while it is open, and only such buffers are read again. */
  watch(folder: vscode.Uri): vscode.Disposable {
    const count = (change: number): void => {
      for (const entry of this.tracked.values())
        if (entry.uri.path.startsWith(`${folder.path}/`)) entry.watchers += change;
    };
    count(1);
    return new vscode.Disposable(() => count(-1));
  }

  stat(uri: vscode.Uri): vscode.FileStat {
    const { bytes, version } = this.entryOf(uri);
    return { type: vscode.FileType.File, ctime: 0, mtime: version, size: bytes.length };
  }

  readFile(uri: vscode.Uri): Uint8Array {
    return this.entryOf(uri).bytes;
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

  private async refresh(session: vscode.DebugSession): Promise<void> {
    for (const entry of this.tracked.values()) {
      if (entry.buffer.session.id !== session.id || entry.watchers <= 0) continue;
      try {
        const bytes = await readBuffer(entry.buffer, true);
        // Choosing another frame of the same stop must not wipe the marks of what changed.
        if (bytes.length === entry.bytes.length && bytes.every((byte, at) => byte === entry.bytes[at]))
          continue;
        entry.bytes = bytes;
        entry.version++;
        this.changes.fire([{ type: vscode.FileChangeType.Changed, uri: entry.uri }]);
      } catch (error) {
        vscode.window.setStatusBarMessage(
          asPlainText(`${messageOf(error)} The last bytes read are shown.`),
          6000,
        );
      }
    }
  }
}

function refuse(uri: vscode.Uri): never {
  throw vscode.FileSystemError.NoPermissions(uri);
}

async function readBuffer(buffer: DebuggedBuffer, evaluates: boolean): Promise<Uint8Array> {
  const { session, name, expression, length } = buffer;
  const ask = (request: string, args: object): Promise<unknown> =>
    Promise.resolve(session.customRequest(request, args));
  if (evaluates && expression !== undefined) {
    const item = vscode.debug.activeStackItem;
    const frameId = item instanceof vscode.DebugStackFrame ? item.frameId : undefined;
    // Out of scope, the name means nothing, and the address from before is the best there is.
    const evaluated = v.safeParse(
      EVALUATED,
      await ask('evaluate', { expression, frameId, context: 'watch' }).catch(() => undefined),
    );
    if (evaluated.success) buffer.reference = evaluated.output.memoryReference;
  }
  if (buffer.reference === undefined)
    throw new InputError(`The debugger gives no address for ${name}. Choose a pointer or an array.`);
  const answer = await ask('readMemory', {
    memoryReference: buffer.reference,
    offset: 0,
    count: length,
  }).catch((error: unknown) => {
    throw new InputError(`The debugger cannot read ${name}: ${messageOf(error)}`);
  });
  const read = v.safeParse(READ, answer);
  if (!read.success) throw new InputError(`The memory of ${name} is not readable.`);
  return Uint8Array.from(atob(read.output.data), (character) => character.charCodeAt(0));
}
