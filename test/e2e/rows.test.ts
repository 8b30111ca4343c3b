import assert from 'node:assert/strict';
import { join } from 'node:path';
import { containerOf } from '../../scripts/samples/container-of';
import { postingList } from '../../scripts/samples/invented-lists';
import { readBytes } from '../../src/core/bits/source';
import { IntList } from '../../src/core/int-list';
import { Inspector, SAMPLES, expectText } from '../support/inspector';
import { useWindow } from '../support/workbench-hooks';
import { waitFor } from '../support/workbench-window';

describe('the rows in a 1400 × 850 window', () => {
  const window = useWindow({ viewport: { width: 1400, height: 850 } });
  let inspector: Inspector;

  before(async () => {
    const bucket = Array.from({ length: 250 }, (_, at) => (at < 240 ? at : 2 ** 20 * at));
    const source = containerOf([
      { name: 'long', spec: 'vbyte:gaps=diff', values: postingList(20_000, 40, 1) },
      { name: 'bucket', spec: 'elias-fano', values: IntList.from(bucket) },
    ]);
    window().writeFile('lists.idx', readBytes(source, 0, source.length));
    inspector = await Inspector.open(window(), 'lists.idx');
  });

  const scale = () => inspector.frame.getByRole('slider', { name: 'Scale' });
  const expectScale = (title: string) =>
    waitFor(title, async () => (await scale().getAttribute('aria-valuetext')) === title);
  const press = (key: string) => window().page.keyboard.press(key);

  /** The indexes of the values that have such an element wholly in view. */
  const inView = (selector: string) =>
    inspector.rows.evaluate((rows, selector) => {
      const view = rows.getBoundingClientRect();
      const whole = [...rows.querySelectorAll<HTMLElement>(selector)].filter((element) => {
        const { top, bottom, right } = element.getBoundingClientRect();
        return top >= view.top && bottom <= view.bottom && right <= view.right;
      });
      return [...new Set(whole.map(({ dataset }) => Number(dataset.index)))];
    }, selector);

  it('show 100 VByte values with digits, and 2,000 zoomed out', async () => {
    await inspector.field(0).waitFor();
    for (const selector of ['.field[data-index]:has(.bits)', '.value']) {
      const { length } = await inView(selector);
      assert.ok(length >= 100, `${length} of ${selector}`);
    }
    await scale().fill('0');
    await waitFor('2,000 values', async () => (await inView('[data-role][data-index]')).length >= 2000);
    await inspector.button(/^Zoom in/).click();
    await expectScale('Bars');
    await inspector.rows.focus();
    await press('0');
    await expectScale('Digits');
  });

  it('keep the hover, the selection and the place across scales', async () => {
    await inspector.goTo('#9000');
    await inspector.select(9000, 9003);
    const field = inspector.field(9010, 'payload');
    await field.hover();
    const { y } = (await field.boundingBox())!;
    for (const [turn, title] of [
      [100, 'Bars'],
      [100, 'Fine bars'],
      [-100, 'Bars'],
      [-100, 'Digits'],
    ] as const) {
      await window().page.keyboard.down('Control');
      await window().page.mouse.wheel(0, turn);
      await window().page.keyboard.up('Control');
      await expectScale(title);
      await expectText(inspector.card, 'Value 9,010 =');
      await waitFor('the place', async () => Math.abs((await field.boundingBox())!.y - y) <= 1);
      assert.deepEqual(await inView('.field.selected'), [9000, 9001, 9002, 9003]);
    }
    await inspector.button('Details').click();
  });

  it('point at a part that is off screen, and lead to it', async () => {
    await inspector.showList('bucket');
    await inspector.field(230, 'high').click();
    await expectText(inspector.card, 'low is below the view');
    await inspector.button(/^Go to low/).click();
    await waitFor('the low bits', async () => (await inView('.lit[data-role=low]')).includes(230));
    await press('j');
    await waitFor('the high bit', async () => (await inView('.lit[data-role=high]')).includes(230));
    await inspector.button('Details').click();
  });

  it('never have a lit field or the value under the card', async () => {
    inspector = await Inspector.open(window(), window().copyFile(join(SAMPLES, 'tour.idx')));
    await inspector.showList('elias-fano');
    for (let index = 0; index < 20; index++) {
      await inspector.field(index, 'high').hover();
      await expectText(inspector.card, `Value ${index} =`);
      const covered = await inspector.card.evaluate((card) => {
        const { left, right, top, bottom } = card.getBoundingClientRect();
        return [...document.querySelectorAll('.lit')].map((lit) => {
          const box = lit.getBoundingClientRect();
          return box.left < right && box.right > left && box.top < bottom && box.bottom > top;
        });
      });
      assert.deepEqual(covered, [false, false, false], `at value ${index}`);
    }
  });

  it('unfold bookkeeping by pointer and by keyboard', async () => {
    const bits = inspector.frame.locator('.row:has(.entry.lit) + .row .bits');
    await inspector.frame.locator('.brief', { hasText: 'count 1,200' }).click();
    await expectText(inspector.frame.locator('.entry.lit'), /count1,200b0 09the segment holds/);
    await expectText(bits, '1011000000001001');
    await press('Space');
    await expectText(inspector.frame.locator('[data-announcement]'), 'the segment holds 1,200 values');
    await inspector.frame.locator('.brief.lit').waitFor();
    await press('ArrowRight');
    await press('Enter');
    await expectText(bits, /^00000000$/);
  });

  it('say what the strip and the figures show', async () => {
    await expectText(inspector.frame.locator('.figures'), /bits\/value \(a random set needs 6\.73\)/);
    await expectText(inspector.frame.locator('.strip-scale'), /^bits0\d+$/);
    await inspector.frame.getByRole('scrollbar').hover();
    await expectText(inspector.card, /values \d+ to \d+: about [\d.]+ bits per value/);
  });

  it('remember the scale for the next file, and across a reload', async () => {
    await inspector.rows.focus();
    await press('-');
    await expectScale('Bars');
    inspector = await Inspector.open(window(), 'lists.idx');
    await expectScale('Bars');
    await Inspector.closeAll(window());
    await window().reload();
    inspector = await Inspector.open(window(), 'tour.idx');
    await inspector.frame.locator('.bar[data-index="0"]').first().waitFor();
    await expectScale('Bars');
  });
});
