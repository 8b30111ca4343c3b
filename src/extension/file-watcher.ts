import * as vscode from 'vscode';
import { folderOf, nameOf } from './uris';

/** An encoder empties a file and then writes it, and only the end of that is worth a reload. */
const QUIET_MS = 120;

/** Calls back once a file, or one of its companions, has settled after being changed, created or deleted. */
export class FileWatcher implements vscode.Disposable {
  private readonly watchers = new Map<string, vscode.Disposable>();
  private timer: ReturnType<typeof setTimeout> | undefined = undefined;
  private isDisposed = false;
  // Watchers miss some changes, such as those behind a link or on a network drive.
  private readonly focusListener = vscode.window.onDidChangeWindowState(
    ({ focused }) => focused && this.onEvent(),
  );

  constructor(
    private readonly uri: vscode.Uri,
    private readonly onSettled: () => void,
  ) {
    this.watch(uri);
  }

  /** Adds files that need not exist yet, in folders that need not either. */
  addCompanions(uris: readonly vscode.Uri[]): void {
    for (const uri of uris) {
      this.watch(uri);
      if (folderOf(uri).path !== folderOf(this.uri).path) this.watch(folderOf(uri));
    }
  }

  dispose(): void {
    this.isDisposed = true;
    clearTimeout(this.timer);
    for (const part of [this.focusListener, ...this.watchers.values()]) part.dispose();
  }

  private watch(uri: vscode.Uri): void {
    if (this.isDisposed || this.watchers.has(uri.toString())) return;
    // A name may hold characters that a glob would take as its own.
    const glob = nameOf(uri).replace(/[*?[\]{}]/g, '?');
    const watcher = vscode.workspace.createFileSystemWatcher(new vscode.RelativePattern(folderOf(uri), glob));
    for (const listen of [watcher.onDidChange, watcher.onDidCreate, watcher.onDidDelete])
      listen(() => this.onEvent());
    this.watchers.set(uri.toString(), watcher);
    // A companion may have appeared since it was looked for.
    if (uri !== this.uri) this.onEvent();
  }

  private onEvent(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(this.onSettled, QUIET_MS);
  }
}
