import * as vscode from 'vscode';
import { InputError, messageOf } from '../core/errors';
import type { RawChoice } from '../core/formats/raw';
import type { Edit } from '../document/edit-methods';
import type { Preference } from '../document/reading';
import { type Backup, backupIdOf } from './backup';
import { watchFile } from './file-watcher';
import type { Services } from './services';
import { folderOf, nameOf } from './uris';
import type { CallOptions, RemoteDocument } from './worker-client';

/** The revision that stands for the file on disk while the document holds restored edits. */
const UNLOADED_REVISION = -1;

/** A file in the inspector: its state on disk, its unsaved edits, and its twin in the worker. */
export class InspectorDocument implements vscode.CustomDocument {
  /** A line about the file's state on disk. */
  notice: string | undefined = undefined;
  /** Settles when the bytes are in the worker. Opening does not wait for it, so that the view loads meanwhile. */
  ready: Promise<void> = Promise.resolve();

  private readonly changed = new vscode.EventEmitter<'bytes' | 'layout' | 'notice' | 'conflict' | 'closed'>();
  readonly onDidChange = this.changed.event;
  private readonly edited = new vscode.EventEmitter<vscode.CustomDocumentEditEvent<InspectorDocument>>();
  readonly onDidEdit = this.edited.event;

  private revision = 0;
  private savedRevision = 0;
  /** The state of the file when it was last read or written. */
  private fingerprint: string | undefined = undefined;
  /** Saves and reloads take turns, so that our own write is never taken for another program's. */
  private turns: Promise<unknown> = Promise.resolve();
  private readonly watcher: vscode.Disposable | undefined;

  constructor(
    readonly uri: vscode.Uri,
    private readonly services: Services,
    readonly remote: RemoteDocument = services.worker.createDocument(nameOf(uri)),
  ) {
    this.watcher = this.isUntitled
      ? undefined
      : watchFile(
          uri,
          () =>
            void this.inTurn(() => this.followDisk()).catch((error: unknown) =>
              this.setNotice(messageOf(error)),
            ),
        );
  }

  get isUntitled(): boolean {
    return this.uri.scheme === 'untitled';
  }

  get isDirty(): boolean {
    return this.revision !== this.savedRevision;
  }

  open(preference = this.services.layouts.preferenceFor(this.uri)): void {
    this.ready = this.read(preference);
    // The view shows the failure.
    this.ready.catch(() => undefined);
  }

  async restore({ uri, fingerprint, choice }: Backup): Promise<void> {
    const { storage, layouts } = this.services;
    await storage.load(this.remote, vscode.Uri.parse(uri), 0, {
      ...layouts.preferenceFor(this.uri),
      isPasted: this.isUntitled,
      ...(choice && { choice, origin: 'chosen' }),
    });
    await this.remote.call('detach', {});
    this.savedRevision = UNLOADED_REVISION;
    this.fingerprint = fingerprint;
    if (this.isUntitled || (await storage.fingerprint(this.remote, this.uri)) === fingerprint) return;
    this.notice =
      'Your unsaved edits were restored, but the file has changed on disk since you made them. Save As keeps both.';
  }

  /** Has VS Code mark new bytes as unsaved, and so back them up. */
  markNew(): void {
    this.savedRevision = UNLOADED_REVISION;
    this.edited.fire({ document: this, label: 'Create', undo: () => undefined, redo: () => undefined });
  }

  recordEdit(label: string, { before, after }: Edit): void {
    const checkout = async (revision: number): Promise<void> => {
      await this.remote.call('checkout', { revision });
      this.revision = revision;
      this.changed.fire('bytes');
    };
    this.revision = after;
    this.edited.fire({ document: this, label, undo: () => checkout(before), redo: () => checkout(after) });
    this.changed.fire('bytes');
  }

  /** Without a choice, the setting or detection decides again. */
  async chooseLayout(choice: RawChoice | undefined): Promise<void> {
    const { layouts } = this.services;
    // With unsaved edits the choice may not fit the bytes on disk; saving remembers it.
    if (!this.isDirty) await layouts.remember(this.uri, choice);
    const next = choice
      ? { choice, origin: 'chosen' as const }
      : { choice: undefined, ...layouts.preferenceFor(this.uri) };
    await this.changePreference(next);
  }

