import assert from 'node:assert/strict';
import { BitReader } from '../../../src/core/bits/reader';
import { memorySource } from '../../../src/core/bits/source';
import { openParquetDelta } from '../../../src/core/codecs/library/columns/parquet-delta';
import { openParquetRle } from '../../../src/core/codecs/library/columns/parquet-rle';
import type { Cursor, CursorInput } from '../../../src/core/decode/cursor';
import { Sink } from '../../../src/core/decode/sink';
import { decodeStream, decodeUntil } from '../../../src/core/decode/stream';
import { encode, streamOfBytes } from '../../support/codec-checks';

const VALUES = Array.from({ length: 700 }, (_, index) => (index % 300 < 90 ? 5 : (index * index) % 7));

describe('Parquet’s encodings inside a page', () => {
  const openers: Record<string, (input: CursorInput) => Cursor> = {
    'parquet-delta': (input) => openParquetDelta(input, { bits: 64, isSigned: true }),
    'parquet-delta32': (input) => openParquetDelta(input, { bits: 32, isSigned: false }),
    'parquet-rle': (input) => openParquetRle(input, { width: 'auto', length: 'none' }),
    'parquet-rle:width=3': (input) => openParquetRle(input, { width: 3, length: 'none' }),
    'parquet-rle:width=3,length=u32': (input) => openParquetRle(input, { width: 3, length: 'u32' }),
  };
  for (const [spec, open] of Object.entries(openers)) {
    it(`${spec} ends at its last byte, whatever follows`, () => {
      for (const count of [0, 1, 257, 700]) {
        const bytes = encode(spec, VALUES.slice(0, count));
        const page = memorySource(Uint8Array.of(0xff, ...bytes, 0x05, 0xff, 0xff));
        const [cursor, out] = [open({ reader: new BitReader(page, 8), count }), new Sink()];
        decodeUntil(cursor, out, Infinity);
        assert.deepEqual([[...out.values], out.diagnostics], [VALUES.slice(0, count), []]);
        assert.equal(cursor.end, 8 + 8 * bytes.length);
      }
    });
  }

  it('reaches the end of a run of two billion values without decoding it', () => {
    const stream = streamOfBytes('parquet-rle', [3, 0xfe, 0xff, 0xff, 0xff, 0x0f, 5, 0x04, 7], 2 ** 31 + 1);
    assert.deepEqual([...decodeStream(stream, { from: 2 ** 31 - 2 }).values], [5, 7, 7]);
  });
});
