import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { memorySource } from '../../../src/core/bits/source';
import { loneInput, recognise, foreignTitle } from '../../../src/core/formats/open';
import { Reading } from '../../../src/document/reading';

const sample = (path: string) => readFileSync(join(__dirname, '../../../samples', path));
const INPUTS = {
  container: sample('codecs/vbyte.idx'),
  index: sample('pisa/forest.idx'),
  foreign: Buffer.from('\\indexentry{bits}{12}\n'),
  text: Buffer.from('1\n2\n3\n'),
  raw: sample('faulty/simple9.bin'),
};

function namesWhere(holds: (input: ReturnType<typeof loneInput>) => unknown): string[] {
  return Object.entries(INPUTS).flatMap(([name, bytes]) =>
    holds(loneInput(memorySource(bytes))) ? [name] : [],
  );
}

describe('opening a file', () => {
  it('lets fewer files open as themselves, the firmer the claim that they are raw', () => {
    const claims = ['none', 'weak', 'layout', 'absolute'] as const;
    assert.deepEqual(
      claims.map((claim) => namesWhere((input) => recognise(input, claim).kind !== 'unknown')),
      [['container', 'index', 'foreign', 'text'], ['container', 'index'], ['container'], []],
    );
  });

  it("never lets another program's file be edited, however it is read", () => {
    assert.deepEqual(namesWhere(foreignTitle), ['index', 'foreign']);
    const editable = (preference: object) => namesWhere((input) => new Reading(input, preference).isEditable);
    const choice = { spec: 'vbyte' };
    assert.deepEqual(editable({}), ['container', 'raw']);
    for (const preference of [{ choice, origin: 'chosen' }, { choice, origin: 'guess' }, { isPasted: true }])
      assert.deepEqual(editable(preference), ['container', 'text', 'raw']);
    for (const preference of [{ anyway: true }, { isReadOnly: true }])
      assert.deepEqual(editable(preference), []);
  });
});
