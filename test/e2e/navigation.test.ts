import assert from 'node:assert/strict';
import { join } from 'node:path';
import { Inspector, SAMPLES, byteOfValue, decodeWithCli, expectText } from '../support/inspector';
import { useWindow } from '../support/workbench-hooks';

describe('moving about in a list', () => {
  const window = useWindow();
  let inspector: Inspector;
  let values: number[];

  before(async () => {
    values = decodeWithCli(window().copyFile(join(SAMPLES, 'tour.idx')));
    window().copyFile(join(SAMPLES, 'worked-examples.idx'));
    inspector = await Inspector.open(window(), 'tour.idx');
  });

  const press = async (...keys: string[]) => {
    for (const key of keys) await window().page.keyboard.press(key);
  };

  it('pins a clicked bit with its readings and the live row of the selector table', async () => {
    await inspector.field(3).click();
    await expectText(inspector.pane, `Value 3 = ${values[3]}`);
    await expectText(inspector.pane, /unsigned.*signed.*zigzag.*hex/);
    const selector = await inspector.frame.locator('[data-role=selector] .bits').first().textContent();
    await expectText(inspector.pane.locator('tr.live'), selector ?? 'no selector');
  });

  it('explains the bits of the headers', async () => {
    await inspector.frame.locator('[data-role=header]').nth(1).hover();
    await expectText(inspector.card, 'the segment holds 1,200 values');
    await inspector.button('Overview').click();
    await inspector.button('File header').click();
    await inspector.frame.getByText('version 1').hover();
    await expectText(inspector.card, 'version 1 of the format');
    await inspector.button('Values').click();
  });

  it('selects by dragging', async () => {
    await inspector.field(2).hover();
    await window().page.mouse.down();
    await inspector.field(9).hover();
    await window().page.mouse.up();
    assert.equal(await inspector.copy('Copy Values'), values.slice(2, 10).join('\n'));
  });

  it('selects by keyboard, and announces the focused field with its meaning', async () => {
    await inspector.field(1).click();
    await press('ArrowRight', 'Shift+ArrowRight', 'Shift+ArrowRight');
    await expectText(inspector.frame.locator('.selection-size'), '3 values selected: #2 to #4');
    await expectText(
      inspector.frame.locator('[data-announcement]'),
      new RegExp(`Value 4 = ${values[4]}.*slot 4.*Bits`),
    );
    await press('End');
    await inspector.expectValue(1199, values[1199]);
    await press('Home');
    await inspector.expectValue(0, values[0]);
  });

  it('goes to an index, a value, and a byte or bit offset', async () => {
    await inspector.goTo('#700');
    await expectText(inspector.pane, `Value 700 = ${values[700].toLocaleString('en-US')}`);
    const [, byte, bit] =
      /Byte (0x\w+), bit \d · bit offset ([\d,]+)/.exec((await inspector.pane.textContent()) ?? '') ?? [];
    await inspector.goTo(`=${values[1000]}`);
    await expectText(inspector.pane, 'Value 1,000 =');
    await inspector.goTo(`b${bit}`);
    await expectText(inspector.pane, 'Value 700 =');
    await inspector.goTo('#0');
    await inspector.goTo(byte);
    await expectText(inspector.pane, `Byte ${byte}, bit 7`);
    await inspector.goTo('#5000');
    await expectText(inspector.banners, 'There is no index 5,000');
  });

  it('follows an offset into another list', async () => {
    const byte = byteOfValue(join(SAMPLES, 'tour.idx'), 'elias-fano', 900);
    await inspector.goTo(`@${byte}`);
    await expectText(inspector.layout, 'elias-fano');
    await expectText(inspector.pane, `Byte 0x${byte.toString(16)},`);
  });

  it('reaches the last row by the wheel and by the strip', async () => {
    await inspector.showList('simple9');
    await inspector.rows.hover();
    for (let turns = 0; turns < 200 && (await inspector.value(1199).count()) === 0; turns++)
      await window().page.mouse.wheel(0, 300);
    await inspector.expectValue(1199, values[1199]);
    const strip = inspector.frame.getByRole('scrollbar');
    await strip.click({ position: { x: 5, y: 1 } });
    await inspector.expectValue(0, values[0]);
    await strip.dragTo(inspector.frame.locator('.status-line'), { sourcePosition: { x: 5, y: 5 } });
    await inspector.frame.locator('[data-role=checksum]').waitFor();
  });

  it('finds values and fields', async () => {
    await inspector.goTo('#0');
    await press('Control+f');
    const box = inspector.frame.getByLabel('Find a value');
    await box.fill('gap >400');
    await box.press('Enter');
    const matches = values.flatMap((value, at) => (at > 0 && value - values[at - 1] > 400 ? [at] : []));
    await expectText(inspector.pane, `${matches.length} matches. At value ${matches[0]}.`);
    await box.press('Shift+Enter');
    await expectText(inspector.pane, `At value ${matches.at(-1)?.toLocaleString('en-US')}.`);
    await box.fill('selector 7');
    await box.press('Enter');
    await expectText(inspector.frame.locator('.field.lit[data-role=selector] .bits'), '0111');
  });

  it('reads a little-endian word as one word, and copies its hex and bits', async () => {
    inspector = await Inspector.open(window(), 'worked-examples.idx');
    await inspector.showList('Simple-9');
    await expectText(
      inspector.frame.locator('.row', { has: inspector.field(9) }).locator('.hex'),
      '98 0b 4c 46',
    );
    await inspector.select(9, 13);
    assert.equal(await inspector.copy('Copy Bits'), '0100 01100 10011 00000 01011 10011');
    assert.equal(await inspector.copy('Copy Hex'), '98 0b 4c 46');
  });

  it('keeps its place while another tab is in front', async () => {
    window().writeFile('note.txt', 'text');
    await window().page.waitForTimeout(300);
    await window().runCommand('View: Keep Editor');
    await window().openFile('note.txt');
    await window().openFile('worked-examples.idx');
    inspector = await Inspector.at(window());
    await expectText(inspector.layout, 'simple9:bias=-1');
    await expectText(inspector.frame.locator('.selection-size'), '5 values selected');
  });
});

describe('on macOS', () => {
  const window = useWindow({
    initScript: `if (self !== top) Object.defineProperty(navigator, 'userAgent', { value: navigator.userAgent.replace(/X11; Linux \\w+/, 'Macintosh') });`,
  });

  it('Ctrl+click keeps the selection for the menu that it opens', async () => {
    const inspector = await Inspector.open(window(), window().copyFile(join(SAMPLES, 'codecs/simple9.idx')));
    await inspector.select(8, 15);
    await inspector.field(9).click({ modifiers: ['Control'] });
    await expectText(inspector.frame.locator('.selection-size'), '8 values selected');
  });
});
