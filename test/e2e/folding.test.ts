import assert from 'node:assert/strict';
import { join } from 'node:path';
import { CODECS } from '../../src/core/codecs/registry';
import { Inspector, SAMPLES, expectText } from '../support/inspector';
import { useWindow } from '../support/workbench-hooks';

const ALGORITHMS = [...new Set(CODECS.map(({ algorithm }) => algorithm))];

describe('dialects folded under their algorithm', () => {
  const window = useWindow();
  before(() => window().copyFile(join(SAMPLES, 'tour.idx')));

  it('in the picker, which unfolds one, and finds any by its id, its alias or its name', async () => {
    await Inspector.open(window(), 'tour.idx');
    await window().runCommand('Bitstream: Re-encode Selection…');
    const rows = window().quickPickRows;
    const labels = rows.locator('.quick-input-list-row:first-child .label-name');
    const interpolative = rows.filter({ hasText: 'Binary interpolative' });
    await expectText(interpolative, /bits\/value.* bic and 5 more/);
    await window().page.locator('.quick-input-progress.active').waitFor({ state: 'hidden' });
    assert.ok((await labels.allTextContents()).every((label) => ALGORITHMS.includes(label)));
    await interpolative.hover();
    await interpolative.getByLabel('Show 5 other layouts').click();
    await expectText(labels, 'bic-centered');

    await window().quickInput.fill('bitcoin');
    await expectText(labels, /^compactsize$/);
    await window().quickInput.fill('midi');
    await expectText(rows.first(), 'another name for vbyte:groups=high-first');
    await window().quickInput.fill('java');
    await expectText(labels, 'javafastpfor-simple9');
    await window().answer('sleb128');
    await expectText((await Inspector.at(window(), 1)).layout, 'sleb128');
  });

  it('in the Compare pane, which unfolds one, and filters all', async () => {
    const inspector = await Inspector.open(window(), 'tour.idx');
    await window().runCommand('Bitstream: Compare Codecs');
    const rows = inspector.pane.locator('tbody tr');
    await rows.nth(ALGORITHMS.length - 1).waitFor();
    await inspector.pane.getByText(/Measuring|Refining/).waitFor({ state: 'hidden' });
    assert.deepEqual((await rows.locator('.algorithm').allTextContents()).sort(), ALGORITHMS.toSorted());
    assert.equal(await rows.count(), ALGORITHMS.length);
    await inspector.button('5 other layouts of Binary interpolative').click();
    await expectText(rows, 'bic-leftmost');
    await inspector.pane.getByPlaceholder('Filter').fill('uleb');
    await expectText(rows.locator('th'), /^Variable byteleb128$/);
  });

  it('in the Layout pane, which also takes a typed name', async () => {
    window().writeFile('signed.bin', Uint8Array.of(0xbf, 0x7f, 0x81, 0x00));
    const inspector = await Inspector.open(window(), 'signed.bin');
    await window().runCommand('Bitstream: Change Layout…');
    const [codec, dialect, search] = ['codec', 'dialect', 'find by name'].map((label) =>
      inspector.frame.getByLabel(label),
    );
    await codec.selectOption({ label: 'Variable byte' });
    assert.equal(await codec.locator('option').count(), ALGORITHMS.length);
    await dialect.selectOption('sleb128');
    await inspector.expectValue(0, -65);
    await inspector.field(0, 'payload').hover();
    await expectText(inspector.card, '16,319 − 2^14 = -65');
    await search.fill('midi');
    await search.press('Enter');
    await expectText(inspector.layout, 'vbyte:groups=high-first');
    await inspector.expectValue(1, 128);
  });
});