  async changePreference(change: Preference): Promise<void> {
    await this.remote.call('prefer', { ...(await this.remote.call('preference', {})), ...change });
    this.changed.fire('layout');
  }

  save(options: CallOptions): Promise<void> {
    return this.inTurn(async () => {
      if (!this.isDirty) return;
      const { storage } = this.services;
      const onDisk = await storage.fingerprint(this.remote, this.uri);
      if (onDisk !== undefined && onDisk !== this.fingerprint) await this.confirmOverwrite();
      const { revision } = this;
      this.fingerprint = await storage.write(this.remote, this.uri, onDisk, options);
      this.savedRevision = revision;
      this.setNotice(undefined);
      await this.rememberLayoutFor(this.uri);
    });
  }

  async saveAs(destination: vscode.Uri, options: CallOptions): Promise<void> {
    if (destination.toString() === this.uri.toString()) return this.save(options);
    await this.services.storage.overwrite(this.remote, destination, options);
    await this.rememberLayoutFor(destination);
  }

  revert(): Promise<void> {
    return this.inTurn(async () => {
      if (this.isUntitled) return;
      const { anyway } = await this.remote.call('preference', {});
      await this.reload({ ...this.services.layouts.preferenceFor(this.uri), anyway });
    });
  }

  async backup(
    destination: vscode.Uri,
    token: vscode.CancellationToken,
  ): Promise<vscode.CustomDocumentBackup> {
    const { fs } = vscode.workspace;
    await fs.createDirectory(folderOf(destination));
    const { choice } = await this.remote.call('preference', {});
    await this.services.storage.overwrite(this.remote, destination, { token });
    return {
      id: backupIdOf({ uri: destination.toString(), fingerprint: this.fingerprint, choice }),
      delete: () => void fs.delete(destination).then(undefined, () => undefined),
    };
  }

  dispose(): void {
    this.changed.fire('closed');
    for (const part of [this.watcher, this.changed, this.edited]) part?.dispose();
    this.remote.close();
  }

  /** The bytes on disk take the place of the saved revision, which is where undo and redo expect them. */
  private async read(preference: Preference): Promise<void> {
    this.savedRevision = Math.max(0, this.savedRevision);
    this.fingerprint = await this.services.storage.load(
      this.remote,
      this.uri,
      this.savedRevision,
      preference,
    );
    this.revision = this.savedRevision;
  }

  private async reload(preference: Preference): Promise<void> {
    await this.read(preference);
    this.ready = Promise.resolve();
    this.setNotice(undefined);
    this.changed.fire('bytes');
  }

  private async followDisk(): Promise<void> {
    const wasRead = await this.ready.then(
      () => true,
      () => false,
    );
    const onDisk = await this.services.storage.fingerprint(this.remote, this.uri);
    if (onDisk === this.fingerprint) {
      this.setNotice(undefined);
    } else if (onDisk === undefined) {
      this.setNotice(
        'The file has been deleted. This is what it last held; it reloads as soon as it is written again.',
      );
    } else if (this.isDirty) {
      const notice = 'The file has changed on disk. Your unsaved edits are shown; Revert File reloads it.';
      if (this.notice !== notice) this.changed.fire('conflict');
      this.setNotice(notice);
    } else {
      await this.reload(
        wasRead
          ? await this.remote.call('preferenceToKeep', {})
          : this.services.layouts.preferenceFor(this.uri),
      );
    }
  }

  private async confirmOverwrite(): Promise<void> {
    const name = nameOf(this.uri);
    const detail = 'Overwriting discards what the other program wrote. Save As keeps both.';
    const answer = await vscode.window.showWarningMessage(
      `${name} has changed on disk since it was opened.`,
      { modal: true, detail },
      'Overwrite',
    );
    if (!answer)
      throw new InputError(`${name} has changed on disk, and was left as it is. Your edits are still here.`);
  }

  private async rememberLayoutFor(uri: vscode.Uri): Promise<void> {
    const { choice, origin } = await this.remote.call('preference', {});
    if (origin === 'chosen') await this.services.layouts.remember(uri, choice);
  }

  private setNotice(notice: string | undefined): void {
    this.notice = notice;
    this.changed.fire('notice');
  }

  private inTurn(work: () => Promise<void>): Promise<void> {
    const turn = this.turns.then(work);
    this.turns = turn.catch(() => undefined);
    return turn;
  }
}
