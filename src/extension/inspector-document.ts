import * as vscode from 'vscode';
import { InputError, messageOf } from '../core/errors';
import type { IndexChoice } from '../core/formats/home-made';
import type { Edit } from '../document/edit-methods';
import type { Preference } from '../document/reading';
import { type Backup, BackupFile } from './backup';
import { EditHistory } from './edit-history';
import { withProgress } from './feedback';
import { FileWatcher } from './file-watcher';
import { lexiconOf } from './layout-memory';
import type { Services } from './services';
import type { FileState } from './storage';
import { folderOf, nameOf } from './uris';
import type { CallOptions, RemoteDocument } from './worker-client';

/** A file in the inspector: its state on disk, its unsaved edits, and its twin in the worker. */
export class InspectorDocument implements vscode.CustomDocument {
  /** A line about the file's state on disk. */
  notice: string | undefined = undefined;
  /** Settles when the bytes are in the worker. Opening does not wait for it, so that the view loads meanwhile. */
  ready: Promise<void> = Promise.resolve();

  private readonly changed = new vscode.EventEmitter<'bytes' | 'layout' | 'notice' | 'conflict' | 'closed'>();
  readonly onDidChange = this.changed.event;
  readonly history = new EditHistory(async (revision) => {
    await this.remote.call('checkout', { revision });
    this.changed.fire('bytes');
  });

  /** The state of the file when it was last read or written. */
  private fingerprint: string | undefined = undefined;
  private companions: FileState[] = [];
  /** The state of the file whose reading the user cancelled, which is not read again unasked. */
  private declined: string | undefined = undefined;
  private readonly backupFile = new BackupFile();
  /** Saves and reloads take turns, so that our own write is never taken for another program's. */
  private turns: Promise<unknown> = Promise.resolve();
  private readonly watcher: FileWatcher | undefined;

  constructor(
    readonly uri: vscode.Uri,
    private readonly services: Services,
    readonly remote: RemoteDocument = services.worker.createDocument(nameOf(uri)),
  ) {
    const follow = (): void =>
      void this.inTurn(() => this.followDisk()).catch((error: unknown) => this.setNotice(messageOf(error)));
    const poll = async (): Promise<string> =>
      (await this.fingerprintsOf([{ uri }, ...this.companions])).join();
    if (!this.isUntitled)
      this.watcher = new FileWatcher(uri, follow, services.storage.isOnDisk(uri) ? poll : undefined);
  }

  get isUntitled(): boolean {
    return this.uri.scheme === 'untitled';
  }

  open(preference = this.services.layouts.preferenceFor(this.uri)): void {
    this.ready = this.read(preference);
    // The view shows the failure.
    this.ready.catch(() => undefined);
  }

  async restore({ uri, fingerprint, choice }: Backup): Promise<void> {
    const { storage, layouts } = this.services;
    const preference: Preference = {
      ...layouts.preferenceFor(this.uri),
      isPasted: this.isUntitled,
      ...(choice && { choice, origin: 'chosen' }),
    };
    await storage.load(this.remote, vscode.Uri.parse(uri), {
      revision: 0,
      preference,
      lexicon: lexiconOf(this.uri, preference),
    });
    await this.remote.call('detach', {});
    this.history.noteUnsaved();
    this.fingerprint = fingerprint;
    const isChanged = !this.isUntitled && (await storage.fingerprint(this.remote, this.uri)) !== fingerprint;
    if (isChanged)
      this.notice =
        'Your unsaved edits were restored, but the file has changed on disk since you made them. Save As keeps both.';
    this.backupFile.adopt(vscode.Uri.parse(uri));
  }

  /** Has VS Code mark new bytes as unsaved, and so back them up. */
  markNew(): void {
    this.history.noteUnsaved();
    this.history.record('Create', 0, 0);
  }

  recordEdit(label: string, { before, after }: Edit): void {
    this.history.record(label, before, after);
    this.changed.fire('bytes');
  }

  /** Names the lists from that file. Without one, the usual places are searched again. */
  chooseTerms(terms: vscode.Uri | undefined): Promise<void> {
    const { layouts, storage } = this.services;
    return this.inTurn(async () => {
      if (terms && (await storage.fingerprint(this.remote, terms)) === undefined)
        throw new InputError(`There is no file ${nameOf(terms)}.`);
      const earlier = layouts.terms.get(this.uri);
      await layouts.terms.set(this.uri, terms?.toString());
      await this.reloadKeepingLayout().catch(async (error: unknown) => {
        await layouts.terms.set(this.uri, earlier);
        throw error;
      });
    });
  }

