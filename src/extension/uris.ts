import * as vscode from 'vscode';

export function nameOf(uri: vscode.Uri): string {
  return uri.path.slice(uri.path.lastIndexOf('/') + 1);
}

/** The name without its last extension. */
export function stemOf(uri: vscode.Uri): string {
  return nameOf(uri).replace(/(?<=.)\.[^.]*$/, '');
}

export function folderOf(uri: vscode.Uri): vscode.Uri {
  return vscode.Uri.joinPath(uri, '..');
}

export function beside(uri: vscode.Uri, path: string): vscode.Uri {
  return vscode.Uri.joinPath(folderOf(uri), path);
}

/** The path that leads from the folder of `uri` to `target`. There is none between file systems or drives. */
export function pathFrom(uri: vscode.Uri, target: vscode.Uri): string | undefined {
  const stepsOf = ({ path }: vscode.Uri): string[] =>
    path
      .replace(/^\/[A-Z]:/, (drive) => drive.toLowerCase())
      .split('/')
      .filter(Boolean);
  const [from, to] = [stepsOf(folderOf(uri)), stepsOf(target)];
  let shared = 0;
  while (shared < from.length && from[shared] === to[shared]) shared++;
  const isOtherDrive = shared === 0 && /^[a-z]:$/.test(to[0]);
  if (uri.scheme !== target.scheme || uri.authority !== target.authority || isOtherDrive) return undefined;
  return [...from.slice(shared).map(() => '..'), ...to.slice(shared)].join('/');
}

/** Where a dialog should offer to put a file: beside `uri` where that can be written, else in the workspace. */
export function suggestUri(uri: vscode.Uri | undefined, name: string): vscode.Uri | undefined {
  const isWritable = uri && uri.scheme !== 'untitled' && vscode.workspace.fs.isWritableFileSystem(uri.scheme);
  const folder = isWritable ? folderOf(uri) : vscode.workspace.workspaceFolders?.[0]?.uri;
  return folder && vscode.Uri.joinPath(folder, name);
}
