// A tiny extension that only `npm start` loads. A file named on VS Code's command line can open before the
// inspector is registered, and then lands in the text editor; this opens the tour once start-up is over.
import * as vscode from 'vscode';

export async function activate(): Promise<void> {
  const samples = vscode.workspace.workspaceFolders?.[0];
  if (!samples) return;
  const tour = vscode.Uri.joinPath(samples.uri, 'tour.idx');
  await vscode.commands.executeCommand('vscode.openWith', tour, 'bitstream.inspector');
}
