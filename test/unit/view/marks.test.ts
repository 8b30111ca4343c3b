import assert from 'node:assert/strict';
import { piecesOf } from '../../../webview/rows/row';
import { changedBits } from '../../../webview/stream/marks';
import { drawn, windowOf } from './windows';

describe('the bits that are marked after a file changes', () => {
  for (const spec of ['plain:width=8', 'plain:width=7,order=lsb', 'simple9', 'vbyte']) {
    it(`are those that differ from before, in ${spec}`, () => {
      const before = { bytes: windowOf(spec, [70, 65, 99]).bytes, values: new Map() };
      const pieces = drawn(windowOf(spec, [70, 65 + 2, 99])).rows.flatMap(piecesOf);
      const marked = pieces.flatMap((piece) =>
        changedBits(piece, before).map((at) => ({
          index: piece.field.value,
          weight: 2 ** (piece.field.spans[0].order === 'lsb' ? at : piece.bits.length - 1 - at),
        })),
      );
      assert.deepEqual(marked, [{ index: 1, weight: 2 }]);
    });
  }
});
