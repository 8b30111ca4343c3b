import assert from 'node:assert/strict';
import { Random } from '../../scripts/detection/random';
import { encode } from '../support/codec-checks';
import { Inspector, expectText } from '../support/inspector';
import { useWindow } from '../support/workbench-hooks';

describe('bytes whose layout is in doubt', () => {
  const window = useWindow();

  it('shows the readings of a few bytes side by side, each one click away', async () => {
    window().writeFile('few.idx', Uint8Array.of(0xac, 0x02, 0x96, 0x01, 0x07));
    const inspector = await Inspector.open(window(), 'few.idx');
    const readings = inspector.frame.getByRole('group', { name: 'Ways to read these bytes' });
    await expectText(readings.getByRole('button', { pressed: true }), /LEB128.*300, 150, 7.*ends exactly/);
    await inspector.expectValue(0, 300);
    await readings.getByRole('button', { name: '5634, 2817, 7' }).click();
    await inspector.expectValue(1, 2817);
    await expectText(readings.getByRole('button', { pressed: true }), 'high-first');
    assert.ok((await readings.getByRole('button').count()) >= 4);
  });

  it('withdraws a guess that later bytes refute', async () => {
    const random = new Random(7);
    const values = Array.from({ length: 200_000 }, (_, at) =>
      at >= 111_111 && at < 111_171 ? 128 + random.below(300) : 1 + random.below(1 + random.below(30)),
    );
    window().writeFile('late.idx', encode('vlq', values));
    const inspector = await Inspector.open(window(), 'late.idx');
    await expectText(
      inspector.banners,
      /Later bytes refute the first guess, leb128.*vbyte:groups=high-first/,
    );
  });
});
