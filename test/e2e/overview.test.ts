import assert from 'node:assert/strict';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { Inspector, SAMPLES, cli, expectText } from '../support/inspector';
import { useWindow } from '../support/workbench-hooks';

describe('the overview of a file, and the pictures of a value', () => {
  const window = useWindow();
  before(() => cpSync(SAMPLES, window().folder, { recursive: true }));

  it('gives the figures of the command line, and leads from each to its bits', async () => {
    const path = join(window().folder, 'lucene/segments_1');
    const { count, lengths } = JSON.parse(cli('info', path, '--json'));
    const inspector = await Inspector.open(window(), path);
    const { frame } = inspector;
    const overview = inspector.button('Overview');
    const rows = frame.locator('.tree-row[aria-level]');
    const chosen = frame.locator('.list-row[aria-selected=true]');
    await overview.click();
    await expectText(frame.locator('.totals'), `${count.toLocaleString('en-US')} values ·`);
    await inspector.button('Check every list').click();
    await expectText(frame.locator('.file-overview header'), 'Checked, no problems');

    await expectText(rows.nth(2), /^the421/);
    await inspector.button('list').click();
    await expectText(rows.nth(2), /^(?!the421)./);
    await inspector.button('count').click();
    await expectText(rows.nth(2), /^the421/);
    await frame.getByRole('treegrid').focus();
    for (const key of ['ArrowDown', 'ArrowLeft']) await window().page.keyboard.press(key);
    await expectText(rows.nth(2), /^tag/);
    for (const key of ['ArrowDown', 'ArrowDown', 'Enter']) await window().page.keyboard.press(key);
    await expectText(chosen, 'all (tag)');
    await inspector.expectValue(1, 1);

    await overview.click();
    await expectText(rows.nth(2), /^tag/);
    await inspector.button(/for length 1 /).click();
    await expectText(rows.first(), `_0${lengths[0].lists} lists`);
    await inspector.button(/^positions: /).click();
    await expectText(frame.locator('.switch [aria-pressed=true]'), /^Positions$/);
    await expectText(chosen, 'the (body)');

    await overview.click();
    await inspector.button('norms').click();
    await expectText(inspector.layout, 'norms in _0.cfs, as bytes');
    // Every file of Lucene starts with 0x3f.
    await inspector.expectValue(0, 0x3f);
  });

  it('draws a pinned value in the shape that its codec gives', async () => {
    const inspector = await Inspector.open(window(), 'tour.idx');
    const picture = inspector.pane.locator('.picture[aria-busy=false]');
    const pin = async (list: string) => {
      await inspector.showList(list);
      await expectText(inspector.layout, list);
      await inspector.goTo('#14');
      await expectText(inspector.frame.locator('.field.lit, .field.related'), /./);
      await window().page.keyboard.press('Enter');
    };
    const captions = {
      bic: /53 lies in/,
      'elias-fano': /= 53/,
      dac: /reaches \d of \d levels/,
      optpfor: /Slot 14 needs/,
    };
    for (const [list, caption] of Object.entries(captions)) {
      await pin(list);
      await expectText(picture, caption);
    }
    await picture.locator('.slot').nth(40).click();
    await expectText(inspector.pane, /Value 40 = .*Slot 40 needs/);
    await pin('vbyte');
    await expectText(inspector.pane, 'Value 14 = 53');
    await inspector.pane.locator('.picture').waitFor({ state: 'detached' });
    assert.equal(await picture.count(), 0);
  });
});
