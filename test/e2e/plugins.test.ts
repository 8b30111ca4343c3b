import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Inspector, SAMPLES, cli, decodeWithCli, expectText, pickCodec } from '../support/inspector';
import { LONG_STEPS, PLUGINS_PAGE, STEPS, stepsList } from '../support/plugins';
import { useWindow } from '../support/workbench-hooks';

const page = PLUGINS_PAGE.replace(/\s+/g, ' ');

function asTold(text: string): string {
  assert.ok(page.includes(text), `the page does not say "${text}"`);
  return text;
}

describe('a codec of your own', () => {
  const window = useWindow();
  let inspector: Inspector;

  it('follows docs/plugins.md from the template to the command line', async () => {
    const path = window().writeFile(
      'ids.bin',
      Buffer.from(asTold('00 00 03 2b 40 40').replaceAll(' ', ''), 'hex'),
    );
    inspector = await Inspector.open(window(), path);
    await window().runCommand(asTold('Bitstream: New Codec…'));
    await expectText(window().page.locator('.quick-input-title'), 'New Codec');
    await window().answer('steps');
    await expectText(window().activeTab, asTold('steps.mjs'));
    await expectText(inspector.layout, 'steps');
    await inspector.expectValue(3, 3 + 0x2b);
    assert.match(readFileSync(join(window().folder, '.vscode/settings.json'), 'utf8'), /"steps.mjs"/);
    assert.ok(existsSync(join(window().folder, 'bitstream-plugin.d.ts')));

    const { keyboard } = window().page;
    const save = async (text: string) => {
      await window().page.locator('.editor-group-container .view-lines').click();
      await window().page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
      await keyboard.press('ControlOrMeta+A');
      await keyboard.press('ControlOrMeta+V');
      await inspector.expectDirty(true);
      await keyboard.press('ControlOrMeta+S');
    };
    await save(STEPS);
    asTold('read as 5, 45 and 46');
    await inspector.expectValue(1, 45);
    await inspector.expectValue(2, 46);
    await inspector.field(1, 'payload').hover();
    await expectText(inspector.card, /class.*gap.*40/);

    await save(STEPS.replace("r.bits(width, 'gap')", "r.bits(width, 'gap') + state.more.gaps"));
    await expectText(inspector.banners, 'The codec steps threw at steps.mjs:9: TypeError');
    await inspector.banners.getByRole('button', { name: asTold('Open steps.mjs:9') }).click();
    await expectText(window().page.locator('.statusbar'), 'Ln 9, Col 1');
    await inspector.button('1 problem').click();
    await inspector.pane.getByRole('button', { name: 'Open steps.mjs:9' }).waitFor();

    await save(STEPS);
    await inspector.expectValue(2, 46);
    asTold('bitstream decode ids.bin --plugin steps.mjs --codec steps');
    assert.deepEqual(
      decodeWithCli(path, '--plugin', join(window().folder, 'steps.mjs'), '--codec', 'steps'),
      [5, 45, 46],
    );
  });

  it('follows a module that another program changes, through a syntax error and an endless loop', async () => {
    window().writeFile('steps.mjs', STEPS.replace('state: {', 'state: {{'));
    await expectText(inspector.banners, /syntax error at steps.mjs:3.*Open steps.mjs:3/);
    window().writeFile('steps.mjs', STEPS.replace('r.emit(', 'while (r.index === 2); r.emit('));
    await expectText(inspector.banners, 'was stopped at steps.mjs:10');
    await inspector.expectValue(1, 45);
    const { bytes, values } = stepsList(100_000);
    window().writeFile('steps.mjs', LONG_STEPS);
    window().writeFile('ids.bin', bytes);
    await inspector.expectValue(3, values[3]);
    await inspector.goTo('#77777');
    await inspector.field(77_777, 'payload').hover();
    await expectText(inspector.card, values[77_777].toLocaleString('en-US'));
  });

  it('loads a module with an encoder, which joins the picker', async () => {
    const index = window().copyFile(join(SAMPLES, 'codecs/gamma.idx'));
    const module = window().copyFile(join(SAMPLES, 'plugins/bitpacking-4x.mjs'));
    await Inspector.open(window(), index);
    await window().runCommand(asTold('Bitstream: Load Codec…'));
    await window().chooseFile(module);
    await expectText(window().notifications, 'The codec bitpacking-4x is loaded');
    await window().runCommand('Bitstream: Re-encode Selection…');
    await pickCodec(window(), 'bitpacking-4x');
    const copy = await Inspector.at(window(), 1);
    await expectText(copy.layout, 'bitpacking-4x');
    await copy.expectValue(4, decodeWithCli(index)[4]);
  });
});

describe('a codec of your own in an untrusted workspace', () => {
  const window = useWindow({ workspaceTrust: true, settings: { 'bitstream.plugins': ['mine.mjs'] } });

  it('is not run until the workspace is trusted', async () => {
    const [marker, index] = ['ran', 'ids.idx'].map((name) => join(window().folder, name));
    const template = join(SAMPLES, 'plugins/template.mjs');
    cli(
      'encode',
      window().writeFile('ids.txt', '3 7 11'),
      '--plugin',
      template,
      '--codec',
      'my-codec',
      '-o',
      index,
    );
    const mark = `import { writeFileSync } from 'node:fs'; writeFileSync(${JSON.stringify(marker)}, '');`;
    window().writeFile('mine.mjs', readFileSync(template, 'utf8') + mark);
    const inspector = await Inspector.open(window(), index);
    await expectText(inspector.banners, /no codec "my-codec".*runs only in a trusted workspace/);
    assert.ok(!existsSync(marker));

    await window().runCommand('Workspaces: Manage Workspace Trust');
    await window()
      .page.getByRole('button', { name: /^Trust\b/ })
      .first()
      .click();
    await window().page.keyboard.press('Escape');
    await window().openFile(index);
    await (await Inspector.at(window())).expectValue(2, 11);
    assert.ok(existsSync(marker));
  });
});
