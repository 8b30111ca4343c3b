import assert from 'node:assert/strict';
import { parseLayout } from '../../../src/core/layout/spec';

describe('the id in a spec', () => {
  const specs = {
    varint: 'leb128',
    ULEB128: 'leb128',
    'protobuf:zigzag=on': 'leb128:zigzag=on',
    vlq: 'vbyte:groups=high-first',
    'midi:gaps=diff': 'vbyte:groups=high-first,gaps=diff',
    'vlq:groups=low-first': 'vbyte',
    'elias-gamma': 'gamma',
    ef: 'elias-fano',
    interpolative: 'bic',
  };
  for (const [typed, spec] of Object.entries(specs)) {
    it(`may be ${typed}, which is ${spec}`, () => assert.equal(parseLayout(typed).spec, spec));
  }

  const nearest = {
    gama: 'gamma',
    'simple-9': 'simple9',
    simpel16: 'simple16',
    elias_fano: 'elias-fano',
    'group varint': 'varintgb',
    sqlite: 'sqlite-varint',
    varnit: 'varint',
    roring: 'roaring',
  };
  for (const [typed, id] of Object.entries(nearest)) {
    it(`gets ${id} first among a few suggestions when it is ${typed}`, () => {
      const suggestions = new RegExp(
        `no codec "${typed}"\\. Did you mean ${id}(?:(?:,| or) [\\w-]+){0,3}\\?$`,
      );
      assert.throws(() => parseLayout(typed), suggestions);
    });
  }

  it('gets no unrelated id beside those that contain it', () => {
    assert.throws(() => parseLayout('orc'), /Did you mean orc-rlev2\?$/);
    assert.throws(() => parseLayout('rle'), /Did you mean orc-rlev2 or parquet-rle\?$/);
  });

  it('gets no suggestion when it is like none', () => {
    for (const typed of ['xyzzy', '', 'constructor', 'q'.repeat(100_000)])
      assert.throws(() => parseLayout(typed), /"bitstream codecs" lists them all\.$/);
  });
});