  /** Refuses to write over a companion of another program's index. Says whether the target is this very file. */
  async checkTarget(target: vscode.Uri): Promise<'itself' | 'other'> {
    const { storage } = this.services;
    const relation = await storage.relationTo(this.remote, this.uri, target);
    if (relation === 'itself') return relation;
    const lexicon = lexiconOf(this.uri, await this.remote.call('preference', {}));
    if (lexicon && (await storage.relationTo(this.remote, lexicon, target)) === 'itself')
      throw new InputError(`${nameOf(target)} is the lexicon of ${nameOf(this.uri)}. Choose another name.`);
    const terms = this.termsUri;
    const isTerms = terms && (await storage.relationTo(this.remote, terms, target)) === 'itself';
    if ((relation || isTerms) && !(await this.remote.call('summary', {})).isEditable) {
      throw new InputError(
        `${nameOf(target)} belongs to ${nameOf(this.uri)}, and another program's index is never rewritten. Choose another name.`,
      );
    }
    return 'other';
  }

  /** Without a choice, the setting or detection decides again. */
  async chooseLayout(choice: IndexChoice | undefined): Promise<void> {
    const { layouts } = this.services;
    // With unsaved edits the choice may not fit the bytes on disk; saving remembers it.
    if (!this.history.isDirty) await layouts.remember(this.uri, choice);
    const next = choice
      ? { choice, origin: 'chosen' as const }
      : { choice: undefined, ...layouts.preferenceFor(this.uri) };
    const earlier = await this.remote.call('preference', {});
    // Another lexicon must be read and watched, which takes a fresh reading of the file.
    const isNewLexicon =
      next.choice?.lexicon !== undefined && next.choice.lexicon !== earlier.choice?.lexicon;
    if (isNewLexicon && !this.history.isDirty && !this.isUntitled)
      await this.inTurn(() => this.reload({ ...earlier, ...next }, 'layout'));
    else await this.changePreference(next);
  }

  async changePreference(change: Preference): Promise<void> {
    await this.remote.call('prefer', { ...(await this.remote.call('preference', {})), ...change });
    this.changed.fire('layout');
  }

  save(options: CallOptions): Promise<void> {
    return this.inTurn(async () => {
      const { storage } = this.services;
      const onDisk = await storage.fingerprint(this.remote, this.uri);
      if (!this.history.isDirty && onDisk !== undefined) return;
      if (onDisk === undefined) await vscode.workspace.fs.createDirectory(folderOf(this.uri));
      else if (onDisk !== this.fingerprint || this.history.isOutdated) await this.confirmOverwrite();
      const noteSaved = this.history.beginSave();
      this.fingerprint = await storage.write(this.remote, this.uri, onDisk, options);
      await this.rememberLayoutFor(this.uri);
      this.setNotice(undefined);
      this.backupFile.drop();
      noteSaved();
    });
  }

  async saveAs(destination: vscode.Uri, options: CallOptions): Promise<void> {
    if (destination.toString() === this.uri.toString()) return this.save(options);
    const wasDirty = this.history.isDirty;
    if ((await this.checkTarget(destination)) === 'itself' && !wasDirty) return;
    const noteSaved = this.history.beginSave();
    await this.services.storage.overwrite(this.remote, destination, options);
    await this.rememberLayoutFor(destination);
    noteSaved();
    // VS Code now takes this document for saved too, so a view that stays on it must show what its file holds.
    if (wasDirty) await this.revert();
  }

  async revert(): Promise<void> {
    this.backupFile.drop();
    if (this.isUntitled) return;
    const readFile = async (): Promise<void> => {
      const { anyway } = await this.remote.call('preference', {});
      await this.reload({ ...this.services.layouts.preferenceFor(this.uri), anyway });
    };
    // VS Code shows no failure of a revert.
    await this.history
      .revert(() => this.inTurn(readFile))
      .catch((error: unknown) => this.setNotice(`The file was not read again. ${messageOf(error)}`));
  }

