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

/** Where a dialog should offer to put a file: beside `uri` where that can be written, else in the workspace. */
export function suggestUri(uri: vscode.Uri | undefined, name: string): vscode.Uri | undefined {
  const isWritable = uri && uri.scheme !== 'untitled' && vscode.workspace.fs.isWritableFileSystem(uri.scheme);
  const folder = isWritable ? folderOf(uri) : vscode.workspace.workspaceFolders?.[0]?.uri;
  return folder && vscode.Uri.joinPath(folder, name);
}
