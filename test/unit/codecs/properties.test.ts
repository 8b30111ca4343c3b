import assert from 'node:assert/strict';
import { PROPERTIES } from '../../../src/core/analysis/properties/properties';
import { CODECS } from '../../../src/core/codecs/registry';
import { EncodeError } from '../../../src/core/errors';
import { IntList } from '../../../src/core/int-list';
import { add } from '../../../src/core/integers';
import { encodeValues } from '../../../src/core/layout/layout';
import { layoutOf } from '../../../src/core/layout/spec';
import { forAnyList } from '../../support/any-list';

for (const codec of CODECS) {
  describe(`properties of ${codec.id}`, () => {
    for (const [title, holds] of Object.entries(PROPERTIES)) it(title, () => forAnyList(codec, holds));

    it('refuses a value outside its range, by index', () => {
      const layout = layoutOf(codec, { gaps: 'none', zigzag: 'off', bias: 0 });
      const { min, max, order } = codec.domain(layout.options);
      const refused = [
        [min, add(min, -1)],
        [min, add(max, 1)],
        ...(order === 'any' ? [] : [[add(min, 1), min]]),
      ];
      for (const values of refused) {
        const isRefusal = (error: unknown) =>
          error instanceof EncodeError && error.index === 1 && error.wayOut !== '';
        assert.throws(() => encodeValues(layout, IntList.from(values)), isRefusal);
      }
    });
  });
}
