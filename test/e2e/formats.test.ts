import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { cpSync, mkdirSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { containerOf } from '../../scripts/samples/container-of';
import { postingList } from '../../scripts/samples/invented-lists';
import { readBytes } from '../../src/core/bits/source';
import { IntList } from '../../src/core/int-list';
import { gzippedLongCiff } from '../support/ciff-writer';
import { encode } from '../support/codec-checks';
import { Inspector, SAMPLES, decodeWithCli, expectText, git, pickCodec } from '../support/inspector';
import { testDataOrSkip } from '../support/testdata';
import { useWindow } from '../support/workbench-hooks';

describe('files that people have', () => {
  const window = useWindow({ settings: { 'bitstream.layouts': { 'team/*.roaring': 'gamma:unary=ones' } } });
  before(() => cpSync(SAMPLES, window().folder, { recursive: true }));
  const numbers = [...postingList(500, 300, 1)].map((id) => Number(id) % 1000);

  it('opens a PISA index with its terms, ids and frequencies, and offers no edit', async () => {
    const path = join(window().folder, 'pisa/forest.idx');
    const name = readFileSync(join(window().folder, 'pisa/forest.terms'), 'utf8').split('\n')[1];
    const inspector = await Inspector.open(window(), path);
    await inspector.showList(name);
    await inspector.goTo('#2');
    await inspector.expectValue(2, decodeWithCli(path, '--list', '1')[2]);
    await inspector.button('Frequencies').click();
    await inspector.goTo('#2');
    await inspector.expectValue(2, decodeWithCli(path, '--list', '1', '--freqs')[2]);
    await window().page.keyboard.press('x');
    await expectText(window().notifications, 'is never rewritten');
  });

  it('lets the names of the lists be chosen, and doubts a file with too few', async () => {
    const inspector = await Inspector.open(
      window(),
      window().copyFile(join(SAMPLES, 'pisa/forest.idx'), 'bare.idx'),
    );
    window().writeFile('two.txt', 'alpha\nbeta\n');
    await inspector.button('Choose a file of names…').click();
    await window().chooseFile('two.txt');
    await expectText(inspector.frame.getByRole('option').nth(1), 'beta');
    await expectText(inspector.banners, 'two.txt does not have one name for each list');
    await inspector.button('Names: two.txt').click();
    await window().pick('Forget the chosen file');
    await expectText(inspector.frame.getByRole('option').nth(1), 'list 1');
  });

  it('shows the progress of inflating a large gzipped CIFF file, and can cancel it', async () => {
    // Its members again and again: some gigabytes, which take long enough to press a button.
    window().writeFile('long.ciff.gz', Buffer.concat(Array(40).fill(gzippedLongCiff().bytes)));
    await Inspector.closeAll(window());
    await window().openFile('long.ciff.gz');
    await expectText(window().notifications, 'Inflating long.ciff.gz');
    await window().notifications.getByRole('button', { name: 'Cancel' }).click();
    await expectText((await Inspector.at(window())).frame.getByRole('alert'), 'was cancelled');
  });

  it('opens an index that PISA itself wrote', async function () {
    const folder = testDataOrSkip(this, 'indexes/pisa');
    window().copyFile(join(folder, 'sample.terms'));
    const inspector = await Inspector.open(window(), window().copyFile(join(folder, 'sample.pefopt.idx')));
    await inspector.showList('austral');
    await inspector.goTo('=8419');
    await inspector.expectValue(1, 8419);
    await expectText(inspector.layout, 'pefopt');
  });

  it('opens tantivy postings with the terms from the file beside them', async () => {
    const [, termInHex, ids] = readFileSync(join(__dirname, '../fixtures/tantivy/frequencies.tsv'), 'utf8')
      .split('\n')[11]
      .split('\t');
    window().copyFile(join(__dirname, '../fixtures/tantivy/frequencies.term'));
    const inspector = await Inspector.open(
      window(),
      window().copyFile(join(__dirname, '../fixtures/tantivy/frequencies.idx')),
    );
    await inspector.showList(Buffer.from(termInHex, 'hex').toString());
    await inspector.goTo('#0');
    await inspector.expectValue(0, ids.split(',')[0]);
    await expectText(inspector.layout, 'tantivy');
  });

  it('guesses the layout of a raw stream, shows the evidence, and remembers a change', async () => {
    window().writeFile('out.bin', encode('simple16:endian=big', numbers));
    let inspector = await Inspector.open(window(), 'out.bin');
    await expectText(inspector.banners, /A guess.*simple16:endian=big/);
    await inspector.expectValue(1, numbers[1]);
    await inspector.button('See the evidence and the runners-up').click();
    await expectText(inspector.pane.locator('.candidate').first(), 'Decodes to the last byte');
    await inspector.frame.getByLabel('gaps').selectOption('diff');
    await inspector.expectValue(1, numbers[0] + numbers[1]);

    inspector = await Inspector.open(window(), 'out.bin');
    await expectText(inspector.layout, 'simple16:endian=big,gaps=diff');
    assert.equal(await inspector.banners.textContent(), '');
  });

  it('is offered under Open With for its own formats, and takes the layout from the setting', async () => {
    window().writeFile('team/a.roaring', encode('gamma:unary=ones', [9, 2, 31, 33]));
    await Inspector.closeAll(window());
    await window().openFile('team/a.roaring');
    await window().activeTab.click({ button: 'right' });
    await window().page.getByRole('menuitem', { name: 'Reopen Editor With...' }).click({ delay: 300 });
    await window().pick('Bitstream Inspector');
    const inspector = await Inspector.at(window());
    await expectText(inspector.layout, 'gamma:unary=ones');
    await inspector.expectValue(3, 33);
    await inspector.field(3).click();
    await window().runCommand('Bitstream: Flip Bit');
    await inspector.expectDirty(true);
  });

  it('shows plain bits when nothing is convincing', async () => {
    const noise = Buffer.concat(
      Array.from({ length: 128 }, (_, at) => createHash('sha256').update(String(at)).digest()),
    );
    window().writeFile('noise.idx', noise);
    const inspector = await Inspector.open(window(), 'noise.idx');
    await expectText(inspector.banners, 'No layout is convincing');
    await inspector.expectValue(5, noise[5]);
  });

  it('names a Git pack index, and inspects its bits only when asked', async () => {
    const repository = join(window().folder, 'repository');
    mkdirSync(repository);
    git(repository, 'init');
    git(repository, 'commit', '--allow-empty', '-m', 'Start');
    git(repository, 'repack', '-a');
    const packs = join(repository, '.git/objects/pack');
    const index = readdirSync(packs).find((name) => name.endsWith('.idx')) ?? '';
    const inspector = await Inspector.open(window(), window().copyFile(join(packs, index), 'pack.idx'));
    await expectText(inspector.frame.locator('h1'), 'pack.idx is a Git pack index');
    assert.equal(await inspector.frame.locator('[data-role]').count(), 0);
    await inspector.button('Inspect the Bits Anyway').click();
    await expectText(inspector.frame.locator('.hex').first(), 'ff 74 4f 63');
  });

  it('hands a text .idx to the text editor in one click', async () => {
    window().writeFile('book.idx', '\\indexentry{bits}{12}\n');
    const inspector = await Inspector.open(window(), 'book.idx');
    await inspector.button('Open in the Text Editor').click();
    await expectText(window().page.locator('.editor-instance .view-lines'), 'indexentry{bits}');
  });

  it('shows a list name as text, whatever it holds', async () => {
    const name = '<img src=x onerror="document.title=1"><b>$(bug)</b>';
    const source = containerOf([{ name, spec: 'vbyte', values: IntList.from([1, 2]) }]);
    window().writeFile('names.idx', readBytes(source, 0, source.length));
    const inspector = await Inspector.open(window(), 'names.idx');
    await expectText(inspector.frame.getByRole('option'), name);
    assert.equal(await inspector.frame.locator('.list-pane :is(img, b)').count(), 0);
  });

  it('encodes numbers from a text editor, asking which column is meant', async () => {
    await Inspector.closeAll(window());
    window().writeFile('ids.csv', 'doc,tf\r\n3,1\r\n7,2\r\n1100,1\r\n');
    await window().openFile('ids.csv');
    await window().runCommand('Select All');
    await window().runCommand('Bitstream: Encode Selected Numbers…');
    await window().pick('doc');
    await pickCodec(window(), 'gamma');
    await (await Inspector.at(window())).expectValue(2, 1100);
  });

  it('decodes bytes from the clipboard, and names the place of a mistake in them', async () => {
    await Inspector.closeAll(window());
    const paste = async (text: string) => {
      await window().page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
      await window().runCommand('Bitstream: Decode Selected Bytes…');
    };
    await paste('0xb8, 0x06,\n0x05, 0x1zz');
    await expectText(window().notifications, /The clipboard cannot be read\. Line 2, column \d/);
    await paste('0xb8, 0x06, 0x05, 0xb1, 0x8c, 0x0d');
    const inspector = await Inspector.at(window());
    await inspector.frame.getByLabel('codec').selectOption('vbyte');
    await inspector.expectValue(2, 214577);
  });
});
