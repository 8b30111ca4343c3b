import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { Inspector, SAMPLES, expectText } from '../support/inspector';
import { useWindow } from '../support/workbench-hooks';

describe('a Parquet file', () => {
  const window = useWindow();

  it('explains a value of a compressed page on hover, and the entry that an index names', async () => {
    const path = join(window().folder, 'orders.parquet');
    copyFileSync(join(SAMPLES, 'orders.parquet'), path);
    const inspector = await Inspector.open(window(), path);
    await inspector.expectValue(1, 70_005);
    await expectText(inspector.frame.locator('.heading').first(), /Row group 0, page 0.*DELTA_BINARY_PACKED/);
    await inspector.field(1, 'payload').hover();
    await expectText(inspector.card, /Value 1 = 70,005.*70,000 \+ 5 = 70,005/);
    await expectText(inspector.card, /Byte 0x\w\w of the decompressed page/);

    await inspector.showList('status');
    await inspector.expectValue(1, 404);
    await inspector.frame.locator('.field', { hasText: 'page header' }).first().hover();
    await expectText(inspector.card, /type DICTIONARY_PAGE.*crc 0x.*num_values 3/);

    await inspector.showList('city');
    await inspector.button('Indices').click();
    await expectText(inspector.frame.locator('.heading').first(), 'dictionary page');
    await inspector.goTo('#1');
    await inspector.field(1, 'payload').hover();
    await expectText(inspector.card, 'entry 1 is "Oslo"');
    await inspector.button('Overview').click();
    await inspector.button('File header').click();
    await expectText(inspector.frame.locator('.fold').nth(1), 'Footer');
  });
});
