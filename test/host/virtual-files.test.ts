import assert from 'node:assert/strict';
import { readFileSync, readdirSync } from 'node:fs';
import { after, afterEach, before, describe, it } from 'mocha';
import * as vscode from 'vscode';
import { activeTab, closeEditors, run, sample, valuesIn, waitUntil } from './support';

class MemoryFiles implements vscode.FileSystemProvider {
  readonly files = new Map<string, Uint8Array>();
  failsToWrite = false;
  private version = 0;
  private readonly changes = new vscode.EventEmitter<vscode.FileChangeEvent[]>();
  readonly onDidChangeFile = this.changes.event;

  watch = () => new vscode.Disposable(() => undefined);
  readDirectory = () =>
    [...this.files.keys()].map((path): [string, vscode.FileType] => [path.slice(1), vscode.FileType.File]);
  createDirectory = () => undefined;
  delete = () => undefined;
  rename = () => undefined;

  stat(uri: vscode.Uri): vscode.FileStat {
    if (uri.path === '/') return { type: vscode.FileType.Directory, ctime: 0, mtime: 0, size: 0 };
    const size = uri.path === '/huge.idx' ? 2 ** 30 : this.readFile(uri).length;
    return { type: vscode.FileType.File, ctime: 0, mtime: this.version, size };
  }

  readFile(uri: vscode.Uri): Uint8Array {
    const bytes = this.files.get(uri.path);
    if (!bytes) throw vscode.FileSystemError.FileNotFound(uri);
    return bytes;
  }

  async writeFile(uri: vscode.Uri, bytes: Uint8Array): Promise<void> {
    if (this.failsToWrite) throw vscode.FileSystemError.Unavailable('The share is offline.');
    this.files.set(uri.path, bytes);
    this.version++;
    this.changes.fire([{ type: vscode.FileChangeType.Changed, uri }]);
  }
}

describe('a virtual file system', () => {
  const memory = new MemoryFiles();
  let registration: vscode.Disposable;
  before(() => (registration = vscode.workspace.registerFileSystemProvider('memory', memory)));
  after(() => registration.dispose());
  afterEach(closeEditors);

  function put(name: string, samplePath: string): vscode.Uri {
    const uri = vscode.Uri.parse(`memory:/${name}`);
    memory.writeFile(uri, readFileSync(sample(samplePath).fsPath));
    return uri;
  }

  it('holds an index that is a folder, whose files are found by listing it', async () => {
    const folder = vscode.Uri.parse('memory:/');
    await assert.rejects(run('openFolder', { uri: folder }), /not the folder of an index/);
    for (const name of readdirSync(sample('lucene').fsPath)) put(name, `lucene/${name}`);
    const uri = await run('openFolder', { uri: folder });
    assert.equal(String(uri), 'memory:/segments_1');
    assert.equal(await run('copyValues', { uri, lists: [4], part: 'frequencies' }), '300');
    const target = vscode.Uri.parse('memory:/_0.cfe');
    await assert.rejects(run('exportValues', { uri, lists: [0], format: 'text', target }), /never rewritten/);
  });

  it('is read with the files beside the one that is opened', async () => {
    put('forest.terms', 'pisa/forest.terms');
    const target = vscode.Uri.parse('memory:/out.csv');
    await run('exportValues', {
      uri: put('forest.idx', 'pisa/forest.idx'),
      lists: [1],
      format: 'csv',
      target,
    });
    assert.match(new TextDecoder().decode(memory.readFile(target)), /badger/);
  });

  it('keeps the edits through a failed write, and saves them later', async () => {
    const uri = put('a.idx', 'codecs/vbyte.idx');
    const original = memory.readFile(uri);
    await run('reencodeInPlace', { uri, spec: 'gamma' });
    memory.failsToWrite = true;
    await vscode.commands.executeCommand('workbench.action.files.save');
    assert.ok(activeTab().isDirty);
    assert.equal(memory.readFile(uri), original);

    memory.failsToWrite = false;
    await vscode.commands.executeCommand('workbench.action.files.save');
    assert.notDeepEqual(memory.readFile(uri), original);
    assert.deepEqual(valuesIn(memory.readFile(uri)), valuesIn(original));
  });

  it('is followed when a file changes', async () => {
    const uri = put('b.idx', 'codecs/vbyte.idx');
    await run('open', { uri });
    put('b.idx', 'worked-examples.idx');
    await waitUntil('the reload', async () => (await run('copyValues', { uri, to: 2 })) === '3\n7');
  });

  it('refuses a file above the stated limit without reading it', async () => {
    await assert.rejects(run('copyValues', { uri: 'memory:/huge.idx' }), /1\.1 GB.*the limit is 268\.4 MB/);
  });
});
