import assert from 'node:assert/strict';
import { cpSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Random } from '../../../scripts/detection/random';
import { checkFile } from '../../../src/core/analysis/check';
import { addressOf } from '../../../src/core/bits/span';
import { Sink } from '../../../src/core/decode/sink';
import { decodeStream } from '../../../src/core/decode/stream';
import { explainWindow } from '../../../src/core/decode/window';
import { InputError } from '../../../src/core/errors';
import { type IndexFile, countLists } from '../../../src/core/formats/format';
import { recognise } from '../../../src/core/formats/open';
import { finish } from '../../../src/core/work';
import { DiskInput } from '../../../src/node/file-source';
import { fieldsOf, pagedSource, valuesOf } from '../../support/codec-checks';
import { assertSurvives, inputOf, mutated, structureProblemsOf } from '../../support/index-checks';
import { LUCENE_FIXTURES, filesOfIndex, listNamed, openCommit } from '../../support/lucene';
import { Sandbox } from '../cli/program';

const filesOf = (release: string) => filesOfIndex(join(LUCENE_FIXTURES, release));
const messagesOf = (file: IndexFile) => finish(checkFile(file)).diagnostics.map(({ message }) => message);

describe('a damaged Lucene index', () => {
  for (const release of ['9.8.0', '10.6.0']) {
    it(`of ${release} is found out by any changed field of its skip data, apart from the checksum`, () => {
      const files = filesOf(release);
      const sound = openCommit(files);
      const tried = new Set<string>();
      for (const name of ['common (marked, _0)', 'all (tag, _0)']) {
        const list = listNamed(sound, name);
        const stream = sound.streamOf(list, 'values');
        const units = [0, 8000].flatMap((index) => explainWindow(stream, index).units);
        for (const unit of units.filter((other) => other.name.startsWith('Skip'))) {
          for (const field of unit.fields.filter(({ role }) => role === 'pointer')) {
            // The lowest bit of its first byte.
            const byte = Math.min(
              ...[0, field.spans[0].length - 1].map((at) => addressOf(field.spans[0], at).byte),
            );
            files[stream.path!][byte] ^= 1;
            const found = finish(checkFile(openCommit(files), { lists: [list] })).diagnostics;
            files[stream.path!][byte] ^= 1;
            const ofList = found.find((problem) => problem.list === list && problem.severity === 'error');
            assert.match(
              ofList?.message ?? `nothing for ${unit.name}, ${field.name}`,
              /^(Block \d+|The tail), in _0_\w+\.doc: /,
            );
            tried.add(field.name);
          }
        }
      }
      assert.ok(
        ['last id', 'size', '.pos offset', '.pay offset', 'payload index'].every((name) => tried.has(name)),
      );
    });
  }

  for (const release of ['8.11.4', '10.6.0']) {
    it(`of ${release} passes the tuned reading of a short list only where the plain one finds nothing`, () => {
      const files = filesOf(release);
      const sound = openCommit(files);
      const random = new Random(19);
      const counts = { accepted: 0, declined: 0 };
      const lists = Array.from({ length: countLists(sound) }, (_, list) => list);
      const short = lists.filter((list) => sound.streamOf(list, 'values').count! < 128);
      for (let round = 0; round < 300; round++) {
        const list = random.pick(short);
        const { path, start, end } = sound.streamOf(list, 'values');
        const [byte, bit] = [start / 8 + random.below((end - start) / 8), 1 << random.below(8)];
        files[path!][byte] ^= bit;
        const damaged = openCommit(files);
        for (const part of list < countLists(damaged) ? ['values', 'frequencies'] : []) {
          const stream = damaged.streamOf(list, part);
          const out = new Sink();
          const isAccepted = stream.bulk?.(out) ?? false;
          counts[isAccepted ? 'accepted' : 'declined']++;
          const { values, diagnostics } = decodeStream(stream);
          if (isAccepted)
            assert.deepEqual([[...out.values], []], [[...values], diagnostics], `${list} ${part}`);
        }
        files[path!][byte] ^= bit;
      }
      assert.ok(counts.accepted > 50 && counts.declined > 50, JSON.stringify(counts));
    });
  }

  it('blames one block for one wrong skip entry, and keeps its values', () => {
    const files = filesOf('9.12.3');
    const sound = openCommit(files);
    const list = listNamed(sound, 'dense (tag, _0)');
    const stream = sound.streamOf(list, 'values');
    const truth = valuesOf(stream);
    const [span] = fieldsOf(stream).find(({ meaning }) => meaning.startsWith('block 3: the last id'))!.spans;
    files[stream.path!][addressOf(span, span.length - 1).byte] ^= 1;
    const { values, diagnostics } = decodeStream(openCommit(files).streamOf(list, 'values'));
    assert.deepEqual([...values], truth);
    assert.deepEqual(
      diagnostics.map(({ index, message }) => [index, message]),
      [
        [
          384,
          'Block 3, in _0_Lucene912_0.doc: The skip entry of level 0 disagrees with the last id decoded.',
        ],
      ],
    );
  });

  it('holds frequencies against their impacts and their sum', () => {
    const files = filesOf('10.6.0');
    const sound = openCommit(files);
    const stream = sound.streamOf(listNamed(sound, 'mixed (counted, _0)'), 'frequencies');
    const { byte, bit } = addressOf(fieldsOf(stream).find(({ role }) => role === 'payload')!.spans[0]);
    files[stream.path!][byte] ^= 1 << bit;
    assert.match(
      messagesOf(openCommit(files)).join('\n'),
      /CRC-32[^]*do not add up to the sum in the term dictionary/,
    );
    const impact = fieldsOf(sound.streamOf(listNamed(sound, 'spiky (counted, _0)'), 'values')).find(
      ({ name }) => name === 'impact',
    )!;
    files[stream.path!][addressOf(impact.spans[0]).byte] -= 2;
    assert.match(messagesOf(openCommit(files)).join('\n'), /Block 0, .*impacts of level 0 disagree/);
  });

  it('names the file whose checksum fails, also one without lists or inside a compound file', () => {
    const files = filesOf('8.11.4');
    const { from } = openCommit(files)
      .regions()
      .find(({ name, path }) => name === 'norms' && path === '_1.cfs')!;
    files['_1.cfs'][from + 50] ^= 1;
    files['_0.fdt'][60] ^= 1;
    const [first, second, ...others] = messagesOf(openCommit(files));
    assert.match(first, /^_0\.fdt does not have the CRC-32/);
    assert.match(second, /^_1\.nv[dm] in _1\.cfs does not have the CRC-32/);
    assert.deepEqual(others, []);
  });

  it('counts the deletions', () => {
    const files = filesOf('10.6.0');
    files['_0_1.liv'][100] = 0;
    assert.match(messagesOf(openCommit(files)).join(), /Segment _0 has another number of deletions/);
  });

  it('names a format that it does not read, and opens the rest', () => {
    const files = filesOf('10.6.0');
    const rename = (name: string, from: string, to: string) =>
      (files[name] = Buffer.from(Buffer.from(files[name]).toString('latin1').replace(from, to), 'latin1'));
    rename('_0_Lucene104_0.doc', 'Lucene104Postings', 'Lucene199Postings');
    const file = openCommit(files);
    assert.deepEqual(
      file.diagnostics.map(({ severity }) => severity),
      ['warning'],
    );
    assert.match(
      file.diagnostics[0].message,
      /"Lucene199PostingsWriterDoc" version 0 is not read\. Left out of segment _0: .*"body"/,
    );
    assert.match(file.nameOf(0)!, /body, _1/);
    rename('segments_2', 'segments\0\0\0\x0b', 'segments\0\0\0\x0c');
    assert.throws(() => openCommit(files), /"segments" version 12 is not read/);
  });

  it('reads what is left of a cut file', () => {
    const files = filesOf('9.8.0');
    const truth = valuesOf(openCommit(files).streamOf(0, 'values'));
    files['_0_Lucene90_0.doc'] = files['_0_Lucene90_0.doc'].subarray(0, 2000);
    const file = openCommit(files);
    assert.deepEqual(valuesOf(file.streamOf(0, 'values')), truth);
    assert.deepEqual(structureProblemsOf(file), ['truncated']);
    assert.equal(
      decodeStream(file.streamOf(listNamed(file, 'all (tag, _0)'), 'values')).diagnostics[0].kind,
      'truncated',
    );
  });

  it('goes on without a segment that was deleted before it was opened', () => {
    const files = Object.fromEntries(
      Object.entries(filesOf('10.6.0')).filter(([name]) => !name.startsWith('_0')),
    );
    const file = openCommit(files);
    assert.match(file.nameOf(0)!, /body, _1/);
    assert.deepEqual(messagesOf(file), [
      '_0.si is missing or cannot be read. A running server deletes a segment once it has merged it.',
    ]);
  });

  it('says once that a segment has been deleted under it, and goes on', () => {
    const files = filesOf('10.6.0');
    let isGone = false;
    const sibling = (name: string) => {
      const source = files[name] && pagedSource(files[name], 64);
      const page = (offset: number) => {
        if (isGone && name.endsWith('.doc')) throw new InputError('There is no such file.');
        return source.page(offset);
      };
      return source && { length: source.length, page };
    };
    const found = recognise({ ...inputOf('segments_2', files), sibling });
    assert.equal(found.kind, 'index');
    const { file } = found;
    isGone = true;
    assert.equal(explainWindow(file.streamOf(0, 'values'), 0).diagnostics[0].kind, 'missing');
    assert.deepEqual(
      messagesOf(file).map((message) => message.slice(0, 29)),
      ['_0_Lucene104_0.doc is missing'],
    );
    assert.equal(valuesOf(file.streamOf(listNamed(file, 'all (tag, _1)'), 'values')).length, 20);
  });

  it('survives damage to any file', function () {
    this.timeout(60_000);
    const random = new Random(1);
    for (let round = 0; round < Number(process.env.BITSTREAM_RUNS ?? 40); round++) {
      const files = filesOf(random.pick(['8.11.4', '9.8.0', '9.12.3', '10.6.0']));
      const victim = random.pick(Object.keys(files).filter((name) => !/\.(fd|nv)/.test(name)));
      files[victim] = mutated(files[victim], random);
      assertSurvives(inputOf('segments_2', files), random);
    }
  });
});

