import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { memorySource } from '../../src/core/bits/source';
import { decodeStream } from '../../src/core/decode/stream';
import { openContainer } from '../../src/core/formats/open';

export function extension(): vscode.Extension<unknown> {
  return vscode.extensions.getExtension('bitstream-inspector.bitstream-inspector')!;
}

export function sample(path: string): vscode.Uri {
  return vscode.Uri.joinPath(extension().extensionUri, 'samples', path);
}

/** A place in the workspace, with content if any is given. */
export async function fileIn(name: string, content?: Uint8Array): Promise<vscode.Uri> {
  const uri = vscode.Uri.joinPath(vscode.workspace.workspaceFolders![0].uri, name);
  if (content) await vscode.workspace.fs.writeFile(uri, content);
  return uri;
}

export async function run<Result = unknown>(command: string, args: object): Promise<Result> {
  return vscode.commands.executeCommand<Result>(`bitstream.${command}`, args);
}

export function activeTab(): vscode.Tab {
  return vscode.window.tabGroups.activeTabGroup.activeTab!;
}

export async function waitUntil(what: string, holds: () => boolean | Promise<boolean>): Promise<void> {
  for (const deadline = Date.now() + 20_000; !(await holds());) {
    assert.ok(Date.now() < deadline, `timed out waiting for ${what}`);
    await new Promise((wake) => setTimeout(wake, 50));
  }
}

export async function closeEditors(): Promise<void> {
  const openTabs = () => vscode.window.tabGroups.all.flatMap(({ tabs }) => tabs).length;
  await waitUntil('the editors to close', async () => {
    await vscode.commands.executeCommand('workbench.action.revertAndCloseActiveEditor');
    return openTabs() === 0;
  });
}

/** The first list of a container. */
export function valuesIn(bytes: Uint8Array): unknown[] {
  const file = openContainer({ source: memorySource(bytes), name: '', sibling: () => undefined })!;
  const { values, diagnostics } = decodeStream(file.streamOf(0, 'values'));
  assert.deepEqual(diagnostics, []);
  return [...values];
}
