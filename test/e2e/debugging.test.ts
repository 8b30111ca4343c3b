import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { postingList } from '../../scripts/samples/invented-lists';
import { encode } from '../support/codec-checks';
import { Inspector, SAMPLES, expectText } from '../support/inspector';
import { useWindow } from '../support/workbench-hooks';

const IDS = [...postingList(600, 200, 2)].map(Number);

describe('finding the wrong bit', () => {
  const window = useWindow({ settings: { 'bitstream.layouts': { '*.vb.idx': 'vbyte:gaps=diff' } } });

  async function checkAgainst(path: string): Promise<void> {
    await window().runCommand('Bitstream: Check Against Expected Values…');
    await window().pick('A file…');
    await window().chooseFile(path);
  }

  it('follows docs/tutorial.md from the faulty stream to the mended encoder', async () => {
    cpSync(join(SAMPLES, 'faulty'), window().folder, { recursive: true });
    const tutorial = readFileSync(join(SAMPLES, '../docs/tutorial.md'), 'utf8').replace(/\s+/g, ' ');
    const inspector = await Inspector.open(window(), 'simple9.bin');
    const expectAsTold = async (text: string, where = inspector.pane) => {
      assert.ok(tutorial.includes(text), `the tutorial does not say "${text}"`);
      await expectText(where, text);
    };

    await expectAsTold('these bytes read best as fastpfor-simple9', inspector.banners);
    await checkAgainst('ids.txt');
    await expectAsTold('Value 95 is 11,239, and 11,238 was expected');
    await expectAsTold('simple9:gaps=diff,header=u32');
    await expectAsTold('The test of whether a number fits w bits lets 2^w through.');
    await expectText(inspector.pane.locator('.found-and-expected > div').first(), /^found00117×4/);
    await expectText(inspector.pane.locator('.found-and-expected > div').last(), /^expected01005×5.*1000016/);
    const selector = inspector.pane.locator('.found-and-expected .field').first();
    const [bits, mark] = await Promise.all(
      ['.bits', '.changed-bit'].map((part) => selector.locator(part).first().boundingBox()),
    );
    assert.equal(mark?.y, bits?.y, 'the mark of a differing bit lies on that bit');

    const encoder = join(window().folder, 'encode.mjs');
    const [faulty, mended] = ['gap <= 2 ** width', 'gap < 2 ** width'];
    assert.ok(tutorial.includes(faulty) && tutorial.includes(mended));
    window().writeFile(encoder, readFileSync(encoder, 'utf8').replace(faulty, mended));
    execFileSync(process.execPath, [encoder]);
    await expectAsTold('All 300 values are as expected.');
    await inspector.frame.locator('.value.changed[data-index="95"]').waitFor();
  });

  it('names the cause, and applies the layout that mends it in one click', async () => {
    window().writeFile('off.vb.idx', encode('vbyte:gaps=diff-1', IDS));
    window().writeFile('expected.txt', IDS.join(', '));
    const inspector = await Inspector.open(window(), 'off.vb.idx');
    await checkAgainst('expected.txt');
    await expectText(inspector.pane.locator('.cause'), /gap/);
    await inspector.button('Apply vbyte:gaps=diff-1').click();
    await expectText(inspector.pane, 'All 600 values are as expected.');
  });

  it('marks every differing value, states their pattern, and steps through them with F8', async () => {
    const gaps = IDS.map((id, at) => (at % 64 === 0 ? id : id - IDS[at - 1]));
    window().writeFile('reset.vb.idx', encode('vbyte', gaps));
    window().writeFile('ids.txt', IDS.join(', '));
    const inspector = await Inspector.open(window(), 'reset.vb.idx');
    await checkAgainst('ids.txt');
    await expectText(inspector.pane.locator('.cause'), 'reset at the start of each block of 64');
    await expectText(
      inspector.pane.locator('.pattern'),
      '9 of 600 gaps differ. Each is the first of a block of 64',
    );
    assert.equal(await inspector.frame.locator('.profile .band.changed').count(), 9);
    await inspector.rows.focus();
    for (const [key, index] of [
      ['F8', 128],
      ['F8', 192],
      ['Shift+F8', 128],
    ] as const) {
      await window().page.keyboard.press(key);
      await inspector.frame.locator(`.value.changed.lit[data-index="${index}"]`).waitFor();
    }
  });

  it('guesses the layout of a few bytes from the expected values, and says that it is a guess', async () => {
    window().writeFile('few.idx', Uint8Array.of(0xac, 0x02, 0x97, 0x01));
    window().writeFile('few.txt', '300 150');
    const inspector = await Inspector.open(window(), 'few.idx');
    await checkAgainst('few.txt');
    await expectText(
      inspector.pane,
      /Value 1 is 151, and 150 was expected.*if the bytes are leb128, which is a guess/,
    );
  });

  it('marks problems on the bits and the strip, lists them, and steps through them with F8', async () => {
    window().writeFile(
      'bad.vb.idx',
      Uint8Array.of(...encode('vbyte', IDS), 0x85, 0x00, ...encode('vbyte', IDS), 0xac),
    );
    const inspector = await Inspector.open(window(), 'bad.vb.idx');
    await expectText(inspector.frame.locator('.status-line'), '2 problems');
    assert.equal(await inspector.frame.locator('.profile .band.error').count(), 2);
    await inspector.rows.focus();
    await window().page.keyboard.press('F8');
    await expectText(
      inspector.pane.locator('[aria-current=true]'),
      /#600.*needless zero group.*Expected 1 byte, found 2 bytes/,
    );
    await inspector.frame.locator('.field.error[data-index="600"]').first().waitFor();
    await window().page.keyboard.press('F8');
    await expectText(inspector.pane.locator('[aria-current=true]'), 'the data ends there');
    await inspector.frame.locator('.field.error[data-index="1201"]').first().waitFor();
  });

  it('reloads when the encoder rewrites, empties, or deletes and recreates its output', async () => {
    const path = window().writeFile('loop.vb.idx', encode('vbyte:gaps=diff', IDS));
    const inspector = await Inspector.open(window(), path);
    await inspector.goTo('#400');
    await inspector.expectValue(400, IDS[400]);

    window().writeFile(
      path,
      encode(
        'vbyte:gaps=diff',
        IDS.map((id, at) => (at >= 400 ? id + 1 : id)),
      ),
    );
    await inspector.expectValue(400, IDS[400] + 1);
    assert.equal(await inspector.frame.locator('.value.changed').first().getAttribute('data-index'), '400');

    window().writeFile(path, '');
    await expectText(inspector.banners, 'The file is empty');
    rmSync(path);
    await expectText(inspector.banners, 'The file has been deleted');
    window().writeFile(path, encode('vbyte:gaps=diff', IDS));
    await inspector.expectValue(400, IDS[400]);
    assert.equal(await inspector.banners.textContent(), '');
  });
});
