import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { afterEach, describe, it } from 'mocha';
import * as vscode from 'vscode';
import { activeTab, closeEditors, extension, fileIn, run, sample, valuesIn, waitUntil } from './support';

const SORTED = [3, 4, 7, 13, 14, 15, 21, 25, 36, 38, 54, 62];

describe('commands with arguments', () => {
  afterEach(closeEditors);
  const examples = { uri: sample('worked-examples.idx'), lists: [12] };

  it('registers every command that the manifest declares, and no other', async () => {
    await extension().activate();
    const declared = extension().packageJSON.contributes.commands.map(
      ({ command }: { command: string }) => command,
    );
    const registered = (await vscode.commands.getCommands()).filter((id) => id.startsWith('bitstream.'));
    assert.deepEqual(registered.sort(), declared.sort());
  });

  it('opens an .idx in the inspector by default, and any file on request', async () => {
    await vscode.commands.executeCommand('vscode.open', sample('tour.idx'));
    assert.equal((activeTab().input as vscode.TabInputCustom).viewType, 'bitstream.inspector');
    await vscode.commands.executeCommand('vscode.open', sample('faulty/ids.txt'));
    assert.ok(activeTab().input instanceof vscode.TabInputText);
    const uri = await run('open', {
      uri: await fileIn('stream.out', Uint8Array.of(9, 0xb8, 0x06, 5)),
      spec: 'leb128',
      offset: 1,
    });
    assert.equal(await run('copyValues', { uri }), '824\n5');
  });

  it('re-encodes to the clipboard in each notation', async () => {
    const texts = {
      hex: '03 04 07',
      bits: '00000011 00000100 00000111',
      base64: 'AwQH',
      c: '0x03, 0x04, 0x07',
      rust: '0x03, 0x04, 0x07',
      python: '\\x03\\x04\\x07',
    };
    for (const [destination, text] of Object.entries(texts)) {
      const copied = await run<string>('reencode', {
        ...examples,
        from: 0,
        to: 3,
        spec: 'vbyte',
        destination,
      });
      assert.ok(copied.includes(text), `${destination} gave ${copied}`);
    }
  });

  it('re-encodes beside the original as an unsaved container', async () => {
    const uri = await run<vscode.Uri>('reencode', { ...examples, from: 2, to: 6, spec: 'simple9' });
    assert.equal(uri.scheme, 'untitled');
    await waitUntil('the copy to be dirty', () => activeTab().isDirty);
    assert.equal(vscode.window.tabGroups.all.length, 2);
    assert.equal(await run('copyValues', { uri }), SORTED.slice(2, 6).join('\n'));
  });

  it('writes chosen lists to a container, with their names and frequencies', async () => {
    const [target, original, copy] = await Promise.all(
      ['chosen.idx', 'original.json', 'copy.json'].map((name) => fileIn(name)),
    );
    const pisa = { uri: sample('pisa/forest.idx'), lists: [1, 3] };
    await run('reencode', { ...pisa, spec: 'pef', destination: 'container', target });
    await run('exportValues', { ...pisa, format: 'json', target: original });
    await run('exportValues', { uri: target, isWholeFile: true, format: 'json', target: copy });
    const [before, after] = [original, copy].map(({ fsPath }) =>
      JSON.parse(readFileSync(fsPath, 'utf8')).map((list: object) => ({ ...list, index: 0 })),
    );
    assert.deepEqual(after, before);
    assert.deepEqual(
      after.map(({ name, frequencies }: { name: string; frequencies: number[] }) => [
        name,
        frequencies.length,
      ]),
      [
        ['badger', 3],
        ['fern', 345],
      ],
    );
  });

  it('writes a raw file, and remembers its layout and count', async () => {
    const target = await fileIn('raw.bin');
    await run('reencode', { ...examples, spec: 'streamvbyte:gaps=diff', destination: 'raw', target });
    assert.equal(readFileSync(target.fsPath).length, 15);
    assert.equal(await run('copyValues', { uri: target }), SORTED.join('\n'));
  });

  it('re-encodes a raw stream in place as a whole, keeping the bytes before it', async () => {
    const uri = await run<vscode.Uri>('open', {
      uri: await fileIn('whole.bin', Uint8Array.of(0xee, 8, 6, 3)),
      spec: 'vbyte',
      offset: 1,
    });
    await assert.rejects(run('reencodeInPlace', { uri, from: 0, to: 1, spec: 'gamma' }), /as a whole/);
    await run('reencodeInPlace', { uri, spec: 'gamma' });
    await vscode.commands.executeCommand('workbench.action.files.save');
    assert.deepEqual([...readFileSync(uri.fsPath)], [0xee, 0b0001000_0, 0b0110_011_0]);
    await closeEditors();
    assert.equal(await run('copyValues', { uri }), '8\n6\n3');
  });

  it('re-encodes a whole container in place, and undoes past a save', async () => {
    const original = readFileSync(sample('codecs/vbyte.idx').fsPath);
    const uri = await fileIn('undone.idx', original);
    await run('reencodeInPlace', { uri, isWholeFile: true, spec: 'bic' });
    await vscode.commands.executeCommand('workbench.action.files.save');
    assert.ok(readFileSync(uri.fsPath).length < original.length);
    assert.deepEqual(valuesIn(readFileSync(uri.fsPath)), valuesIn(original));
    await vscode.commands.executeCommand('undo');
    await waitUntil('the undo', () => activeTab().isDirty);
    await vscode.commands.executeCommand('workbench.action.files.save');
    assert.deepEqual(readFileSync(uri.fsPath), original);
  });

  it('encodes numbers and decodes bytes from the selection of a text editor', async () => {
    const editor = await vscode.window.showTextDocument(
      await vscode.workspace.openTextDocument({ content: 'int a[] = {-5, 0x10, 7};\nb8 06 05' }),
    );
    editor.selection = new vscode.Selection(0, 10, 0, 23);
    assert.equal(
      await run('copyValues', { uri: await run('encodeSelection', { spec: 'vbyte:zigzag=on' }) }),
      '-5\n16\n7',
    );
    (await vscode.window.showTextDocument(editor.document, editor.viewColumn)).selection =
      new vscode.Selection(1, 0, 1, 8);
    assert.equal(
      await run('copyValues', { uri: await run('decodeSelection', { spec: 'leb128' }) }),
      '824\n5',
    );
    const bits = await run('decodeSelection', { text: '1110001.100.111101111', spec: 'gamma:unary=ones' });
    assert.equal(await run('copyValues', { uri: bits }), '9\n2\n31');
  });

  it('finds the layout that gives the expected values', async () => {
    const uri = await run('open', {
      uri: await fileIn('wrong.bin', Uint8Array.of(0x10, 0x66, 0x0e, 0xce)),
      spec: 'simple9',
    });
    const { cause } = await run<{ cause: { fix: { spec: string } } }>('checkExpected', {
      uri,
      text: '8 6 3 59 7',
    });
    await run('open', { uri, ...cause.fix });
    assert.equal(await run('copyValues', { uri }), '8\n6\n3\n59\n7');
  });

  it('gives a caller the reason for a refusal', async () => {
    await assert.rejects(run('reencode', { ...examples, spec: 'simple10' }), /no codec "simple10"/);
    await assert.rejects(run('reencode', { ...examples, lists: [18], spec: 'elias-fano' }), /index 3/);
    await assert.rejects(run('reencode', { ...examples, from: -1 }), /argument from/);
    await assert.rejects(run('flipBit', { uri: sample('pisa/forest.idx'), byte: 100 }), /never rewritten/);
    await assert.rejects(
      run('reencode', { ...examples, spec: 'vbyte', destination: 'raw', target: examples.uri }),
      /is the file being read/,
    );
  });
});
