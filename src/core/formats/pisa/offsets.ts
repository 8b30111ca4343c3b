// The offsets of a section's lists: [ u64 bits ] [ u64 words ] and that many words of Elias-Fano.
import { byteSpan } from '../../bits/span';
import { EliasFanoTable } from '../../codecs/set/elias-fano-table';
import { type Sampling, eliasFanoBits } from '../../codecs/set/sampled-arrays';
import type { Reader } from '../../decode/reader';
import { formatInt, plural } from '../../wording';
import { headerBits, headerNumber } from '../header-stream';
import type { BitRange, Section } from './section';

export const WORD_BITS = 64;
/** Keeps every offset exact. */
const MAX_DATA_LENGTH = 2 ** 48;

/** A run of 64-bit words that holds `length` bits. */
export interface BitVector extends BitRange {
  readonly length: number;
}

/** What the offsets index: `count` lists in `universe` bytes or bits. */
interface Indexed {
  readonly count: number;
  readonly universe: number;
}

/** Reads the two sizes in front of a bit vector. `name` stands for it in problems, and `contents` in the explanation. */
export function readVectorSize(r: Reader, name: string, contents = name): BitVector {
  r.need(2 * WORD_BITS, `the size of ${name}`);
  const length = headerNumber(
    r,
    WORD_BITS,
    ['size in bits', 'bits'],
    (bits) => `${contents} take ${plural(bits, 'bit')}`,
  );
  const words = headerNumber(
    r,
    WORD_BITS,
    ['size in words', 'words'],
    (count) => `which fill ${plural(count, 'word')} of 64`,
  );
  const expected = Math.ceil(length / WORD_BITS);
  if (words === expected) return { length, start: r.position, end: r.position + words * WORD_BITS };
  const message = `The words of ${name} do not fit their length of ${plural(length, 'bit')}.`;
  throw r.damage('header', message, { expected, found: words });
}

/** Passes the offsets. How they divide depends on a size that follows them, so that takes the `known` section. */
export function readOffsets(r: Reader, known: Section | undefined): BitVector {
  const offsets = readVectorSize(r, 'the offsets of the lists');
  r.need(offsets.end - offsets.start, 'the offsets of the lists');
  if (!known) {
    headerBits(r, offsets.end - r.position, 'offsets', 'where each list starts, in Elias-Fano', 'pointer');
    return offsets;
  }
  const { count, high, lowWidth } = known.offsets.shape;
  const offset = `the offset of each list, in ${known.bounds.unit === 8 ? 'bytes' : 'bits'}`;
  headerBits(
    r,
    high.start - r.position,
    'samples',
    'where some zeros and ones of the high bits lie',
    'pointer',
  );
  headerBits(r, high.length, 'high bits', `the high part of ${offset}, in Elias-Fano`, 'high');
  headerBits(r, count * lowWidth, 'low bits', `the low ${plural(lowWidth, 'bit')} of ${offset}`, 'low');
  headerBits(r, offsets.end - r.position, 'padding', 'zeros to the end of a word', 'padding');
  return offsets;
}

/** Whether the offsets have the size that so many lists in so much data give them, padded or not. */
export function offsetsFit(offsets: BitVector, { count, universe }: Indexed, sampling: Sampling): boolean {
  if (count < 1 || universe > MAX_DATA_LENGTH) return false;
  const spare = offsets.length - eliasFanoBits(count, universe, sampling);
  return spare === 0 || spare === WORD_BITS;
}

export function offsetTable(
  r: Reader,
  offsets: BitVector,
  lists: Indexed,
  sampling: Sampling,
): EliasFanoTable {
  if (offsetsFit(offsets, lists, sampling))
    return new EliasFanoTable(r.raw.fork(offsets.start), { ...lists, base: 0 }, sampling, 'list');
  throw r.damage(
    'header',
    'The size of the offsets does not fit the number of lists and the size of their data.',
    {
      expected: `the offsets of ${plural(lists.count, 'list')} below ${formatInt(lists.universe)}`,
      found: plural(offsets.length, 'bit'),
      span: byteSpan(offsets.start / 8 - 16, 8),
    },
  );
}
