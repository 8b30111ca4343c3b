import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { postingList } from '../../scripts/samples/invented-lists';
import { Inspector, cli, expectText, git } from '../support/inspector';
import { photographFailures, sharedWorkbench } from '../support/workbench-hooks';
import type { WorkbenchWindow } from '../support/workbench';

const IDS = [...postingList(900, 90, 3)].map(Number);
/** One value is gone, and a later one is changed. */
const EDITED = IDS.filter((_, at) => at !== 300).map((id) => (id === IDS[700] ? IDS[699] : id));

const OTHERS = ['paper.pdf', 'pack.zip', 'firmware.bin'];

describe('diff', () => {
  let window: WorkbenchWindow;

  before(async function () {
    this.timeout(180_000);
    const folder = sharedWorkbench().createFolder();
    const write = (name: string, values: number[], codec: string) => {
      writeFileSync(join(folder, '.values'), values.join('\n'));
      cli('encode', join(folder, '.values'), '--codec', codec, '-o', join(folder, name));
    };
    write('a.idx', IDS, 'simple9');
    write('b.idx', IDS, 'elias-fano');
    write('c.idx', IDS, 'vbyte');
    git(folder, 'init');
    writeFileSync(join(folder, 'book.idx'), '\\indexentry{bits}{12}\n');
    for (const name of OTHERS) writeFileSync(join(folder, name), Uint8Array.of(0, 1, 2));
    git(folder, 'add', '*.idx', ...OTHERS);
    git(folder, 'commit', '-m', 'Start');
    write('c.idx', EDITED, 'vbyte');
    for (const name of OTHERS) writeFileSync(join(folder, name), Uint8Array.of(0, 1, 3));
    writeFileSync(join(folder, 'book.idx'), '\\indexentry{bits}{13}\n');
    window = await sharedWorkbench().openWindow({ folder, settings: { 'git.enabled': true } });
  });
  after(() => window?.close());
  photographFailures(() => window);

  async function fromExplorer(names: string[], item: string): Promise<Inspector> {
    await Inspector.closeAll(window);
    const entry = (name: string) =>
      window.page.locator('.explorer-folders-view').getByRole('treeitem', { name });
    await entry(names[0]).click();
    await Inspector.at(window);
    for (const name of names.slice(1)) await entry(name).click({ modifiers: ['Control'] });
    await entry(names[0]).click({ button: 'right' });
    await window.page.getByRole('menuitem', { name: item }).click({ delay: 300 });
    await expectText(window.activeTab, '↔');
    return Inspector.at(window);
  }

  it('tells the same values in different bits, across codecs', async () => {
    const diff = await fromExplorer(['a.idx', 'b.idx'], 'Diff Bitstreams…');
    await expectText(diff.frame.locator('.toolbar'), 'Same values, different bits');
  });

  it('steps through the differences from the Git version, and scrolls both sides together', async () => {
    const diff = await fromExplorer(['c.idx'], 'Diff Bitstream with Git Version');
    const [left, right] = [0, 1].map((side) => diff.frame.locator('.diff-side').nth(side));
    await expectText(diff.frame.locator('.toolbar'), /Different values.*1 of 2 differences/);
    await expectText(left.locator('.value.changed'), String(IDS[300]));
    await diff.button('Next difference (F7)').click();
    await expectText(left.locator('.value.changed'), String(IDS[700]));
    await expectText(right.locator('.value.changed'), String(IDS[699]));

    await right.locator('.rows').hover();
    for (let turns = 0; turns < 3; turns++) await window.page.mouse.wheel(0, 200);
    await right.locator('.value[data-index="699"]').waitFor({ state: 'detached' });
    await window.page.waitForTimeout(500);
    const index = Number(await right.locator('.value').nth(20).getAttribute('data-index'));
    await right.locator(`.value[data-index="${index}"]`).hover();
    await expectText(left.locator('.value.lit'), new RegExp(`^${EDITED[index]}$`));
    assert.equal(await left.locator('.value.lit').getAttribute('data-index'), String(index + 1));
  });

  it("keeps Git's own diff usable", async () => {
    await Inspector.closeAll(window);
    await window.page.locator('.activitybar').getByRole('tab', { name: 'Source Control' }).click();
    await window.page.locator('.scm-view').getByRole('treeitem', { name: 'c.idx' }).click();
    await expectText(window.activeTab, 'Working Tree');
    await expectText((await Inspector.at(window, 1)).frame.locator('.figures'), '899 values');
    await expectText((await Inspector.at(window, 0)).frame.locator('.figures'), '900 values');

    await Inspector.closeAll(window);
    await window.page.locator('.scm-view').getByRole('treeitem', { name: 'book.idx' }).click();
    await expectText(window.page.locator('.monaco-diff-editor .view-lines'), /\{12\}[^]*\{13\}/);
  });

  it("leaves the diffs of other programs' binary files alone", async () => {
    await window.runCommand('Source Control: Focus on Changes View');
    for (const name of OTHERS) {
      await Inspector.closeAll(window);
      await window.page.locator('.scm-view').getByRole('treeitem', { name }).click();
      await expectText(window.page.locator('.monaco-editor-pane-placeholder'), 'binary');
      assert.equal(await window.page.locator('iframe.webview:visible').count(), 0);
    }
  });
});
