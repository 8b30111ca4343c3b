import assert from 'node:assert/strict';
import { decode } from '../../../src/core';
import { NPY_SAMPLE, npyFile } from '../../support/npy-writer';
import { testDataOrSkip } from '../../support/testdata';
import { assertOpenUntold } from '../../support/vector-files';

const dictionary = (descr: string, shape: string, order = 'False') =>
  `{'descr': ${descr}, 'fortran_order': ${order}, 'shape': ${shape}, }`;
const FOUR_BYTES = Uint8Array.of(1, 0, 255, 1);

function read(bytes: Uint8Array) {
  const { values, problems } = decode(bytes);
  return [values, problems.map(({ severity, kind }) => `${severity} ${kind}`)];
}

describe('NumPy files', () => {
  it('hold the values that NumPy saved', function () {
    assertOpenUntold(testDataOrSkip(this, 'producers/numpy-npy'), 7);
  });

  const arrays: [what: string, bytes: Uint8Array, values: number[], problems?: string[]][] = [
    ['signed values', NPY_SAMPLE, [5, -2, 300]],
    ['version 2', npyFile(dictionary("'>u2'", '(2,)'), FOUR_BYTES, 2), [256, 65_281]],
    ['rows', npyFile(dictionary("'|i1'", '(2, 2)'), FOUR_BYTES), [1, 0, -1, 1]],
    ['columns', npyFile(dictionary("'|u1'", '(2, 2)', 'True'), FOUR_BYTES), [1, 0, 255, 1], ['note header']],
    ['a scalar', npyFile(dictionary("'<u4'", '()'), FOUR_BYTES), [0x01ff0001]],
    ['no elements', npyFile(dictionary("'<i8'", '(0,)'), new Uint8Array(0)), []],
    ['the spelling of Python 2', npyFile('{"shape":(1L,),"descr":"|b1"}', Uint8Array.of(1)), [1]],
    ['a cut', NPY_SAMPLE.subarray(0, -1), [5, -2], ['error truncated']],
    ['bytes after the array', Uint8Array.of(...NPY_SAMPLE, 9), [5, -2, 300], ['error trailing']],
  ];
  for (const [what, bytes, values, problems = []] of arrays) {
    it(`are read with ${what}`, () => assert.deepEqual(read(bytes), [values, problems]));
  }

  const refused: [what: string, bytes: Uint8Array, message: RegExp][] = [
    [
      'floats',
      npyFile(dictionary("'<f4'", '(1,)'), FOUR_BYTES),
      /floats of type "<f4".* If they are all whole/,
    ],
    ['records', npyFile(dictionary("[('a', '<i4')]", '(1,)'), FOUR_BYTES), /holds records.* Save one field/],
    ['text', npyFile(dictionary("'<U1'", '(1,)'), FOUR_BYTES), /"<U1", and only integers are read\.$/],
    ['an archive', Buffer.from(`PK\x03\x04${'\0'.repeat(22)}\x05\0\0\0a.npy`), /\.npz archive\. Unzip it/],
    ['a cut version', NPY_SAMPLE.subarray(0, 7), /ends inside the version/],
    ['a cut length', NPY_SAMPLE.subarray(0, 9), /ends inside the header length/],
    ['a later version', npyFile('', FOUR_BYTES, 4), /version 4/],
    ['no shape', npyFile("{'descr': '<i4'}", FOUR_BYTES), /damaged. At byte 10 .*does not describe an array/],
    ['a cut header', NPY_SAMPLE.subarray(0, 40), /damaged.*ends inside the dictionary/],
  ];
  for (const [what, bytes, message] of refused) {
    it(`are refused with ${what}`, () => assert.throws(() => decode(bytes), message));
  }
});
