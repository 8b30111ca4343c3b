import assert from 'node:assert/strict';
import { CODECS } from '../../../src/core/codecs/registry';
import { type Window, windowsOf } from '../../../src/core/decode/window';
import { forAnyList } from '../../support/any-list';
import { fieldsOf } from '../../support/codec-checks';
import { equationsIn } from './arithmetic';
import { isTrueOfBits, spelled, withoutSeparators } from './claims';

function assertMeaningsMatchBits(spec: string, window: Window): void {
  for (const field of fieldsOf([window])) {
    const { bits, name, meaning, choice } = field;
    const told = `${spec}: ${bits} is explained as "${name}: ${meaning}"`;
    assert.ok(isTrueOfBits(field), told);
    if (!choice) continue;
    // Where a table is indexed by the bits themselves, its first column repeats them.
    const [key] = window.tables[choice.table].rows[choice.row];
    if (key.length === bits.length && /^[01]+$/.test(key))
      assert.equal(BigInt(`0b${key}`), spelled(field), told);
  }
}

function assertArithmeticHolds(spec: string, window: Window): void {
  const lines = window.values.flatMap(({ arithmetic }) => arithmetic.map(({ text }) => text));
  for (const text of [...lines, ...fieldsOf([window]).map(({ meaning }) => meaning)]) {
    assert.ok(
      equationsIn(text).every(({ holds }) => holds),
      `${spec}: ${text}`,
    );
  }
  for (const { value, arithmetic } of window.values) {
    const result = / = (-?\d+)$/.exec(withoutSeparators(arithmetic.at(-1)?.text ?? ''));
    if (result) assert.equal(result[1], value, `${spec}: the last line of a card does not end in its value`);
  }
}

describe('in any dialect, a number in a meaning is what its bits spell, and every sum adds up', () => {
  for (const codec of CODECS) {
    it(codec.id, () => {
      forAnyList(codec, ({ layout, stream }) => {
        for (const window of windowsOf(stream)) {
          assertMeaningsMatchBits(layout.spec, window);
          assertArithmeticHolds(layout.spec, window);
        }
      });
    });
  }

  it('tells a true equation from a false one', () => {
    const verdicts = (text: string) => equationsIn(text).map(({ holds }) => holds);
    assert.deepEqual(verdicts('49 + 12 × 2^7 + 13 × 2^14 = 214,577, not 18 − 6 = 11'), [true, false]);
    assert.deepEqual(verdicts('01·011 + base 1,270 = 1,281; low 8 + 1 to its left + offset 5 = 15'), [
      true,
      false,
    ]);
  });
});
