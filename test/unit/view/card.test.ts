import assert from 'node:assert/strict';
import { type Window, explainWindow } from '../../../src/core/decode/window';
import { announcementOf, cardOf } from '../../../webview/rows/card';
import { type Spot, addressAt, bitAt, fieldsIn, rangeOf } from '../../../webview/rows/spot';
import { streamOfBytes } from '../../support/codec-checks';
import { windowOf } from './windows';

function spotOn(window: Window, name: string, bit = 0): Spot {
  return { ...[...fieldsIn(window)].find(({ field }) => field.name === name)!, bit };
}

describe('the hover card', () => {
  const window = windowOf('simple9:gaps=diff', [3, 7, 20, 41, 191]);

  it('shows a value with its selector, its own bits and its arithmetic', () => {
    const card = cardOf(spotOn(window, 'slot 2 of 4', 6), [window]);
    assert.deepEqual(
      [card.title, card.subtitle, card.place],
      ['Value 2 = 20', 'Word 0, slot 2 of 4 · 7 bits', 'Byte 0x00, bit 7 · bit offset 0'],
    );
    assert.deepEqual(
      card.lines.map(({ name, bits, text, isOwn }) => [name, bits, text, isOwn]),
      [
        ['selector', '0101', '4 values of 7 bits', false],
        ['slot 2 of 4', '0001101', '13', true],
        ['gap', undefined, '13', undefined],
        ['value', undefined, '7 + 13 = 20', undefined],
      ],
    );
    assert.match(announcementOf(card), /^Value 2 = 20\. .* Bits 0 0 0 1 1 0 1: 13\. Byte/);
  });

  it('keeps the selector of one word off the cards of the next', () => {
    const { lines } = cardOf(spotOn(window, 'slot 0 of 3'), [window]);
    assert.deepEqual(
      lines.filter(({ role }) => role === 'selector').map(({ bits }) => bits),
      ['0110'],
    );
  });

  it('says which values a selector governs', () => {
    const spot = spotOn(window, 'selector');
    const { title, lines } = cardOf(spot, [window]);
    assert.deepEqual([title, lines.at(-1)?.text], ['Selector', 'values 0 to 3']);
    assert.deepEqual(
      [rangeOf(spot), rangeOf({ ...spot, index: 2 })],
      [
        { from: 0, to: 4 },
        { from: 2, to: 3 },
      ],
    );
  });

  it('keeps a 64-bit value exact', () => {
    const wide = windowOf('sdsl-gamma', [2n ** 64n - 1n]);
    const { title } = cardOf(spotOn(wide, 'remainder'), [wide]);
    assert.equal(title, 'Value 0 = 18,446,744,073,709,551,615');
  });

  it('gives a number top bit first, and says how it is stored', () => {
    const packed = windowOf('plain:width=5,order=lsb', [8]);
    const [spot] = fieldsIn(packed);
    const card = cardOf({ ...spot, bit: 0 }, [packed]);
    assert.deepEqual(
      card.lines.map(({ bits, text }) => [bits, text]),
      [
        [undefined, '00010, lowest bit first'],
        ['01000', '8'],
      ],
    );
    assert.match(announcementOf(card), /Bits 0 1 0 0 0: 8\. Stored lowest bit first\./);
  });

  it('leaves a unary run in the order in which it is counted', () => {
    const gamma = windowOf('sdsl-gamma', [9]);
    const { lines } = cardOf(spotOn(gamma, 'remainder'), [gamma]);
    assert.deepEqual(
      lines.flatMap(({ bits }) => bits ?? []),
      ['0001', '001'],
    );
  });

  it('shows a problem on the field that has it, and on no other', () => {
    const damaged = explainWindow(streamOfBytes('gamma', [0b0110_0001], 1), 0);
    const kindsOn = (name: string) =>
      cardOf(spotOn(damaged, name), [damaged]).problems.map(({ kind }) => kind);
    assert.deepEqual([kindsOn('padding'), kindsOn('remainder')], [['padding'], []]);
  });
});

describe('the bits of a field', () => {
  it('are found again by their addresses, also when they lie in two words of a SIMD lane', () => {
    const window = windowOf(
      'packed:lanes=4',
      Array.from({ length: 40 }, (_, index) => 100 * index),
    );
    const fields = [...fieldsIn(window)].map(({ field }) => field);
    assert.ok(fields.some(({ spans }) => spans.length > 1));
    for (const field of fields) {
      for (let bit = 0; bit < field.length; bit++) assert.equal(bitAt(field, addressAt(field, bit)!), bit);
      assert.equal(addressAt(field, field.length), undefined);
    }
  });
});