describe('a Lucene index on disk', () => {
  let folder: string;
  beforeEach(() =>
    cpSync(join(LUCENE_FIXTURES, '10.6.0'), (folder = mkdtempSync(join(tmpdir(), 'lucene-'))), {
      recursive: true,
    }),
  );
  afterEach(() => rmSync(folder, { recursive: true }));

  it('finds the files of a lone segment', () => {
    for (const name of ['segments_2', '_0.si']) rmSync(join(folder, name));
    const found = recognise(new DiskInput(join(folder, '_0_Lucene104_0.doc')));
    assert.equal(found.kind, 'index');
    assert.ok(found.file.streamOf(countLists(found.file) - 1, 'values').deletions?.has(5));
  });

  it('is checked, exported, compared and converted by its folder, and never written to', () => {
    const box = new Sandbox();
    assert.match(box.output(`check ${folder}`), /0 errors, 0 warnings/);
    assert.match(box.output(`lists ${folder} --json`), /"path":\["_1","tag","withdrawn"\]/);
    assert.equal(
      box.output(`decode ${folder}/_1.cfs --name echo --part positions --limit 2 --from 298`).split('\n')
        .length,
      3,
    );
    assert.match(box.output(`decode ${folder}/_1.cfs --name echo --format csv`), /"echo \(body\)",0,3,300/);
    assert.match(box.output(`compare ${folder} --only gamma --quick`), /gamma/);
    assert.match(box.run(`encode ${folder} --codec vbyte -o a.idx`).stderr, /The positions are left out/);
    assert.match(box.output(`diff ${folder} a.idx`), /^same values/);
    const before = readFileSync(join(folder, '_0.fdt'));
    box.refuses(`encode ${folder} --codec vbyte -o ${folder}/_0.fdt`, /never rewritten/);
    assert.deepEqual(readFileSync(join(folder, '_0.fdt')), before);
  });
});
