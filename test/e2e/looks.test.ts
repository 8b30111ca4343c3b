import axe from 'axe-core';
import assert from 'node:assert/strict';
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Inspector, SAMPLES, expectText } from '../support/inspector';
import { useWindow } from '../support/workbench-hooks';
import { waitFor } from '../support/workbench-window';

const THEMES = [
  'Default Dark Modern',
  'Default Light Modern',
  'Default High Contrast',
  'Default High Contrast Light',
];

async function assertAccessible({ frame }: Inspector, where: string): Promise<void> {
  await frame.evaluate(axe.source);
  const { violations } = await frame.evaluate(() => (globalThis as unknown as { axe: typeof axe }).axe.run());
  const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
  assert.deepEqual(
    serious.flatMap(({ id, nodes }) =>
      nodes.slice(0, 3).map((node) => `${where}: ${id} at ${node.target}: ${node.failureSummary}`),
    ),
    [],
  );
}

for (const theme of THEMES) {
  describe(`in ${theme}`, () => {
    const window = useWindow({
      settings: {
        'workbench.colorTheme': theme,
        'bitstream.layouts': { 'raw.idx': 'simple9:header=u32,gaps=diff' },
      },
    });
    before(() => cpSync(SAMPLES, window().folder, { recursive: true }));

    it('has no serious accessibility violation in any pane', async () => {
      const faulty = readFileSync(join(SAMPLES, 'faulty/simple9.bin'));
      window().writeFile('raw.idx', faulty.subarray(0, faulty.length - 2));
      const inspector = await Inspector.open(window(), 'raw.idx');
      await inspector.field(3).click();
      await assertAccessible(inspector, 'details');

      await window().page.evaluate(
        (text) => navigator.clipboard.writeText(text),
        readFileSync(join(SAMPLES, 'faulty/ids.txt'), 'utf8'),
      );
      await window().runCommand('Bitstream: Check Against Expected Values…');
      await window().pick('The clipboard');
      const contents = {
        Expected: '.found-and-expected',
        Layout: '.candidate',
        Problems: '.entries li',
        Find: 'input',
      };
      for (const [name, content] of Object.entries(contents)) {
        await inspector.frame.getByRole('tab', { name }).click();
        await inspector.pane.locator(content).first().waitFor();
        await assertAccessible(inspector, name);
      }

      const tour = await Inspector.open(window(), 'tour.idx');
      await tour.showList('elias-fano');
      await window().runCommand('Bitstream: Trace Query…');
      await tour.frame.getByLabel('A query').fill('succ 9000');
      await tour.button('Run').click();
      await tour.pane.locator('.steps').waitFor();
      await assertAccessible(tour, 'query');
      await tour.frame.getByRole('tab', { name: 'Compare' }).click();
      await tour.pane.locator('tbody tr').nth(10).waitFor();
      await assertAccessible(tour, 'compare');
      await tour.frame.getByRole('tab', { name: 'Details' }).click();
      await tour.goTo('#14');
      await tour.pane.locator('.picture').waitFor();
      await assertAccessible(tour, 'picture');
      await tour.button('Overview').click();
      await tour.frame.locator('.tree-row[aria-level]').first().waitFor();
      await assertAccessible(tour, 'overview');

      await window().runCommand('Bitstream: Diff Bitstreams…');
      await window().chooseFile('codecs/vbyte.idx');
      await expectText(window().activeTab, '↔');
      const diff = await Inspector.at(window());
      await expectText(diff.frame.locator('.toolbar'), 'Different values');
      await assertAccessible(diff, 'diff');

      await assertAccessible(
        await Inspector.open(window(), window().writeFile('text.idx', 'Some plain words.\n')),
        'other file',
      );
    });
  });
}

describe('in a 500 px pane at 200%', () => {
  const window = useWindow({ viewport: { width: 558, height: 640 }, deviceScaleFactor: 2 });

  it('keeps the bits, the values and every control within the pane', async () => {
    await window().runCommand('View: Toggle Primary Side Bar Visibility');
    const inspector = await Inspector.open(window(), window().copyFile(join(SAMPLES, 'tour.idx')));
    for (const list of ['simple9', 'elias-fano', 'optpfor']) {
      await inspector.showList(list);
      await inspector.goTo('#40');
      await inspector.field(40).hover();
      await inspector.card.waitFor();
      const outside = await inspector.frame.evaluate(() => {
        const parts = [...document.querySelectorAll('.field, .value, button, input, [role=tooltip]')];
        return [
          innerWidth,
          parts
            .filter((part) => part.getBoundingClientRect().right > innerWidth)
            .map((part) => part.outerHTML),
        ];
      });
      assert.deepEqual(outside, [500, []]);
    }
  });
});

describe('the page', () => {
  const window = useWindow();

  it('exports the rows as a well-formed SVG', async () => {
    const inspector = await Inspector.open(window(), window().copyFile(join(SAMPLES, 'worked-examples.idx')));
    await inspector.showList('Simple-9');
    await inspector.expectValue(13, 20);
    await window().runCommand('Bitstream: Export View as SVG…');
    const path = join(window().folder, 'view.svg');
    await window().chooseFile(path);
    await waitFor('the picture', async () => existsSync(path));
    const texts = await inspector.frame.evaluate(
      (svg) => {
        const parsed = new DOMParser().parseFromString(svg, 'image/svg+xml');
        return [...parsed.querySelectorAll('text, parsererror')].map(({ textContent }) => textContent);
      },
      readFileSync(path, 'utf8'),
    );
    for (const text of ['0100', '5×5', '01100', '98 0b 4c 46', '13, 20, 1, 12, 20'])
      assert.ok(texts.join('').includes(text), `${text} is not drawn`);
  });

  it('runs no script and makes no request that its policy does not name', async () => {
    const { frame } = await Inspector.at(window());
    const blocked = await frame.evaluate(async () => {
      const directives: string[] = [];
      document.addEventListener('securitypolicyviolation', (event) =>
        directives.push(event.effectiveDirective),
      );
      document.body.append(
        Object.assign(document.createElement('script'), { textContent: 'document.title = "ran"' }),
      );
      await fetch('data:text/plain,x').catch(() => undefined);
      await new Promise((done) => setTimeout(done, 200));
      return directives.sort();
    });
    assert.deepEqual(blocked, ['connect-src', 'script-src-elem']);
  });

  it('offers commands only where they apply, and opens the samples from the walkthrough', async () => {
    await Inspector.closeAll(window());
    await window().page.keyboard.press('F1');
    await window().quickInput.fill('>Bitstream:');
    await expectText(window().quickPickRows, 'Open Samples');
    assert.doesNotMatch(
      (await window().quickPickRows.allTextContents()).join(),
      /Re-encode|Flip Bit|Inspect Memory/,
    );
    await window().runCommand('Welcome: Open Walkthrough...');
    await window().pick('Bitstream Inspector');
    await window().page.locator('.getting-started-step.expanded').getByText('Open Samples').click();
    await expectText(window().activeTab, 'tour.idx');
  });
});
