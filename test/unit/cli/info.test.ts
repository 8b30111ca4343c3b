import assert from 'node:assert/strict';
import { Sandbox, writeCollection } from './program';

describe('bitstream info', () => {
  let box: Sandbox;
  before(() => {
    box = new Sandbox();
    writeCollection(box, 'c', ['sea', 'wa\x1bter', 'ice']);
  });

  it('prints the totals, the bytes and the largest lists, with names as text', () => {
    const text = box.output('info c.docs --limit 2');
    assert.match(text, /^100 documents, 3 lists, 8 values, 111 bytes in 3 files$/m);
    assert.match(text, /^frequencies +32 bytes +28\.8%$/m);
    assert.match(text, /^2–9 +2 +7 +56 bytes +64\.00$/m);
    assert.match(text, /^wa\\u001bter +4 +32 bytes +64\.00\nsea .*\n1 more list; /m);
  });

  it('gives the same as JSON, in the order that is asked for', () => {
    const { bytes, stored, parts, tree } = JSON.parse(box.output('info c.docs --sort file --json'));
    assert.deepEqual([bytes, stored.bytes], [111, 111]);
    assert.deepEqual(parts[1], { id: 'frequencies', name: 'frequencies', count: 8, bits: 256 });
    assert.deepEqual(tree[2], { path: ['ice'], list: 2, count: 1, bits: 64 });
    box.refuses('info c.docs --sort colour', /Allowed choices are file, count/);
  });

  it('tells the damage that it meets, with status 1', () => {
    box.write('cut.docs', box.read('c.docs').subarray(0, 30));
    const { status, stdout, stderr } = box.run('info cut.docs');
    assert.deepEqual([status, /2 lists/.test(stdout), /ends inside list 1/.test(stderr)], [1, true, true]);
  });
});
