import { cpSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { Inspector, SAMPLES, expectText } from '../support/inspector';
import { LUCENE_FIXTURES } from '../support/lucene';
import { useWindow } from '../support/workbench-hooks';

describe('a Lucene index', () => {
  const window = useWindow();
  before(() => {
    cpSync(join(SAMPLES, 'lucene'), join(window().folder, 'compound'), { recursive: true });
    cpSync(join(LUCENE_FIXTURES, '10.6.0'), join(window().folder, 'live'), { recursive: true });
  });

  it('opens from its folder in the Explorer, explains a value on hover, and marks deleted documents', async () => {
    const { page } = window();
    await window().reload();
    await page.getByRole('treeitem', { name: 'compound' }).click({ button: 'right' });
    await page.getByRole('menuitem', { name: 'Open Index Folder in Inspector' }).click({ delay: 300 });
    const inspector = await Inspector.at(window());
    await expectText(window().activeTab, 'segments_1');
    await inspector.frame.getByLabel('Heading of the lists').selectOption({ label: '_0 › tag' });
    await expectText(inspector.frame.locator('.list-row[aria-selected=true]'), 'all (tag)');

    await inspector.showList('withdrawn (tag)');
    await inspector.expectValue(1, 42);
    await inspector.field(1, 'payload').hover();
    await expectText(inspector.card, /Value 1 = 42, a deleted document.*5 \+ 37 = 42/);

    await inspector.showList('dense (tag)');
    await inspector.expectValue(0, 1);
    await expectText(inspector.frame.locator('.value.deleted').first(), /^42$/);
    await inspector.showList('the (body)');
    await inspector.button('Positions').click();
    await inspector.field(2).hover();
    await expectText(inspector.card, /document.*id \d+, position \d of \d/);
  });

  it('says that a segment has been deleted, and goes on with the others', async () => {
    const folder = join(window().folder, 'live');
    const inspector = await Inspector.open(window(), join(folder, 'segments_2'));
    await inspector.showList('all (tag, _0)');
    for (const name of readdirSync(folder).filter((other) => other.startsWith('_0')))
      rmSync(join(folder, name));
    await expectText(inspector.banners, '_0.si is missing');
    await inspector.showList('all (tag, _1)');
    await inspector.expectValue(0, 0);
  });
});
