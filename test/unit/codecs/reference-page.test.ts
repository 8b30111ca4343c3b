import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { BYTE_LAYOUTS } from '../../../scripts/codecs-page/byte-layouts';
import { CODECS_PAGE, codecsPage } from '../../../scripts/codecs-page/page';
import { CODECS } from '../../../src/core/codecs/registry';

describe('docs/codecs.md', () => {
  it('is what "npm run docs:codecs" writes', async () => {
    assert.equal(readFileSync(CODECS_PAGE, 'utf8'), await codecsPage());
  });

  it('has no diagram of a codec that does not exist', () => {
    const strays = Object.keys(BYTE_LAYOUTS).filter((id) => !CODECS.some((codec) => codec.id === id));
    assert.deepEqual(strays, []);
  });
});
