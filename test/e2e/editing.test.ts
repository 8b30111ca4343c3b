import assert from 'node:assert/strict';
import { chmodSync, existsSync, linkSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Inspector, SAMPLES, cli, decodeWithCli, expectText, pickCodec } from '../support/inspector';
import { useWindow } from '../support/workbench-hooks';
import { waitFor } from '../support/workbench-window';

const SAMPLE = join(SAMPLES, 'codecs/simple9.idx');
const OTHER = readFileSync(join(SAMPLES, 'codecs/gamma.idx'));
/** VS Code backs up a dirty editor about a second after the last edit. */
const BACKUP_DELAY_MS = 3500;

describe('editing loses nothing', () => {
  const window = useWindow();
  const original = readFileSync(SAMPLE);
  let values: number[];
  let files = 0;
  before(() => (values = decodeWithCli(SAMPLE)));

  async function openCopy(): Promise<{ inspector: Inspector; path: string }> {
    const path = window().copyFile(SAMPLE, `list-${files++}.idx`);
    return { inspector: await Inspector.open(window(), path), path };
  }

  async function reencodeInPlace(inspector: Inspector): Promise<void> {
    await inspector.select(8, 15);
    await window().runCommand('Bitstream: Re-encode Selection in Place…');
    await pickCodec(window(), 'elias-fano');
    await expectText(inspector.layout, 'simple9:gaps=diff-1 + elias-fano');
    await inspector.expectDirty(true);
  }

  /** The files in which the extension keeps unsaved bytes. */
  const backups = () =>
    readdirSync(join(window().folder, '../server/data/User/workspaceStorage'), { recursive: true }).filter(
      (name) => /bitstream-inspector.-?\d+$/.test(String(name)),
    );

  const dialog = () => window().page.locator('.monaco-dialog-box');

  it('lists codecs by size, with the change from now, and says why one cannot hold the data', async () => {
    await Inspector.open(window(), window().copyFile(join(SAMPLES, 'worked-examples.idx')));
    await (await Inspector.at(window())).showList('DAC');
    await window().runCommand('Bitstream: Re-encode Selection…');
    await window().page.locator('.quick-input-progress.active').waitFor({ state: 'hidden' });
    await expectText(window().quickPickRows.first(), /[\d.]+ bits\/value · \d+ bytes · (same size|[+−]\d+%)/);
    const sizes = (await window().quickPickRows.locator('.label-description').allTextContents()).map(
      parseFloat,
    );
    assert.ok(sizes.length > 5);
    assert.deepEqual(
      sizes,
      sizes.toSorted((left, right) => left - right),
    );
    await window().quickInput.fill('elias-fano');
    await expectText(window().quickPickRows.first(), /cannot hold these values.*index 3.*sorted/);
    await window().quickInput.press('Escape');
  });

  it('lets the options of a codec be edited', async () => {
    await openCopy();
    await window().runCommand('Bitstream: Re-encode Selection…');
    await window().page.locator('.quick-input-progress.active').waitFor({ state: 'hidden' });
    await window().quickInput.fill('simple16');
    await window().quickPickRows.first().hover();
    await window().quickPickRows.first().getByLabel('Edit the options').click();
    await window().pick('endian');
    await window().pick('big');
    await window().pick('Use simple16:endian=big');
    await expectText((await Inspector.at(window(), 1)).layout, 'simple16:endian=big,gaps=diff-1');
  });

  it('links hover and selection with a copy, and saves the copy under a new name', async () => {
    const { inspector } = await openCopy();
    await inspector.select(8, 15);
    await inspector.field(9).click({ button: 'right' });
    await window().page.getByRole('menuitem', { name: 'Re-encode Selection…' }).click({ delay: 300 });
    await pickCodec(window(), 'vbyte');
    const copy = await Inspector.at(window(), 1);
    await copy.field(2).hover();
    await expectText(inspector.frame.locator('.value.lit'), new RegExp(`^${values[10]}$`));
    await copy.select(0, 2);
    await expectText(inspector.frame.locator('.selection-size'), '#8 to #10');

    const saved = join(window().folder, 'saved.idx');
    await window().runCommand('File: Save');
    await window().chooseFile(saved);
    await waitFor('the saved copy', async () => existsSync(saved));
    assert.deepEqual(decodeWithCli(saved), values.slice(8, 16));
  });

  it('re-encodes a range as its own segment, with undo, redo, a split view and save', async () => {
    const { inspector, path } = await openCopy();
    await reencodeInPlace(inspector);
    await window().runCommand('View: Split Editor');
    const split = await Inspector.at(window(), 1);
    await expectText(split.layout, '+ elias-fano');

    await split.rows.click();
    await window().page.keyboard.press('Control+z');
    for (const view of [inspector, split]) await expectText(view.layout, /^simple9:gaps=diff-1$/);
    await split.expectDirty(false);
    await window().page.keyboard.press('Control+y');
    await expectText(inspector.layout, '+ elias-fano');
    assert.deepEqual(readFileSync(path), original);

    await window().runCommand('File: Save');
    await split.expectDirty(false);
    assert.deepEqual(decodeWithCli(path), values);
    assert.match(cli('explain', path, '--from', '8', '--limit', '1'), /high/);
    assert.deepEqual(
      readdirSync(window().folder).filter((name) => name.endsWith('.tmp')),
      [],
    );
  });

  it('flips a bit, shows the new decode and what changed, and reverts', async () => {
    const { inspector, path } = await openCopy();
    await inspector.field(1).click();
    await window().page.keyboard.press('x');
    await inspector.expectDirty(true);
    await inspector.frame.locator('.value.changed[data-index="1"]').waitFor();
    assert.equal(await inspector.frame.locator('.changed-bit').count(), 1);
    await expectText(inspector.banners, 'checksum');
    await window().runCommand('File: Revert File');
    await inspector.expectDirty(false);
    await inspector.expectValue(1, values[1]);
    assert.deepEqual(readFileSync(path), original);
  });

  it('restores unsaved edits after the window reloads', async () => {
    const { inspector, path } = await openCopy();
    await reencodeInPlace(inspector);
    await window().page.waitForTimeout(BACKUP_DELAY_MS);
    await window().reload();
    const restored = await Inspector.at(window());
    await expectText(restored.layout, '+ elias-fano');
    await restored.expectDirty(true);
    assert.deepEqual(readFileSync(path), original);
    await window().runCommand('File: Save');
    await restored.expectDirty(false);
    assert.notDeepEqual(readFileSync(path), original);
    assert.deepEqual(decodeWithCli(path), values);
  });

  it('keeps restored edits unsaved through an edit and its undo, and leaves no backup behind', async () => {
    const { inspector } = await openCopy();
    await reencodeInPlace(inspector);
    // With an edit and its undo, this backup gets a number that the first one after the reload will not have.
    await inspector.rows.focus();
    for (const key of ['x', 'Control+z']) {
      await window().page.waitForTimeout(BACKUP_DELAY_MS);
      await window().page.keyboard.press(key);
    }
    await window().page.waitForTimeout(BACKUP_DELAY_MS);
    assert.equal(backups().length, 1);
    await window().reload();

    const restored = await Inspector.at(window());
    await restored.field(1).click();
    await window().page.keyboard.press('x');
    await restored.frame.locator('.value.changed[data-index="1"]').waitFor();
    await window().page.keyboard.press('Control+z');
    await restored.expectValue(1, values[1]);
    await window().page.waitForTimeout(BACKUP_DELAY_MS);
    await restored.expectDirty(true);
    await window().runCommand('File: Save');
    await restored.expectDirty(false);
    await waitFor('the backups to be deleted', async () => backups().length === 0);
  });

  it('shows the file again in a split view, once the edits are saved under another name', async () => {
    const { inspector, path } = await openCopy();
    await reencodeInPlace(inspector);
    await window().runCommand('View: Split Editor');
    await Inspector.at(window(), 1);
    await window().runCommand('File: Save As...');
    await window().chooseFile('other-name.idx');
    await expectText(window().activeTab, 'other-name.idx');
    await expectText(inspector.layout, /^simple9:gaps=diff-1$/);
    assert.match(cli('lists', join(window().folder, 'other-name.idx')), /elias-fano/);
    assert.deepEqual(readFileSync(path), original);
  });

  it('says when a save parts a hard link', async () => {
    const { inspector, path } = await openCopy();
    linkSync(path, `${path}.link`);
    await reencodeInPlace(inspector);
    await window().runCommand('File: Save');
    await expectText(window().notifications, 'was a hard link');
    await window().runCommand('Notifications: Clear All Notifications');
  });

  it('asks when the file changes under unsaved edits, and again before overwriting it', async () => {
    const { inspector, path } = await openCopy();
    await reencodeInPlace(inspector);
    window().writeFile(path, OTHER);
    await window().notifications.getByRole('button', { name: 'Keep My Edits' }).click();
    await inspector.expectValue(1, values[1]);
    await window().runCommand('File: Save');
    await expectText(dialog(), 'has changed on disk since it was opened');
    await dialog().getByRole('button', { name: 'Cancel' }).click();
    await expectText(window().notifications, 'was left as it is');
    assert.deepEqual(readFileSync(path), OTHER);

    await window().runCommand('File: Save');
    await dialog().getByRole('button', { name: 'Overwrite' }).click();
    await inspector.expectDirty(false);
    assert.deepEqual(decodeWithCli(path), values);
  });

  it("asks before a redo from before a reload is saved over the other program's bytes", async () => {
    const { inspector, path } = await openCopy();
    await inspector.field(1).click();
    await window().page.keyboard.press('x');
    await inspector.expectDirty(true);
    await window().page.keyboard.press('Control+z');
    await inspector.expectDirty(false);
    window().writeFile(path, OTHER);
    await expectText(inspector.layout, /^gamma/);
    await window().page.keyboard.press('Control+y');
    await expectText(inspector.layout, /^simple9/);
    await window().runCommand('File: Save');
    await dialog().getByRole('button', { name: 'Cancel' }).click();
    await expectText(window().notifications, 'was left as it is');
    await window().runCommand('Notifications: Clear All Notifications');
    assert.deepEqual(readFileSync(path), OTHER);
  });

  it('reloads and drops the edits when told to', async () => {
    const { inspector, path } = await openCopy();
    await reencodeInPlace(inspector);
    window().writeFile(path, OTHER);
    await window().notifications.getByRole('button', { name: 'Reload and Discard My Edits' }).click();
    await expectText(inspector.layout, /^gamma/);
    await inspector.expectDirty(false);
  });

  it('restores a backup whose base file has changed, and leaves that file whole', async () => {
    const { inspector, path } = await openCopy();
    await reencodeInPlace(inspector);
    await window().page.waitForTimeout(BACKUP_DELAY_MS);
    window().page.once('framenavigated', () => window().writeFile(path, OTHER));
    await window().reload();
    const restored = await Inspector.at(window());
    await expectText(restored.banners, 'Your unsaved edits were restored, but the file has changed on disk');
    await expectText(restored.layout, '+ elias-fano');
    assert.deepEqual(readFileSync(path), OTHER);
  });

  it('says so when the file is read-only, and keeps the edits', async () => {
    const { inspector, path } = await openCopy();
    await reencodeInPlace(inspector);
    chmodSync(path, 0o444);
    await window().runCommand('File: Save');
    await expectText(window().notifications, 'the file is read-only');
    await inspector.expectDirty(true);
    assert.deepEqual(readFileSync(path), original);
  });
});
