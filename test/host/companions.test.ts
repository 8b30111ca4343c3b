import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { afterEach, describe, it } from 'mocha';
import * as vscode from 'vscode';
import { activeTab, closeEditors, fileIn, run, sample, waitUntil } from './support';

const bytesOf = (path: string) => readFileSync(sample(path).fsPath);

async function secondNameIn(uri: vscode.Uri): Promise<string | undefined> {
  const target = await fileIn('name.json');
  await run('exportValues', { uri, lists: [1], format: 'json', target });
  return JSON.parse(readFileSync(target.fsPath, 'utf8'))[0].name ?? undefined;
}

describe('companion files', () => {
  afterEach(closeEditors);

  for (const [place, index, terms] of [
    ['beside the index', 'late.idx', 'late.terms'],
    ["in the new folder that PISA's guide names", 'guide/inverted/x.pefopt.idx', 'guide/forward/x.terms'],
  ]) {
    it(`are noticed when they appear ${place}`, async () => {
      const uri = await fileIn(index, bytesOf('pisa/forest.idx'));
      assert.equal(await secondNameIn(uri), undefined);
      await new Promise((wake) => setTimeout(wake, 1000));
      await fileIn(terms, bytesOf('pisa/forest.terms'));
      await waitUntil('the names', async () => (await secondNameIn(uri)) === 'badger');
    });
  }

  it('open tantivy postings that were refused without them', async () => {
    const uri = await fileIn('segment.idx', bytesOf('tantivy/postings.idx'));
    await assert.rejects(run('copyValues', { uri }), /Put segment\.term/);
    await fileIn('segment.term', bytesOf('tantivy/postings.term'));
    await waitUntil('the postings', () => run('copyValues', { uri }).then(Boolean, () => false));
  });

  it('can be chosen, and the choice is remembered', async () => {
    const uri = await fileIn('chosen.pisa', bytesOf('pisa/forest.idx'));
    const other = await fileIn('elsewhere/words.txt', Buffer.from('first\nsecond\n'));
    await assert.rejects(run('chooseTerms', { uri, other: await fileIn('none.txt') }), /no file none\.txt/);
    await run('chooseTerms', { uri, other });
    assert.equal(await secondNameIn(uri), 'second');
    await closeEditors();
    assert.equal(await secondNameIn(uri), 'second');
    await assert.rejects(
      run('exportValues', { uri, lists: [0], format: 'text', target: other }),
      /never rewritten/,
    );
    await assert.rejects(
      run('chooseTerms', { uri: sample('tour.idx'), other }),
      /not named by a separate file/,
    );
  });
});

describe('the view type for any file', () => {
  afterEach(closeEditors);
  const ANY_FILE = 'bitstream.inspector.anyFile';

  it('opens a file of any name on request, and by association', async () => {
    const uri = await fileIn('any.s9', Uint8Array.of(0, 1, 2));
    const viewType = () => (activeTab().input as vscode.TabInputCustom).viewType;
    await vscode.commands.executeCommand('vscode.openWith', uri, ANY_FILE);
    assert.equal(viewType(), ANY_FILE);
    await closeEditors();

    const settings = vscode.workspace.getConfiguration('workbench');
    await settings.update('editorAssociations', { '*.s9': ANY_FILE });
    try {
      await vscode.commands.executeCommand('vscode.open', uri);
      assert.equal(viewType(), ANY_FILE);
    } finally {
      await settings.update('editorAssociations', undefined);
    }
  });
});
