import assert from 'node:assert/strict';
import * as library from '../../../src/core';
import { containerBytes } from './files';

const { EncodeError, InputError, codecs, decode, encode, explain, lists } = library;

describe('the library', () => {
  it('exports exactly what is promised', () => {
    const promised = [
      'EncodeError',
      'InputError',
      'checkCodec',
      'codecs',
      'constant',
      'decode',
      'defineCodec',
      'encode',
      'explain',
      'lists',
      'registerCodec',
    ];
    assert.deepEqual(Object.keys(library).sort(), promised);
    assert.ok(codecs().some(({ id }) => id === 'simple9'));
  });

  it('encodes, decodes and explains a raw stream', () => {
    const codec = 'vbyte:gaps=diff';
    const bytes = encode([3, 7n, 2n ** 60n], codec);
    assert.deepEqual(decode(bytes, { codec }), { values: [3, 7, 2n ** 60n], problems: [] });
    assert.deepEqual(
      [...explain(bytes, { codec, from: 1, limit: 1 })].map(({ bitOffset, bits, role }) => [
        bitOffset,
        bits,
        role,
      ]),
      [
        [8, '0', 'continuation'],
        [9, '0000100', 'payload'],
      ],
    );
  });

  it('reads the lists of a container', () => {
    const bytes = containerBytes('elias-fano', [{ name: 'sea', values: [1, 5], frequencies: [2, 9] }]);
    assert.deepEqual(lists(bytes), [{ name: 'sea', count: 2, layout: 'elias-fano' }]);
    assert.deepEqual(decode(bytes, { frequencies: true }).values, [2, 9]);
    assert.deepEqual(decode(bytes, { part: 'frequencies' }).values, [2, 9]);
    assert.throws(() => decode(bytes, { part: 'positions' }), /parts are values and frequencies/);
  });

  it('reports damage, and throws only on a wrong call', () => {
    const { values, problems } = decode(Uint8Array.of(5, 0x80), { codec: 'vbyte' });
    assert.deepEqual([values, problems[0].kind, problems[0].bitOffset], [[5], 'dangling-continuation', 8]);
    assert.throws(() => encode([0], 'gamma'), EncodeError);
    assert.throws(() => encode([1.5], 'vbyte'), InputError);
    assert.throws(() => decode(Uint8Array.of(1, 2)), InputError);
    assert.throws(() => decode(Uint8Array.of(1), { codec: 'vbyte', from: -1 }), InputError);
  });
});
