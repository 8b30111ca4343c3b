import * as vscode from 'vscode';
import { folderOf, nameOf } from './uris';

/** An encoder empties a file and then writes it, and only the end of that is worth a reload. */
const QUIET_MS = 120;
const POLL_MS = 2000;

/** Calls back once a file, or one of its companions, has settled after being changed, created or deleted. */
export class FileWatcher implements vscode.Disposable {
  private readonly watchers = new Map<string, vscode.Disposable>();
  private quietTimer: ReturnType<typeof setTimeout> | undefined = undefined;
  private readonly pollTimer: ReturnType<typeof setInterval> | undefined = undefined;
  private isDisposed = false;
  private readonly focusListener = vscode.window.onDidChangeWindowState(
    ({ focused }) => focused && this.onEvent(),
  );

  /**
   * VS Code's watchers miss changes behind a link, on a network drive, and in a folder that is deleted or
   * made anew. So where it is cheap, `poll` is asked now and then for a text that changes with the files.
   */
  constructor(
    uri: vscode.Uri,
    private readonly onSettled: () => void,
    poll?: () => Promise<string>,
  ) {
    this.watch(uri);
    if (!poll) return;
    let last = poll();
    const compare = async (): Promise<void> => {
      const [before, now] = await Promise.all([last, (last = poll())]);
      if (before !== now) this.onEvent();
    };
    this.pollTimer = setInterval(() => void compare(), POLL_MS);
  }

  /** The file need not exist yet. */
  watch(uri: vscode.Uri): void {
    if (this.isDisposed || this.watchers.has(uri.toString())) return;
    // A name may hold characters that a glob would take as its own.
    const glob = nameOf(uri).replace(/[*?[\]{}]/g, '?');
    const watcher = vscode.workspace.createFileSystemWatcher(new vscode.RelativePattern(folderOf(uri), glob));
    for (const listen of [watcher.onDidChange, watcher.onDidCreate, watcher.onDidDelete])
      listen(() => this.onEvent());
    this.watchers.set(uri.toString(), watcher);
  }

  dispose(): void {
    this.isDisposed = true;
    clearTimeout(this.quietTimer);
    clearInterval(this.pollTimer);
    for (const part of [this.focusListener, ...this.watchers.values()]) part.dispose();
  }

  private onEvent(): void {
    clearTimeout(this.quietTimer);
    if (!this.isDisposed) this.quietTimer = setTimeout(this.onSettled, QUIET_MS);
  }
}
