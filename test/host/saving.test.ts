import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { afterEach, describe, it } from 'mocha';
import * as vscode from 'vscode';
import { Storage, diskSchemesOf } from '../../src/extension/storage';
import type { RemoteDocument } from '../../src/extension/worker-client';
import { activeTab, closeEditors, fileIn, run, sample, waitUntil } from './support';

const workbench = (command: string) => vscode.commands.executeCommand(command);

async function openBytes(name: string): Promise<vscode.Uri> {
  return run('open', { uri: await fileIn(name, Uint8Array.of(1, 2, 3)), spec: 'vbyte' });
}

describe('saving', () => {
  afterEach(closeEditors);

  it('writes back a file that was deleted, though nothing was edited', async () => {
    const uri = await openBytes('deleted.bin');
    fs.rmSync(uri.fsPath);
    await workbench('workbench.action.files.save');
    assert.deepEqual([...fs.readFileSync(uri.fsPath)], [1, 2, 3]);
  });

  it('follows a file whose folder is deleted and made anew, and can write both back', async () => {
    const uri = await openBytes('build/out/list.bin');
    const build = (await fileIn('build')).fsPath;
    fs.rmSync(build, { recursive: true });
    await workbench('workbench.action.files.save');
    assert.deepEqual([...fs.readFileSync(uri.fsPath)], [1, 2, 3]);
    fs.rmSync(build, { recursive: true });
    await new Promise((wake) => setTimeout(wake, 1000));
    fs.mkdirSync(`${build}/out`, { recursive: true });
    fs.writeFileSync(uri.fsPath, Uint8Array.of(9));
    await waitUntil('the reload', async () => (await run('copyValues', { uri })) === '9');
  });

  it('drops the edits on Revert even where the file is gone, and follows the file once it is back', async () => {
    const uri = await openBytes('reverted.bin');
    await run('flipBit', { uri, byte: 0, bit: 2 });
    fs.rmSync(uri.fsPath);
    await waitUntil('the edit', () => activeTab().isDirty);
    await workbench('workbench.action.files.revert');
    await waitUntil('the saved bytes', async () => (await run('copyValues', { uri })) === '1\n2\n3');
    fs.writeFileSync(uri.fsPath, Uint8Array.of(9));
    await waitUntil('the reload', async () => (await run('copyValues', { uri })) === '9');
  });

  it('shows an edit as unsaved where it follows a save and an undo', async () => {
    const uri = await openBytes('branched.bin');
    await run('flipBit', { uri, byte: 0, bit: 2 });
    await workbench('workbench.action.files.save');
    await workbench('undo');
    await waitUntil('the undo', async () => (await run('copyValues', { uri })) === '1\n2\n3');
    await run('flipBit', { uri, byte: 1, bit: 2 });
    // A call through the workbench, which has then heard of the edit.
    await vscode.commands.getCommands();
    await waitUntil('the tab to be dirty', () => activeTab().isDirty);
    await workbench('workbench.action.files.saveFiles');
    assert.deepEqual([...fs.readFileSync(uri.fsPath)], [1, 6, 3]);
  });

  it("never writes over another program's index or its companions, by whatever name", async () => {
    const original = ['idx', 'terms'].map((end) => fs.readFileSync(sample(`pisa/forest.${end}`).fsPath));
    const [uri, terms] = [
      await fileIn('guarded.idx', original[0]),
      await fileIn('guarded.terms', original[1]),
    ];
    const [link, hardLink] = [await fileIn('link.idx'), await fileIn('hard.idx')];
    fs.symlinkSync(uri.fsPath, link.fsPath);
    fs.linkSync(uri.fsPath, hardLink.fsPath);
    const exported = (from: vscode.Uri, target: vscode.Uri) =>
      run('exportValues', { uri: from, lists: [0], format: 'text', target });
    for (const target of [link, hardLink])
      await assert.rejects(exported(uri, target), /is the file being read/);
    await assert.rejects(exported(link, uri), /is the file being read/);
    for (const from of [uri, link]) await assert.rejects(exported(from, terms), /never rewritten/);
    assert.deepEqual(
      [uri, terms].map(({ fsPath }) => fs.readFileSync(fsPath)),
      original,
    );
  });

  it('refuses a pipe, and keeps the other inspectors working', async () => {
    const uri = await openBytes('beside-pipe.bin');
    const pipe = await fileIn('pipe.idx');
    execFileSync('mkfifo', [pipe.fsPath]);
    await assert.rejects(run('open', { uri: pipe }), /it is a pipe/);
    await assert.rejects(run('checkExpected', { uri, other: pipe }), /not a regular file/);
    assert.equal(await run('copyValues', { uri }), '1\n2\n3');
  });

  it('streams a backup to the disk in a desktop window with no folder, and not from a remote one', async () => {
    const destination = vscode.Uri.parse('vscode-userdata:/data/globalStorage/backup1');
    const callsFrom = async (remoteName: string | undefined) => {
      const calls: unknown[] = [];
      const call = async (method: string, { path }: { path?: string }) => {
        calls.push([method, path]);
        if (method === 'readAll') throw new Error('Too large to be written whole.');
        return { warnings: [] };
      };
      const storage = new Storage(diskSchemesOf({ remoteName }));
      await Promise.allSettled([
        storage.write({ call } as unknown as RemoteDocument, destination, undefined),
      ]);
      return calls;
    };
    assert.deepEqual(await callsFrom(undefined), [['writeToDisk', vscode.Uri.file(destination.path).fsPath]]);
    assert.deepEqual(await callsFrom('ssh-remote'), [['readAll', undefined]]);
  });
});
