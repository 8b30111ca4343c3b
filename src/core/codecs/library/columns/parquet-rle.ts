import { LSB_FIRST, type Span } from '../../../bits/span';
import { BitWriter } from '../../../bits/writer';
import type { Cursor, CursorInput } from '../../../decode/cursor';
import type { Reader } from '../../../decode/reader';
import { maxOfWidth } from '../../../integers';
import { plural } from '../../../wording';
import { widthNote } from '../../block/blocks';
import { MAX_WIDTH, checkWidth, widthOf } from '../../block/packed-block';
import { defineCodec } from '../../codec';
import { type ValuesOf, choice, integerOrAuto } from '../../options';
import { openParquetRuns, writeRuns } from './parquet-runs';

const FRAMING = {
  width: integerOrAuto(0, MAX_WIDTH, 'Bits of a value; auto stores it in a byte, as for dictionary indices.'),
  length: choice(
    ['none', 'u32'],
    'A length in bytes before the runs, as for booleans and the levels of a version 1 page.',
  ),
};

/** fastparquet ends the values of a page with this many zero bits. */
const CLOSING_ZEROS = 64;

/** Where a stored length says that the runs end. */
interface StatedEnd {
  readonly end: number;
  readonly span: Span;
}

function readWidth(r: Reader): number {
  r.need(8, 'the width');
  const width = r.bits(8, 'width', (width) => ({ ...widthNote(width, 0), governs: undefined }));
  checkWidth(width, r.last);
  return width;
}

function readLength(r: Reader): StatedEnd {
  const bytes = r.uint(32, 'little', 'length', (bytes) => {
    const label = plural(bytes, 'byte');
    return { label, meaning: `the runs take ${label}` };
  });
  return { end: r.position + 8 * bytes, span: r.last };
}

function checkLength(r: Reader, { end, span }: StatedEnd): void {
  if (r.position === end) return;
  const [expected, found] = [r.position, end].map((stop) =>
    plural((stop - span.start - span.length) / 8, 'byte'),
  );
  r.report('count', 'The stored length is not what the runs take.', { expected, found, span });
  const meaning = 'no value needs these bytes';
  r.skip(Math.min(end - r.position, r.remaining), 'surplus', { role: 'unread', label: 'unread', meaning });
}

/**
 *     [ width: u8, if width=auto ] [ length: u32, if length=u32 ] [ runs ]
 */
export const parquetRle = defineCodec({
  id: 'parquet-rle',
  title: 'Parquet RLE hybrid',
  summary:
    'Parquet’s RLE: runs of one repeated value or of packed ones, for dictionary indices, levels and booleans.',
  traits: {
    acceptsAnyBytes: () => true,
    isSpecialised: true,
    optionKinds: { width: 'slot-width', writer: 'encoder-only' },
  },
  options: {
    ...FRAMING,
    writer: choice(
      ['pyarrow', 'java'],
      'Whose bytes to write: they differ in the last run and the least width. Any are read.',
    ),
  },
  domain: ({ width }) => ({ min: 0, max: maxOfWidth(width === 'auto' ? MAX_WIDTH : width), order: 'any' }),
  countSource: () => 'approximate',
  order: 'lsb',
  encode(values, out, options) {
    const { length, writer } = options;
    const numbers = values.numbers();
    const width =
      options.width === 'auto' ? Math.max(widthOf(numbers), writer === 'pyarrow' ? 1 : 0) : options.width;
    const runs = new BitWriter('lsb');
    writeRuns(runs, numbers, width, writer);
    if (options.width === 'auto') out.write(width, 8);
    if (length === 'u32') out.word(runs.length / 8, 4);
    out.append(runs);
  },
  start(r, options): { stated?: StatedEnd } | undefined {
    if (r.remaining === 0 && !r.count) return r.finishEmpty();
    const width = options.width === 'auto' ? readWidth(r) : options.width;
    const stated = options.length === 'u32' ? readLength(r) : undefined;
    const maxPadding = stated ? 0 : Math.max(r.maxPadding, CLOSING_ZEROS);
    r.embedBody(
      openParquetRuns({ reader: r.raw.fork(r.position, stated?.end), count: r.count, maxPadding }, width),
    );
    return { stated };
  },
  afterEmbedded(r, { stated }, { width }) {
    if (stated) checkLength(r, stated);
    else if (width === 'auto' && r.remaining === CLOSING_ZEROS && r.peekRun(0) === CLOSING_ZEROS)
      r.padding(CLOSING_ZEROS, 'closing zeros');
  },
});

/** One section of a page from any byte, whatever follows it. Give the count in `input`. */
export function openParquetRle(input: CursorInput, framing: ValuesOf<typeof FRAMING>): Cursor {
  return parquetRle.open({ ...input, reader: input.reader.repacked(LSB_FIRST) }, framing);
}
