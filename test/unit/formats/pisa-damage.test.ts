import assert from 'node:assert/strict';
import { Random } from '../../../scripts/detection/random';
import { addressOf } from '../../../src/core/bits/span';
import type { DiagnosticKind } from '../../../src/core/decode/diagnostic';
import { decodeStream } from '../../../src/core/decode/stream';
import type { IndexFile } from '../../../src/core/formats/format';
import type { PartId } from '../../../src/core/formats/parts';
import { PISA_FORMAT } from '../../../src/core/formats/pisa';
import { fieldsOf, problemsOf } from '../../support/codec-checks';
import { numbersOf } from '../../support/collections';
import { assertSurvives, inputOf, mutated, openIndex, structureProblemsOf } from '../../support/index-checks';
import { FOREST, type Stretches, inventIndex } from '../../support/pisa-lists';
import { PISA_ENCODINGS, writePisa } from '../../support/pisa-writer';

const RUNS = Number(process.env.BITSTREAM_RUNS ?? 10);
const LEAF = FOREST.terms.indexOf('leaf');

function open(bytes: Uint8Array): IndexFile {
  return openIndex('a.idx', { 'a.idx': bytes });
}

/** The forest with one bit flipped in the first field of that name in the list of "leaf". */
function flipped(encoding: string, part: PartId, field: string, bitFromEnd = 0): IndexFile {
  const bytes = writePisa(encoding, FOREST);
  const [span] = fieldsOf(open(bytes).streamOf(LEAF, part)).find(({ name }) => name === field)!.spans;
  const { byte, bit } = addressOf(span, span.order === 'msb' ? span.length - 1 - bitFromEnd : bitFromEnd);
  bytes[byte] ^= 1 << bit;
  return open(bytes);
}

describe('damaged PISA indexes', () => {
  const cases: [encoding: string, part: PartId, field: string, kind: DiagnosticKind][] = [
    ['block_optpfor', 'values', 'block maximum', 'block-maximum'],
    ['block_optpfor', 'frequencies', 'skip pointer', 'skip-pointer'],
    ['block_varintg8iu', 'values', 'bytes', 'block-maximum'],
    ['ef', 'values', 'select₁ sample', 'skip-pointer'],
    ['ef', 'values', 'select₀ sample', 'skip-pointer'],
    ['ef', 'values', 'guard', 'high-bits'],
    ['ef', 'frequencies', 'high', 'high-bits'],
    ['pefuniform', 'values', 'skip pointer', 'skip-pointer'],
    ['pefuniform', 'frequencies', 'skip pointer', 'skip-pointer'],
    ['pefopt', 'values', 'skip pointer', 'skip-pointer'],
  ];
  for (const [encoding, part, field, kind] of cases) {
    it(`${encoding} reports a wrong ${field} in the ${part}, and is still told from the others`, () => {
      const file = flipped(encoding, part, field);
      assert.equal(file.title, `PISA index, ${encoding}`);
      assert.ok(problemsOf(file.streamOf(LEAF, part)).includes(kind));
      assert.deepEqual(numbersOf(file, LEAF + 1, part), FOREST.lists[LEAF + 1][part]);
    });
  }

  it('go on at the next block after one that cannot be decoded', () => {
    const file = flipped('block_simdbp', 'values', 'width', 7);
    for (const part of ['values', 'frequencies'] as const) {
      const { values, diagnostics } = decodeStream(file.streamOf(LEAF, part));
      assert.deepEqual(
        diagnostics.map(({ kind, index }) => [kind, index]),
        [['header', 0]],
      );
      assert.deepEqual([...values], FOREST.lists[LEAF][part].slice(128));
    }
  });

  it('lose one block to a skip pointer that leads out of its list', () => {
    const { values, diagnostics } = decodeStream(
      flipped('block_qmx', 'values', 'skip pointer', 30).streamOf(LEAF, 'values'),
    );
    assert.deepEqual(
      diagnostics.map(({ kind }) => kind),
      ['skip-pointer'],
    );
    assert.deepEqual([...values], FOREST.lists[LEAF].values.toSpliced(128, 128));
  });

  it('report an id that names no document', () => {
    const content = { documents: 100, lists: [{ values: [7, 100], frequencies: [1, 2] }] };
    for (const encoding of ['block_simple16', 'ef', 'pefopt']) {
      assert.ok(problemsOf(open(writePisa(encoding, content)).streamOf(0, 'values')).includes('overflow'));
    }
  });

  it('report a wrong sample among the offsets of the lists', () => {
    const bytes = writePisa('block_varintgb', inventIndex(5000, Array<Stretches>(300).fill([[2, 900, 2]])));
    bytes[45] ^= 1;
    assert.deepEqual(structureProblemsOf(open(bytes)), ['skip-pointer']);
  });

  it('explain the header up to the fault that opening found', () => {
    const bytes = writePisa('block_varintgb', FOREST);
    // The number of words in the offsets.
    bytes[37]++;
    assert.deepEqual(
      [structureProblemsOf(open(bytes)), problemsOf(open(bytes).header!())],
      [['header'], ['header']],
    );
  });

  it('report bytes after the index, and a wrong size of the lists', () => {
    const bytes = writePisa('block_varintgb', FOREST);
    assert.deepEqual(structureProblemsOf(open(Uint8Array.of(...bytes, 0))), ['trailing']);
    bytes[open(bytes).streamOf(0, 'values').start / 8 - 3] = 1;
    assert.deepEqual(structureProblemsOf(open(bytes)), ['header']);
    assert.deepEqual(numbersOf(open(bytes), LEAF, 'values'), FOREST.lists[LEAF].values);
  });

  it('are not mistaken for other bytes that begin with zeros', () => {
    for (const bytes of [new Uint8Array(4096), new Uint8Array(12)]) {
      assert.equal(PISA_FORMAT.open(inputOf('a.idx', { 'a.idx': bytes })), undefined);
    }
  });

  for (const encoding of PISA_ENCODINGS) {
    it(`${encoding} cut inside a list keeps its name and the lists before, and says where it stops`, () => {
      const bytes = writePisa(encoding, FOREST);
      const { start, end } = open(bytes).streamOf(LEAF, 'values');
      const file = open(bytes.subarray(0, Math.floor((start + end) / 16)));
      assert.equal(file.title, `PISA index, ${encoding}`);
      assert.match(file.diagnostics[0].message, /ends inside (the ids of )?list 4 of 12/);
      assert.deepEqual(numbersOf(file, LEAF - 1, 'values'), FOREST.lists[LEAF - 1].values);
      for (const list of [LEAF, LEAF + 1])
        assert.deepEqual(problemsOf(file.streamOf(list, 'values')), ['truncated']);
    });

    it(`${encoding} survives random changes`, () => {
      const random = new Random(encoding.length);
      const bytes = writePisa(encoding, FOREST);
      for (let run = 0; run < RUNS; run++)
        assertSurvives(inputOf('a.idx', { 'a.idx': mutated(bytes, random) }), random);
    });
  }

  it('are named as such wherever they are cut', () => {
    for (const encoding of ['block_qmx', 'pefopt']) {
      const bytes = writePisa(encoding, FOREST);
      for (let length = 13; length < bytes.length; length += length < 120 ? 3 : 97) {
        const file = open(bytes.subarray(0, length));
        assert.deepEqual([file.format, structureProblemsOf(file)], ['pisa', ['truncated']], `at ${length}`);
        assert.deepEqual(problemsOf(file.header!()), ['truncated']);
      }
    }
  });
});
