import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { RELEASED_FOLDER, releasedList } from '../../../scripts/fixtures/released-lists';
import { PROJECT_ROOT } from '../../../scripts/run';
import { checkFile } from '../../../src/core/analysis/check';
import { COMMON_OPTIONS } from '../../../src/core/codecs/common-options';
import { CODECS } from '../../../src/core/codecs/registry';
import { Container } from '../../../src/core/formats/container/read';
import { optionsOf, parseLayout } from '../../../src/core/layout/spec';
import { finish } from '../../../src/core/work';
import { valuesOf } from '../../support/codec-checks';
import { openIndex } from '../../support/index-checks';

/** The test of the container's page reads from-python.idx, whose lists are its own. */
const FILES = readdirSync(RELEASED_FOLDER).filter(
  (name) => name.endsWith('.idx') && name !== 'from-python.idx',
);

function open(name: string): Container {
  const file = openIndex(name, { [name]: readFileSync(join(RELEASED_FOLDER, name)) });
  assert.ok(file instanceof Container);
  return file;
}

describe('containers of version 1', () => {
  for (const name of FILES) {
    it(`${name} opens whole, with its values`, () => {
      const file = open(name);
      const { totals } = finish(checkFile(file));
      assert.deepEqual([totals.error, totals.warning], [0, 0]);
      assert.equal(file.parts.length, 2);
      for (let list = 0; list < file.listCount; list++) {
        const listName = file.nameOf(list)!;
        const expected = releasedList(listName.split(' ')[0]);
        for (const { id: part } of file.parts)
          assert.deepEqual(valuesOf(file.streamOf(list, part)), [...expected[part]], `${listName}, ${part}`);
      }
      const [, second] = file.segmentsOf(file.entryOf(0, 'values'));
      assert.ok(second.base > 0, 'the first list goes on in a segment with a base');
    });
  }

  it('hold every codec of the registry, with every choice of every option', () => {
    const layouts = FILES.flatMap((name) => open(name).specs.map(parseLayout));
    const missing = CODECS.flatMap((codec) => {
      const own = layouts.filter((layout) => layout.codec === codec);
      if (own.length === 0) return [codec.id];
      return Object.entries(optionsOf(codec)).flatMap(([name, option]) => {
        // A common option works alike around every codec, so one fixture of it is enough.
        const used = (name in COMMON_OPTIONS ? layouts : own).map(({ options }) => options[name]);
        const lacksNumber = option.range && used.every((value) => value === option.default);
        const unused = [
          ...option.choices.filter((choice) => !used.includes(choice)),
          ...(lacksNumber ? ['N'] : []),
        ];
        return unused.map((value) => `${codec.id}:${name}=${value}`);
      });
    });
    assert.deepEqual(missing, [], `No fixture has ${missing.join(', ')}. Add one with "npm run fixture".`);
  });

  it('are never written again by the script that adds one', () => {
    const script = ['--import', 'tsx', 'scripts/add-container-fixture.ts', 'gamma'];
    const { status, stderr } = spawnSync(process.execPath, script, { cwd: PROJECT_ROOT, encoding: 'utf8' });
    assert.match(stderr, /gamma\.idx exists, and is never regenerated/);
    assert.equal(status, 1);
  });
});
