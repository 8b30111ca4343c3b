import assert from 'node:assert/strict';
import { join } from 'node:path';
import { CODECS } from '../../src/core/codecs/registry';
import { Inspector, SAMPLES, cli, decodeWithCli, expectText } from '../support/inspector';
import { useWindow } from '../support/workbench-hooks';

describe('comparing codecs and tracing queries', () => {
  const window = useWindow();
  before(() => ['tour.idx', 'worked-examples.idx'].forEach((name) => window().copyFile(join(SAMPLES, name))));

  async function runQuery(inspector: Inspector, text: string): Promise<void> {
    await window().runCommand('Bitstream: Trace Query…');
    await inspector.frame.getByLabel('A query').fill(text);
    await inspector.button('Run').click();
  }

  it('draws every codec with the values that it holds', async () => {
    const inspector = await Inspector.open(window(), 'tour.idx');
    const lists = JSON.parse(cli('decode', join(SAMPLES, 'tour.idx'), '--all', '--format', 'json'));
    assert.deepEqual(
      lists.map(({ name }: { name: string }) => name).sort(),
      CODECS.map(({ id }) => id).sort(),
    );
    for (const { name, values } of lists) {
      await inspector.showList(name);
      await expectText(inspector.layout, name);
      await inspector.goTo('#777');
      await expectText(inspector.frame.locator('.field.lit, .field.related'), /./);
      await window().page.keyboard.press('Enter');
      await expectText(inspector.pane, `Value 777 = ${values[777].toLocaleString('en-US')}`);
    }
  });

  it('compares every codec in a sortable table and a chart, and re-encodes from a row', async () => {
    const inspector = await Inspector.open(window(), 'tour.idx');
    await window().runCommand('Bitstream: Compare Codecs');
    const names = inspector.pane.locator('tbody .algorithm');
    await names.nth(new Set(CODECS.map(({ algorithm }) => algorithm)).size - 1).waitFor();
    await inspector.pane.getByText(/Measuring|Refining/).waitFor({ state: 'hidden' });
    await expectText(names.first(), /^(Binary interpolative|Hybrid)/);
    await expectText(inspector.pane.locator('.chart-key'), /entropy of the gaps \d.*log2 C\(U, n\) \d/);
    await expectText(inspector.pane.locator('.chart .current .name'), /^simple9 \(current\)$/);
    await expectText(inspector.pane.locator('.chart .unbeaten .name'), /^(bic|hybrid)/m);
    await expectText(inspector.pane, 'Times are those of our JavaScript decoders');
    await expectText(inspector.pane.locator('figcaption'), 'Gaps');
    await inspector.button('codec').click();
    const sorted = (await names.allTextContents()).map((name) => name.toLowerCase());
    assert.deepEqual(sorted, sorted.toSorted());

    await names.getByText('Simple-16', { exact: true }).click();
    await expectText(inspector.pane.locator('figcaption'), 'simple16: selector');
    await inspector.button('Re-encode as simple16').click();
    const copy = await Inspector.at(window(), 1);
    assert.equal(await copy.copy('Copy Values'), decodeWithCli(join(SAMPLES, 'tour.idx')).join('\n'));
  });

  it("steps through Elias-Fano's fourth value, lighting the bits that each step reads", async () => {
    const inspector = await Inspector.open(window(), 'worked-examples.idx');
    await inspector.showList('Elias-Fano, 3 low');
    await runQuery(inspector, 'access 3');
    const [step, lit] = [
      inspector.pane.locator('[aria-current=true]'),
      inspector.frame.locator('.spotlit .bits'),
    ];
    await inspector.button('Step forward').click();
    await expectText(step, '101 = 5');
    await expectText(lit, /^101$/);
    await inspector.button('Step forward').click();
    await expectText(step, /select₁\(3\) = 4.*bits touched/);
    await expectText(lit, /^1\n1\n1\n0\n1$/);
    await inspector.button('Step forward').click();
    await expectText(step, '001·101 = 13');
    await inspector.button('Step back').click();
    await expectText(step, 'select₁(3)');
  });

  it("traces DAC's fifth value through its levels", async () => {
    const inspector = await Inspector.at(window());
    await inspector.showList('DAC');
    await runQuery(inspector, 'access 4');
    await expectText(inspector.pane.locator('.steps'), /C1\[4\].*101.*rank.*C2\[1\].*001.*13/);
  });

  it('intersects lists', async () => {
    const inspector = await Inspector.at(window());
    await inspector.showList('gaps');
    await runQuery(inspector, 'and #12');
    await expectText(inspector.pane, '2 values in all of the lists3, 7');
  });
});
