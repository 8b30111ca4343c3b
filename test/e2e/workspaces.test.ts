import assert from 'node:assert/strict';
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PROJECT_ROOT } from '../../scripts/run';
import { Inspector, SAMPLES, decodeWithCli, expectText, pickCodec } from '../support/inspector';
import { Workbench, type WorkbenchWindow } from '../support/workbench';
import { photographFailures, sharedWorkbench, useWindow } from '../support/workbench-hooks';

describe('an untrusted workspace', () => {
  const window = useWindow({ workspaceTrust: true });

  it('opens files in Restricted Mode, and does not start before it is needed', async () => {
    await expectText(window().page.locator('.statusbar'), 'Restricted Mode');
    await window().runCommand('Developer: Show Running Extensions');
    const running = window().page.locator('.runtime-extensions-editor');
    await running.waitFor();
    assert.doesNotMatch((await running.textContent()) ?? '', /Bitstream/);
    await window().page.keyboard.press('Escape');
    await running.waitFor({ state: 'hidden' });
    const inspector = await Inspector.open(window(), window().copyFile(join(SAMPLES, 'tour.idx')));
    await inspector.expectValue(2, decodeWithCli(join(SAMPLES, 'tour.idx'))[2]);
    await window().runCommand('Developer: Show Running Extensions');
    await expectText(running, 'Bitstream');
  });
});

/** A workbench of its own, with the built extension as `change` leaves its manifest. */
function useWorkbench(
  change: (manifest: Record<string, unknown>) => void,
  others: string[] = [],
): () => WorkbenchWindow {
  let workbench: Workbench;
  let window: WorkbenchWindow;
  before(async function () {
    this.timeout(180_000);
    const extension = join(sharedWorkbench().createFolder(), 'bitstream');
    mkdirSync(extension);
    cpSync(join(PROJECT_ROOT, 'dist'), join(extension, 'dist'), { recursive: true });
    const manifest = JSON.parse(readFileSync(join(PROJECT_ROOT, 'package.json'), 'utf8'));
    change(manifest);
    writeFileSync(join(extension, 'package.json'), JSON.stringify(manifest));
    workbench = await Workbench.start({ extensionFolders: [extension, ...others] });
    window = await workbench.openWindow();
  });
  after(() => workbench?.stop());
  photographFailures(() => window);
  return () => window;
}

describe('the web worker host', () => {
  const window = useWorkbench((manifest) => {
    delete manifest.main;
    delete manifest.extensionKind;
  });

  it('opens an index with the file beside it', async () => {
    cpSync(join(SAMPLES, 'pisa'), window().folder, { recursive: true });
    const inspector = await Inspector.open(window(), 'forest.idx');
    await expectText(
      inspector.frame.getByRole('option').first(),
      readFileSync(join(SAMPLES, 'pisa/forest.terms'), 'utf8').split('\n')[0],
    );
    assert.ok(
      window()
        .page.workers()
        .some((worker) => worker.url().startsWith('blob:')),
    );
  });

  it('says that it cannot load a plugin', async () => {
    await window().runCommand('Bitstream: New Codec…');
    await expectText(window().notifications, 'A codec of your own cannot be loaded here');
  });

  it('re-encodes in place and saves', async () => {
    const path = window().copyFile(join(SAMPLES, 'codecs/gamma.idx'));
    const values = decodeWithCli(path);
    const inspector = await Inspector.open(window(), path);
    await inspector.expectValue(3, values[3]);
    await window().runCommand('Bitstream: Re-encode Selection in Place…');
    await pickCodec(window(), 'simple16');
    await inspector.expectDirty(true);
    await window().runCommand('File: Save');
    await inspector.expectDirty(false);
    assert.ok(readFileSync(path).includes('simple16'));
    assert.deepEqual(decodeWithCli(path), values);
  });
});

describe("a debugger's memory", () => {
  const window = useWorkbench(() => undefined, [join(__dirname, '../fixtures/debugger')]);

  it('is read from a variable, and again at each stop', async () => {
    const { page } = window();
    window().writeFile(
      '.vscode/launch.json',
      JSON.stringify({ configurations: [{ type: 'toy', request: 'launch', name: 'Toy program' }] }),
    );
    await window().runCommand('View: Show Run and Debug');
    await expectText(page.locator('.start-debug-action-item'), 'Toy program');
    await window().runCommand('Debug: Start Debugging');
    const question = page.locator('.quick-input-message');
    const row = page.locator('.debug-variables').getByText('buffer');
    await window().chooseInContextMenu(row, 'Inspect Memory…', question);
    await expectText(question, 'How many bytes of buffer?');
    await window().answer('8');

    const inspector = await Inspector.at(window());
    await inspector.frame.locator('button.chip').click();
    await inspector.frame.getByLabel('codec').selectOption('vbyte');
    await inspector.expectValue(0, 824);
    await inspector.expectValue(1, 0);
    await page.locator('.editor-group-container').first().locator('.view-lines').click();
    await window().runCommand('Debug: Step Over');
    await inspector.expectValue(1, 5);
    await window().runCommand('Debug: Step Over');
    await inspector.expectValue(2, 214577);
    await inspector.frame.locator('.value.changed[data-index="2"]').waitFor();
  });
});