  backup(destination: vscode.Uri, token: vscode.CancellationToken): Promise<vscode.CustomDocumentBackup> {
    return this.backupFile.replace(destination, async () => {
      const { choice } = await this.remote.call('preference', {});
      await this.services.storage.overwrite(this.remote, destination, { token });
      return { fingerprint: this.fingerprint, choice };
    });
  }

  dispose(): void {
    this.changed.fire('closed');
    for (const part of [this.watcher, this.changed, this.history]) part?.dispose();
    this.remote.close();
  }

  private get termsUri(): vscode.Uri | undefined {
    const chosen = this.services.layouts.terms.get(this.uri);
    return chosen === undefined ? undefined : vscode.Uri.parse(chosen);
  }

  private async read(preference: Preference): Promise<void> {
    const { storage } = this.services;
    const request = {
      revision: this.history.revisionOfFile,
      preference,
      terms: this.termsUri,
      lexicon: lexiconOf(this.uri, preference),
    };
    const before = this.fingerprint;
    const title = `Inflating ${nameOf(this.uri)}`;
    try {
      const load = (options: CallOptions): ReturnType<typeof storage.load> =>
        storage.load(this.remote, this.uri, request, options);
      ({ fingerprint: this.fingerprint, companions: this.companions } = await withProgress(title, load, {
        waitsForReport: true,
      }));
    } catch (error) {
      if (!(error instanceof vscode.CancellationError)) throw error;
      this.declined = await storage.fingerprint(this.remote, this.uri);
      throw new InputError(
        `${title} was cancelled, so what the file now holds is not shown. Open it again to start anew.`,
      );
    }
    this.history.noteRead(this.fingerprint !== before);
    for (const { uri } of this.companions) this.watcher?.watch(uri);
  }

  private async reload(preference: Preference, change: 'bytes' | 'layout' = 'bytes'): Promise<void> {
    await this.read(preference);
    this.ready = Promise.resolve();
    this.setNotice(undefined);
    this.changed.fire(change);
  }

  private async reloadKeepingLayout(): Promise<void> {
    const kept = await this.remote.call('preferenceToKeep', {}).catch(() => undefined);
    await this.reload(kept ?? this.services.layouts.preferenceFor(this.uri));
  }

  private async followDisk(): Promise<void> {
    await Promise.allSettled([this.ready]);
    const onDisk = await this.services.storage.fingerprint(this.remote, this.uri);
    if (onDisk !== undefined && onDisk === this.declined) return;
    if (onDisk === this.fingerprint) {
      this.setNotice(undefined);
      if ((await this.hasChangedCompanion()) && !this.history.isDirty) await this.reloadKeepingLayout();
    } else if (onDisk === undefined) {
      this.setNotice(`The file has been deleted. ${await this.describeDeletion()}`);
    } else if (this.history.isDirty) {
      const notice = 'The file has changed on disk. Your unsaved edits are shown; Revert File reloads it.';
      if (this.notice !== notice) this.changed.fire('conflict');
      this.setNotice(notice);
    } else {
      await this.reloadKeepingLayout();
    }
  }

  private async describeDeletion(): Promise<string> {
    const reloading = 'It reloads as soon as it is written again.';
    if (await this.remote.call('isPaged', {}))
      return `It was too large to keep, so no more of it can be shown. ${reloading}`;
    const summary = await this.remote.call('summary', {}).catch(() => undefined);
    return summary?.isEditable === false &&
      this.companions.some(({ fingerprint }) => fingerprint !== undefined)
      ? 'Its lists are shown as long as the files beside it last. If a server has written the index anew, open that.'
      : `This is what it last held, and Save writes it back. ${reloading}`;
  }

  private async hasChangedCompanion(): Promise<boolean> {
    const { companions } = this;
    const now = await this.fingerprintsOf(companions);
    return now.some((fingerprint, at) => fingerprint !== companions[at].fingerprint);
  }

  private async fingerprintsOf(files: readonly { uri: vscode.Uri }[]): Promise<(string | undefined)[]> {
    const states = await Promise.all(files.map(({ uri }) => this.services.storage.stateOf(this.remote, uri)));
    return states.map(({ fingerprint }) => fingerprint);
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
    if (origin === 'chosen') await this.services.layouts.remember(uri, choice, this.uri);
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
