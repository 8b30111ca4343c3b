import assert from 'node:assert/strict';
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { FORMATS } from '../../../src/core/formats';
import { FORMAT_EXAMPLES } from './format-examples';
import { GOLDENS, GOLDEN_FOLDER, textOf } from './goldens';

describe('golden explanations', () => {
  for (const golden of GOLDENS) {
    it(`${golden.path} is what is explained`, () => {
      const path = join(GOLDEN_FOLDER, golden.path);
      assert.ok(
        existsSync(path),
        `${golden.path} is missing. Run "npm run goldens" and read what it writes.`,
      );
      assert.equal(textOf(golden), readFileSync(path, 'utf8'));
    });
  }

  it('has an example of every format', () => {
    const shown = FORMAT_EXAMPLES.map(({ name }) => name.split('-')[0]);
    assert.deepEqual(
      FORMATS.map(({ id }) => id).filter((id) => !shown.includes(id)),
      [],
    );
  });

  it('has no file that nothing is compared with', () => {
    const stored = ['codecs', 'formats'].flatMap((folder) =>
      readdirSync(join(GOLDEN_FOLDER, folder)).map((name) => `${folder}/${name}`),
    );
    assert.deepEqual(
      stored.filter((path) => !GOLDENS.some((golden) => golden.path === path)),
      [],
    );
  });
});
