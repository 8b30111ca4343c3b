import type { BitReader } from '../../../bits/reader';
import { LSB_FIRST } from '../../../bits/span';
import type { CursorInput } from '../../../decode/cursor';
import { Damage } from '../../../decode/diagnostic';
import { readPadding } from '../../../decode/padding';
import { Reader } from '../../../decode/reader';
import { Sink } from '../../../decode/sink';
import { MAX_UINT32, powerOfTwo, roundUp } from '../../../integers';
import { formatInt, plural } from '../../../wording';
import { defineCodec } from '../../codec';
import { chooseLowWidth, writeHighBits, writeLowBits } from '../../set/elias-fano';
import { checkLowWidth, lastValueNote, lowWidthNote } from '../../set/elias-fano-header';
import { openEliasFanoArrays } from '../../set/elias-fano-arrays';
import { type EliasFanoShape, bucketsOf } from '../../set/elias-fano-shape';
import { type Body, HeadedCursor } from '../../shared/headed-cursor';
import { noteHeader } from '../../shared/header-codes';
import { checkLastValue, checkStoredCount, mismatch, unlessDamaged } from '../../shared/mismatch';
import { SelectIndex, writeSelectIndex } from './course-select-index';

const WORD_BITS = 64;

function readHeader({ reader, count: given }: CursorInput, out: Sink): Body {
  const r = Reader.over(reader, out);
  r.explain?.unit('Header', { shape: 'block' });
  const lowWidth = checkLowWidth(r, r.uint(32, 'little', 'low width', lowWidthNote));
  const last = { value: r.uint(32, 'little', 'last value', lastValueNote), span: r.last };
  const buckets = bucketsOf(last.value, lowWidth);
  const length = readLength(
    reader,
    'high',
    `a one for each value and a zero for each of ${plural(buckets, 'bucket')}`,
    out,
  );
  const count = length - buckets;
  if (count < 0 || count > MAX_UINT32) {
    const message = 'The length of the high bits does not fit the number of buckets.';
    const sides = { expected: `${formatInt(buckets)} and a bit for each value`, found: length };
    throw new Damage(mismatch('high-bits', message, sides, reader.last));
  }
  checkStoredCount(given, count, reader.last, out);

  const start = reader.position;
  const lowStart = start + roundUp(length, WORD_BITS) + WORD_BITS;
  const indexStart = lowStart + roundUp(count * lowWidth, WORD_BITS);
  // The values can be read without the index, so its damage is reported after them.
  const ones = unlessDamaged(() => new SelectIndex(reader.fork(indexStart), count, new Sink()));
  const shape: EliasFanoShape = {
    count,
    high: { start, length, ones },
    guard: 0,
    lowWidth,
    lowStart,
    base: 0,
    order: 'non-decreasing',
  };
  return {
    cursor: openEliasFanoArrays(reader, shape),
    close(decoded, rest, sink) {
      checkLastValue(last, decoded, sink);
      readFraming(rest, shape, sink);
      new SelectIndex(rest, count, sink);
    },
  };
}

function readLength(reader: BitReader, array: string, reason: string, out: Sink): number {
  const length = reader.word(8);
  noteHeader(reader, out, () => ({
    name: `length of the ${array} bits`,
    label: `${array} bits ${formatInt(length)}`,
    meaning: `${plural(length, 'bit')}: ${reason}`,
  }));
  return length;
}

/** The bits around the two arrays, from the end of the high bits to the select index. */
function readFraming(
  reader: BitReader,
  { high, lowStart, lowWidth, count }: EliasFanoShape,
  out: Sink,
): void {
  const between = reader.fork(high.start + high.length);
  out.trace?.unit('Between the arrays', { shape: 'block' });
  readPadding(between, lowStart - WORD_BITS - between.position, out);
  const expected = count * lowWidth;
  const found = readLength(between, 'low', `${lowWidth} for each value`, out);
  if (found !== expected) {
    const message = 'The length of the low bits disagrees with the number of values.';
    out.report(mismatch('count', message, { expected, found }, between.last));
  }
  out.trace?.unit('Padding', { shape: 'block' });
  readPadding(reader, roundUp(expected, WORD_BITS) - expected, out);
}

/**
 *     [ u32 low width ] [ u32 last value ] [ u64 length ] high bits [ u64 length ] low bits [ select index ]
 *
 * Each array fills whole 64-bit words.
 */
export const courseEliasFano = defineCodec({
  id: 'course-elias-fano',
  title: 'Elias-Fano, data compression course',
  family: 'library',
  summary: 'One list as jermp/data_compression_course saves it, with a select index over the high bits.',
  options: {},
  domain: () => ({ min: 0, max: MAX_UINT32, order: 'non-decreasing' }),
  countSource: () => 'stored',
  packing: () => LSB_FIRST,
  encode(values, out) {
    const numbers = values.numbers();
    const last = numbers.at(-1) ?? 0;
    // The course divides the last value by the count, and not the universe, which is one more.
    const lowWidth = chooseLowWidth(numbers.length, last - 1);
    const buckets = bucketsOf(last, lowWidth);
    out.word(lowWidth, 4);
    out.word(last, 4);
    out.word(numbers.length + buckets, 8);
    writeHighBits(out, values, lowWidth, buckets);
    out.align(WORD_BITS);
    out.word(numbers.length * lowWidth, 8);
    writeLowBits(out, values, lowWidth);
    out.align(WORD_BITS);
    writeSelectIndex(
      out,
      numbers.map((value, index) => Math.floor(value / powerOfTwo(lowWidth)) + index),
    );
  },
  open: (input) => new HeadedCursor(input, readHeader),
});
