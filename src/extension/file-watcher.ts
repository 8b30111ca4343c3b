import * as vscode from 'vscode';
import { folderOf, nameOf } from './uris';

/** An encoder empties a file and then writes it, and only the end of that is worth a reload. */
const QUIET_MS = 120;

/** Calls back once a file has settled after being changed, created or deleted. */
export function watchFile(uri: vscode.Uri, onSettled: () => void): vscode.Disposable {
  // A name may hold characters that a glob would take as its own.
  const glob = nameOf(uri).replace(/[*?[\]{}]/g, '?');
  const watcher = vscode.workspace.createFileSystemWatcher(new vscode.RelativePattern(folderOf(uri), glob));
  let timer: ReturnType<typeof setTimeout> | undefined;
  const onEvent = (): void => {
    clearTimeout(timer);
    timer = setTimeout(onSettled, QUIET_MS);
  };
  return vscode.Disposable.from(
    watcher,
    watcher.onDidChange(onEvent),
    watcher.onDidCreate(onEvent),
    watcher.onDidDelete(onEvent),
    // Watchers miss some changes, such as those behind a link or on a network drive.
    vscode.window.onDidChangeWindowState(({ focused }) => focused && onEvent()),
    { dispose: () => clearTimeout(timer) },
  );
}
