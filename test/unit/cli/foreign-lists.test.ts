import assert from 'node:assert/strict';
import { filesOfIndex } from '../../support/lucene';
import { craftParquet, fixtureBytes, words } from '../../support/parquet';
import { Sandbox } from './program';

const FLOAT = 4;

/** A required column without a dictionary, so that it has no part but its bytes. */
const floats = (...bits: number[]) =>
  craftParquet([[{ body: words(...bits), entries: bits.length }]], {
    element: { 1: FLOAT },
    metadata: { 1: FLOAT },
  });

describe('the command line, on Parquet columns that are not decoded', () => {
  let box: Sandbox;
  before(() => {
    box = new Sandbox();
    box.write('a.parquet', floats(1, 2));
    box.write('b.parquet', floats(1, 3));
    box.write('table.parquet', fixtureBytes('dictionary-snappy'));
    box.write('recoded.parquet', fixtureBytes('delta-none'));
  });

  it('calls them the same only where their bytes are', () => {
    assert.match(box.output('diff a.parquet a.parquet'), /^identical/);
    const one = box.run('diff a.parquet b.parquet');
    assert.deepEqual([one.status, one.stdout.split(':')[0]], [1, 'cannot tell']);
    const { verdict, totals } = JSON.parse(box.run('diff table.parquet recoded.parquet --json').stdout);
    assert.deepEqual([verdict, totals.unknown, totals['same-values']], ['unknown', 1, 7]);
    assert.doesNotMatch(box.output('diff table.parquet table.parquet --json'), /unknown/);
  });

  it('says why it prints nothing for them', () => {
    const why = /^bitstream: warning: List 6 \("word"\) has no values: only integers and booleans/;
    for (const line of ['decode table.parquet --name word', 'query table.parquet succ 1 --name word'])
      assert.match(box.run(line).stderr, why);
    const { stdout, stderr } = box.run('decode table.parquet --all --format csv --limit 1');
    assert.match(stderr, why);
    assert.match(stdout, /0,"id",0,1000/);
    assert.equal(box.run('decode table.parquet --name id').stderr, '');
  });

  it('says that converting leaves their data out', () => {
    assert.match(box.run('encode a.parquet --codec vbyte -o a.idx').stderr, /such as "n", is empty/);
  });
});

describe('the command line, on a Lucene index of several segments', () => {
  function boxWithout(lost?: string): Sandbox {
    const box = new Sandbox();
    for (const [name, bytes] of Object.entries(filesOfIndex('test/fixtures/lucene/10.6.0')))
      if (name !== lost) box.write(name, bytes);
    return box;
  }

  it('combines lists only within a segment', () => {
    const box = boxWithout();
    const last = JSON.parse(box.output('lists . --json')).length - 1;
    for (const operation of ['and', 'or'])
      box.refuses(`query . ${operation} 0 ${last}`, /need lists of one segment.* _0 and _1/);
    assert.notEqual(box.output('query . or 0 1'), '');
  });

  it('names a lost segment when a term is not found', () => {
    boxWithout('_1.si').refuses('decode . --name absent', /No list is named "absent".* _1\.si is missing/);
  });
});
