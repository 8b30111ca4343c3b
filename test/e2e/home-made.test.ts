// Follows docs/home-made.md.
import assert from 'node:assert/strict';
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PROJECT_ROOT } from '../../scripts/run';
import { Inspector, SAMPLES, decodeWithCli, expectText } from '../support/inspector';
import { useWindow } from '../support/workbench-hooks';
import { waitFor } from '../support/workbench-window';

const FORM = 'ids,freqs,positions';

describe('a home-made index', () => {
  const window = useWindow();
  const pathOf = (name: string) => join(window().folder, name);
  const photograph = (name: string) =>
    window().page.screenshot({ path: join(PROJECT_ROOT, `test-results/home-made-${name}.png`) });
  before(() => cpSync(join(SAMPLES, 'home-made'), window().folder, { recursive: true }));

  it('is set up as its page says, shared, and checked against its lexicon', async () => {
    const flags = ['--lexicon', pathOf('orchard.lex'), '--codec', 'leb128:gaps=diff', '--postings', FORM];
    const first = (part: string) =>
      decodeWithCli(pathOf('orchard.idx'), ...flags, '--name', 'quince', '--part', part)[0];
    let inspector = await Inspector.open(window(), pathOf('orchard.idx'));
    await expectText(inspector.banners, `A guess with its help: the lists hold ${FORM} in leb128:gaps=diff.`);
    await photograph('offer');
    await inspector.button('Use the lexicon').click();
    await inspector.showList('quince');
    await inspector.expectValue(0, first('values'));
    await inspector.frame.locator('.field[data-part="1"][data-role="payload"]').first().hover();
    await expectText(inspector.card, 'Frequency of posting 0');
    await photograph('ids');
    await inspector.button('Positions').click();
    await inspector.expectValue(0, first('positions'));

    await inspector.layout.click();
    const postings = inspector.pane.getByRole('combobox', { name: /^postings/ });
    await postings.selectOption('ids,freqs');
    await expectText(inspector.pane.locator('.lists-preview .against'), 'The count ends early');
    await postings.selectOption(FORM);
    await expectText(inspector.pane.locator('.lists-preview .for'), 'apple');
    await expectText(inspector.pane.locator('.candidates'), '14 of 14 sampled lists');
    await photograph('layout');

    inspector = await Inspector.open(window(), pathOf('orchard.idx'));
    await inspector.showList('quince');
    await inspector.layout.click();
    await inspector.button('Save for the Team').click();
    await expectText(inspector.pane, 'From the setting bitstream.layouts');
    const settings = pathOf('.vscode/settings.json');
    await waitFor(
      'the setting',
      async () => existsSync(settings) && readFileSync(settings, 'utf8').includes('orchard'),
    );
    assert.deepEqual(JSON.parse(readFileSync(settings, 'utf8'))['bitstream.layouts'], {
      './orchard.idx': { spec: 'leb128:gaps=diff', postings: FORM, lexicon: 'orchard.lex' },
    });

    await inspector.frame.getByRole('tab', { name: /Problems/ }).click();
    await inspector.button('Check the Whole File').click();
    await expectText(inspector.pane, '0 errors, 0 warnings and 0 notes in 14 lists');
    window().writeFile('orchard.lex', readFileSync(pathOf('orchard.lex'), 'utf8').replace(/sloe.*\n/, ''));
    await expectText(inspector.banners, 'leaves a hole');

    await window().runCommand('Bitstream: Re-encode Selection in Place…');
    await expectText(window().notifications, 'would move the lists');
  });
});
