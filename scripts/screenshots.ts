// `npm run screenshots`: takes the pictures in media/screenshots from the packaged extension in the real workbench.
import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Inspector, SAMPLES, expectText } from '../test/support/inspector';
import { Workbench, type WorkbenchWindow } from '../test/support/workbench';
import { packageExtension } from './package';
import { PROJECT_ROOT, runScript } from './run';
import { shrinkPng } from './shrink-png';

const VSIX = join(PROJECT_ROOT, '.cache', 'screenshots.vsix');
const SETTINGS = {
  'workbench.activityBar.location': 'hidden',
  'workbench.statusBar.visible': false,
  'breadcrumbs.enabled': false,
};

const SCENES: Record<string, (window: WorkbenchWindow) => Promise<void>> = {
  async inspector(window) {
    const inspector = await Inspector.open(window, 'tour.idx');
    await inspector.field(30).click();
  },

  async 'elias-fano'(window) {
    const inspector = await Inspector.open(window, 'worked-examples.idx');
    await inspector.showList('Elias-Fano, 3 low');
    await inspector.frame.getByPlaceholder('Filter lists').fill('');
    await window.runCommand('Bitstream: Trace Query…');
    await inspector.frame.getByLabel('A query').fill('access 3');
    await inspector.button('Run').click();
    await inspector.pane.locator('.steps button').last().click();
    await inspector.field(3, 'low').hover();
  },

  async compare(window) {
    const inspector = await Inspector.open(window, 'tour.idx');
    await window.runCommand('Bitstream: Compare Codecs');
    await inspector.pane.locator('tbody tr').first().waitFor();
    await inspector.pane.getByText(/Measuring|Refining/).waitFor({ state: 'hidden' });
  },

  async expected(window) {
    const inspector = await Inspector.open(window, 'faulty/simple9.bin');
    await window.runCommand('Bitstream: Check Against Expected Values…');
    await window.pick('A file…');
    await window.chooseFile('faulty/ids.txt');
    await expectText(inspector.pane, 'was expected');
  },
};

runScript(async () => {
  mkdirSync(join(VSIX, '..'), { recursive: true });
  await packageExtension(VSIX);
  const workbench = await Workbench.start({ vsixFiles: [VSIX] });
  try {
    const folder = join(workbench.createFolder(), 'samples');
    cpSync(SAMPLES, folder, { recursive: true });
    const window = await workbench.openWindow({
      folder,
      viewport: { width: 1200, height: 760 },
      settings: SETTINGS,
    });
    await window.runCommand('View: Toggle Primary Side Bar Visibility');
    for (const [name, arrange] of Object.entries(SCENES)) {
      await arrange(window);
      await window.page.waitForTimeout(500);
      const editor = window.page.locator('.part.editor');
      const picture = shrinkPng(await editor.screenshot());
      writeFileSync(join(PROJECT_ROOT, 'media', 'screenshots', `${name}.png`), picture);
    }
  } finally {
    await workbench.stop();
  }
});
