import assert from 'node:assert/strict';
import * as v from 'valibot';
import { readBytes } from '../../../src/core/bits/source';
import { VIEW_MESSAGE } from '../../../src/protocol';
import { restoredRef } from '../../../webview/model/restored-ref';
import { documentsOver } from '../../support/documents';
import { bundled } from '../../support/programs';
import { type TrioList, registerTrio, trioFiles } from '../../support/three-part-format';
import { Sandbox, lines } from '../cli/program';

const LISTS: TrioList[] = [
  { values: [1, 5, 9], frequencies: [1, 2, 3], positions: [4, 0, 7, 2, 3, 9] },
  { values: [2, 8], frequencies: [2, 1], positions: [1, 6, 30] },
];
const MOVED = [LISTS[0], { ...LISTS[1], positions: [1, 6, 31] }];

describe('a format of three parts', () => {
  describe('on the command line', () => {
    let box: Sandbox;
    const json = (line: string) => JSON.parse(box.run(line).stdout);
    const write = (stem: string, lists: TrioList[]) =>
      Object.entries(trioFiles(stem, lists)).forEach(([name, bytes]) => box.write(name, bytes));

    before(() => {
      box = new Sandbox(bundled('cliWithThreeParts'));
      write('a', LISTS);
      write('b', MOVED);
    });

    it('reads any part under every reading command', () => {
      const chosen = 'a.trio --list 1 --part positions';
      assert.equal(box.output(`decode ${chosen}`), lines([1, 6, 30]));
      assert.deepEqual(
        json(`explain ${chosen} --json`).values.map(({ value }: { value: string }) => value),
        ['1', '6', '30'],
      );
      assert.equal(box.output(`query ${chosen} access 2`), '30\n');
      assert.equal(box.output(`query ${chosen} access 2 --as elias-fano`), '30\n');
      assert.equal(box.output(`encode ${chosen} --raw --codec plain:width=8 -o -`), '\x01\x06\x1e');
      assert.match(box.output('detect a.trio --part positions'), /2 lists, with frequencies and positions/);
      box.write('positions.txt', '1 6 30');
      assert.match(box.output(`check ${chosen} --expect positions.txt`), /holds the 3 values expected/);
    });

    it('takes --freqs for --part frequencies', () => {
      assert.equal(box.output('decode a.trio --freqs'), lines([1, 2, 3]));
      assert.equal(box.output('decode a.trio --part frequencies'), lines([1, 2, 3]));
      box.refuses('decode a.trio --freqs --part positions', /cannot be used with/);
    });

    it('names the parts that there are, when asked for another', () => {
      const commands = ['decode', 'lists', 'explain', 'detect', 'check', 'compare', 'diff b.trio'];
      const message = /holds no levels\. Its parts are values, frequencies and positions\./;
      for (const command of commands) box.refuses(`${command} a.trio --part levels`, message);
      box.refuses('query a.trio access 0 --part levels', message);
      box.refuses('encode a.trio --list 0 --raw --codec vbyte -o - --part levels', message);
      box.refuses('decode - --text --freqs', /holds no frequencies\. Its only part is values\./, '1 2');
    });

    it('lists paths, and the counts of a part', () => {
      const rows = json('lists a.trio --part positions --json');
      assert.deepEqual(
        rows.map(({ path, count }: { path: string[]; count: number }) => [path, count]),
        [
          [['segment', 'body', 'term0'], 6],
          [['segment', 'body', 'term1'], 3],
        ],
      );
    });

    it('exports values beside frequencies, and any other part alone', () => {
      const { values, frequencies, positions } = LISTS[1];
      const list = { index: 1, name: 'term1' };
      assert.deepEqual(json('decode a.trio --list 1 --format json'), [{ ...list, values, frequencies }]);
      assert.deepEqual(json('decode a.trio --list 1 --format json --part positions'), [
        { ...list, values: positions },
      ]);
    });

    it('checks the length only of a part that has an entry for each value', () => {
      assert.match(box.output('check a.trio'), /2 lists, 5 values: 0 errors/);
      write('short', [{ ...LISTS[0], frequencies: [1, 2] }]);
      assert.match(box.run('check short.trio').stdout, /frequencies, index 2.*one frequency for each value/);
    });

    it('diffs every part that both files have', () => {
      assert.match(box.output('diff a.trio a.trio'), /^identical/);
      const { status, stdout } = box.run('diff a.trio b.trio');
      assert.match(stdout, /List 1 \("term1"\): positions first differ at index 2/);
      assert.equal(status, 1);
      const [{ values, positions }] = json('diff a.trio b.trio --json').lists;
      assert.deepEqual([values.verdict, positions.firstDifference], ['identical', 2]);
      assert.match(box.run('diff a.trio b.trio --list 1 --part positions').stdout, /- 30\n {2}\+ 31/);
    });

    it('compares codecs on a part, without taking a chance order for gaps', () => {
      const { values, boundBitsPerValue, codecs } = json(
        'compare a.trio --list 1 --part positions --only gamma --quick --json',
      );
      // Gamma takes 1, 5 and 9 bits for 1, 6 and 30.
      assert.deepEqual([values, boundBitsPerValue, codecs[0].bits], [3, undefined, 15]);
    });

    it('says what a container leaves out', () => {
      const { status, stderr } = box.run('encode a.trio --codec gamma -o a.idx');
      assert.match(stderr, /warning: The positions are left out/);
      assert.equal(status, 0);
      assert.match(box.output('diff a.trio a.idx'), /^same values[^]*Only A has positions/);
      assert.equal(json('diff a.trio a.idx --json').positionsOnlyOn, 'left');
      assert.equal(box.run('encode a.idx --codec vbyte -o again.idx').stderr, '');
      box.refuses('diff a.trio a.idx --part positions', /holds no positions/);
    });
  });

  describe('in a document', () => {
    let unregister: () => void;
    before(() => (unregister = registerTrio()));
    after(() => unregister());
    const ref = { list: 1, part: 'positions' };
    const open = () => documentsOver({ ...trioFiles('a', LISTS), ...trioFiles('b', MOVED) });

    it('shows, searches, copies and compares any part', () => {
      const { call } = open()('a.trio');
      assert.deepEqual(
        call('summary', {}).parts.map(({ title }) => title),
        ['Ids', 'Frequencies', 'Positions'],
      );
      assert.equal(call('stream', { ref }).count, 3);
      const [window] = JSON.parse(new TextDecoder().decode(call('windows', { ref, index: 0, direction: 1 })));
      assert.equal(window.values.at(-1).value, '30');
      assert.equal(call('find', { ref, query: '30', from: 0, direction: 1 })?.index, 2);
      assert.equal(call('copy', { ref, kind: 'values' }), '1\n6\n30');
      assert.equal(call('compare', { scope: {}, part: 'positions', sizesOnly: true }).values, 9);
      assert.equal(call('check', {}).totals.error, 0);
      assert.throws(() => call('stream', { ref: { list: 0, part: 'levels' } }), /Its parts are values, freq/);
    });

    it('takes an offset as one in the bytes of the part in view', () => {
      const { call } = open()('a.trio');
      assert.deepEqual(call('locate', { ref, query: '@2' }).ref, { list: 0, part: 'positions' });
    });

    it('diffs, exports and converts', () => {
      const document = open();
      const [left, right, output] = [document('a.trio'), document('b.trio'), document()];
      left.call('compareWith', { other: right.id });
      assert.equal(left.call('diffFiles', {}).verdict, 'different-values');
      assert.equal(left.call('diffLists', { left: ref, right: ref }).hunks[0].left.from, 2);

      const request = { source: left.id, scope: { lists: [1] }, part: 'positions' };
      output.call('fillWithValues', { ...request, format: 'text' });
      const { source } = output.document;
      assert.equal(new TextDecoder().decode(readBytes(source, 0, source.length)), '1\n6\n30\n');
      assert.match(
        output.call('fillWithContainer', { ...request, spec: 'gamma' })!,
        /positions are left out/,
      );
      assert.equal(output.call('copy', { ref: { list: 0, part: 'frequencies' }, kind: 'values' }), '2\n1');
    });
  });
});

describe("a view's saved place", () => {
  it('reopens the header where it was saved as a part', () => {
    const ref = restoredRef({ list: 3, part: 'header' });
    assert.deepEqual(ref, { list: 3, isHeader: true });
    assert.ok(v.is(VIEW_MESSAGE, { type: 'request', id: 0, side: 0, method: 'stream', params: { ref } }));
    assert.deepEqual(restoredRef({ list: 3, part: 'frequencies' }), { list: 3, part: 'frequencies' });
  });
});
