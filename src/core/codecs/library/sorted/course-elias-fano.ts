import { LSB_FIRST } from '../../../bits/span';
import { unlessDamaged } from '../../../decode/diagnostic';
import { Reader } from '../../../decode/reader';
import { constant } from '../../../decode/state';
import { MAX_UINT32, powerOfTwo, roundUp } from '../../../integers';
import { formatInt, plural } from '../../../wording';
import { defineCodec } from '../../codec';
import { chooseLowWidth, eliasFano, writeHighBits, writeLowBits } from '../../set/elias-fano';
import { openEliasFanoArrays } from '../../set/elias-fano-arrays';
import { checkLowWidth, lastValueNote, lowWidthNote } from '../../set/elias-fano-header';
import { type EliasFanoShape, bucketsOf } from '../../set/elias-fano-shape';
import { type Stated, checkLastValue } from '../../shared/stated';
import { readSelectIndex, writeSelectIndex } from './course-select-index';

const WORD_BITS = 64;

function readHeader(r: Reader): { shape: EliasFanoShape; last: Stated } {
  r.explain?.unit('Header', { shape: 'block' });
  const lowWidth = checkLowWidth(r, r.uint(32, 'little', 'low width', lowWidthNote));
  const last = { value: r.uint(32, 'little', 'last value', lastValueNote), span: r.last };
  const buckets = bucketsOf(last.value, lowWidth);
  const length = readLength(
    r,
    'high',
    () => `a one for each value and a zero for each of ${plural(buckets, 'bucket')}`,
  );
  const count = length - buckets;
  if (count < 0 || count > MAX_UINT32) {
    const sides = { expected: `${formatInt(buckets)} and a bit for each value`, found: length };
    throw r.damage('high-bits', 'The length of the high bits does not fit the number of buckets.', sides);
  }
  r.checkCount(count);
  r.count = count;

  const lowStart = r.position + roundUp(length, WORD_BITS) + WORD_BITS;
  const index = Reader.over(r.raw.fork(lowStart + roundUp(count * lowWidth, WORD_BITS)));
  // The values can be read without the index, so its damage is reported after them.
  const high = { start: r.position, length, ones: unlessDamaged(() => readSelectIndex(index, count)) };
  const shape = { count, high, guard: 0, lowWidth, lowStart, base: 0, order: 'non-decreasing' } as const;
  r.embedBody(openEliasFanoArrays(r.raw, shape));
  return { shape: constant(shape), last };
}

function readLength(r: Reader, array: string, reason: () => string): number {
  return r.uint(64, 'little', `length of the ${array} bits`, (length) => ({
    label: `${array} bits ${formatInt(length)}`,
    meaning: `${plural(length, 'bit')}: ${reason()}`,
  }));
}

/** Reads the bits between the two arrays, and all after them. `r` is at the end of the low bits. */
function readRest(r: Reader, { high, lowStart, lowWidth, count }: EliasFanoShape): void {
  const between = r.at(high.start + high.length);
  r.explain?.unit('Between the arrays', { shape: 'block' });
  between.padding(lowStart - WORD_BITS - between.position);
  const [expected, found] = [
    count * lowWidth,
    readLength(between, 'low', () => `${lowWidth} for each value`),
  ];
  const message = 'The length of the low bits disagrees with the number of values.';
  if (found !== expected) between.report('count', message, { expected, found });
  r.explain?.unit('Padding', { shape: 'block' });
  r.padding(roundUp(expected, WORD_BITS) - expected);
  readSelectIndex(r, count);
}

/**
 *     [ u32 low width ] [ u32 last value ] [ u64 length ] high bits [ u64 length ] low bits [ select index ]
 *
 * Each array fills whole 64-bit words.
 */
export const courseEliasFano = defineCodec({
  id: 'course-elias-fano',
  title: 'Elias-Fano, data compression course',
  algorithm: eliasFano.algorithm,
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
    const ones = numbers.map((value, index) => Math.floor(value / powerOfTwo(lowWidth)) + index);
    writeSelectIndex(out, ones);
  },
  start: readHeader,
  afterEmbedded(r, { shape, last }, _options, arrays) {
    checkLastValue(r, last, arrays.last);
    readRest(r, shape);
  },
});
