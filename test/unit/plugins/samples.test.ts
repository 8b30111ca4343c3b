import assert from 'node:assert/strict';
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { type CodecDefinition, checkCodec, decode, encode, registerCodec } from '../../../src/core';
import { windowsOf } from '../../../src/core/decode/window';
import { normalize } from '../../../src/core/integers';
import { PluginModule } from '../../../src/node/plugins/module';
import { streamOfBytes } from '../../support/codec-checks';
import { testDataOrSkip } from '../../support/testdata';

const FOLDER = join(__dirname, '../../../samples/plugins');

function sample(name: string): CodecDefinition {
  return new PluginModule(join(FOLDER, `${name}.mjs`), { print: assert.fail }).run() as CodecDefinition;
}

function vectorsIn(folder: string) {
  const linesOf = (name: string) => readFileSync(join(folder, name), 'utf8').trim().split('\n');
  return readdirSync(folder)
    .filter((name) => name.endsWith('.bin'))
    .map((name) => ({
      name,
      bytes: new Uint8Array(readFileSync(join(folder, name))),
      values: linesOf(name.replace(/bin$/, 'txt')).map((line) => normalize(BigInt(line))),
      floats: () => linesOf(name.replace(/bin$/, 'floats')),
    }));
}

describe('the sample plugins', () => {
  let removals: (() => void)[];
  before(
    () => (removals = readdirSync(FOLDER).map((name) => registerCodec(sample(name.replace('.mjs', ''))))),
  );
  after(() => removals.forEach((remove) => remove()));

  it('are short, and import nothing', () => {
    for (const name of readdirSync(FOLDER)) {
      const text = readFileSync(join(FOLDER, name), 'utf8');
      assert.ok(text.split('\n').length <= 90, name);
      assert.doesNotMatch(text, /^import |require\(/m);
    }
  });

  for (const name of ['template', 'bitpacking-4x']) {
    it(`${name} has every property on random lists`, () => {
      const { failures, cases } = checkCodec(sample(name), { runs: 26 });
      assert.deepEqual([failures, cases], [[], 26]);
    });
  }

  it('prometheus-xor reads a chunk of four samples', () => {
    const bytes = Buffer.from('0004d00f3ff00000000000000f17ffdb0180', 'hex');
    assert.deepEqual(
      checkCodec(sample('prometheus-xor'), { examples: [{ bytes, values: [1000, 1015, 1030, 1043] }] })
        .failures,
      [],
    );
  });

  it('sucds-elias-fano reads 3, 4 and 13 with two low bits', () => {
    const [high, index, flags, low] = [
      [1, 0b100101, 8],
      [0, 0, 0, 3, 1],
      [0, 0],
      [1, 0b010011, 6],
    ];
    const bytes = new Uint8Array(
      BigUint64Array.from([...high, ...index, ...flags, ...low, 2, 14], BigInt).buffer,
    );
    assert.deepEqual(
      checkCodec(sample('sucds-elias-fano'), { examples: [{ bytes, values: [3, 4, 13] }] }).failures,
      [],
    );
  });

  for (const [folder, id, gaps] of [
    ['producers/bitpacking-4x', 'bitpacking-4x', 'none'],
    ['producers/bitpacking-4x-sorted', 'bitpacking-4x', 'diff'],
    ['producers/sucds-elias-fano', 'sucds-elias-fano', 'none'],
    ['columns/vectors/prometheus-xor', 'prometheus-xor', 'none'],
  ]) {
    it(`read ${folder}, with every property`, function () {
      const vectors = vectorsIn(testDataOrSkip(this, folder));
      const [definition, codec] = [sample(id), `${id}:gaps=${gaps}`];
      assert.ok(vectors.length >= 6);
      for (const { name, bytes, values } of vectors) {
        assert.deepEqual(decode(bytes, { codec }), { values, problems: [] }, name);
        if (definition.encode) assert.deepEqual(encode(values, codec), bytes, name);
      }
      const examples = vectors.map((vector) => ({ ...vector, options: { gaps } }));
      const { failures } = checkCodec(definition, { examples, runs: 0 });
      assert.deepEqual(
        failures.map(({ property, message }) => `${property}: ${message}`),
        [],
      );
    });
  }

  it("prometheus-xor shows each sample's float", function () {
    for (const { name, bytes, floats } of vectorsIn(testDataOrSkip(this, 'columns/vectors/prometheus-xor'))) {
      const values = [...windowsOf(streamOfBytes('prometheus-xor', bytes))].flatMap(
        (window) => window.values,
      );
      const shown = values.map(({ arithmetic }) => /0x(\w+)/.exec(arithmetic.at(-1)!.text)![1]);
      assert.deepEqual(shown, floats(), name);
    }
  });
});
