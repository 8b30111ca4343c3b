import type { Reader } from '../../decode/reader';
import { type Int, roundUp } from '../../integers';
import { formatInt, plural } from '../../wording';
import type { Note } from '../../decode/explainer';
import { BIT_STREAM_OPTIONS, type ValuesOf, choice, integerOrAuto } from '../options';
import { type EliasFanoState, bucketsOf, enterArrays } from './elias-fano-shape';

/**
 *     [ low width: 8 bits ] [ last value: varint ] [ high bits ] [ low bits ]
 *       if low=auto           if universe=auto
 *
 * High bits come first by default, so that a list that is cut short still has readable values.
 */
export const ELIAS_FANO_OPTIONS = {
  low: integerOrAuto(0, 64, 'Low bits of each value; auto stores ⌈log2(universe / count)⌉ in a byte.'),
  universe: integerOrAuto(
    1,
    Number.MAX_SAFE_INTEGER,
    'All values lie below this; auto stores the last value.',
  ),
  first: choice(['high', 'low'], 'The array that comes first.'),
  align: choice([1, 8, 32, 64], 'The first array is padded to a multiple of this many bits.'),
  ...BIT_STREAM_OPTIONS,
};
export type EliasFanoOptions = ValuesOf<typeof ELIAS_FANO_OPTIONS>;

export function lowWidthNote(width: number): Note {
  const meaning = `${plural(width, 'low bit')} a value, chosen as ⌈log2(universe / count)⌉`;
  return { label: `${width} low`, meaning, tag: width };
}

export function lastValueNote(last: Int): Note {
  const meaning = `the last value is ${formatInt(last)}, which fixes the number of buckets`;
  return { label: `last ${formatInt(last)}`, meaning };
}

/** Throws unless the low width that was just read suits 64-bit values. */
export function checkLowWidth(r: Reader, width: number): number {
  if (width <= 64) return width;
  const sides = { expected: 'at most 64 bits', found: plural(width, 'bit') };
  throw r.damage('header', 'The low parts are wider than any value.', sides);
}

/** The high bits end with the zero of their last bucket, so the ones before it give the count. */
function countOnes(r: Reader, buckets: number): number {
  const high = r.raw.fork();
  const zeros = high.pass(0, buckets);
  return high.position - r.position - zeros;
}

/** Reads what the options leave open, and finds the two arrays. An empty list has no bits at all. */
export function readHeader(r: Reader, options: EliasFanoOptions): EliasFanoState | undefined {
  if (r.hasNoBits) return r.finishEmpty();
  r.explain?.unit('Header', { shape: 'block' });
  if (options.low === 'auto') r.need(8, 'the header');
  const lowWidth =
    options.low === 'auto' ? checkLowWidth(r, r.bits(8, 'low width', lowWidthNote)) : options.low;
  const largest = options.universe === 'auto' ? r.varint('last value', lastValueNote) : options.universe - 1;
  const stated = options.universe === 'auto' ? { value: largest, span: r.last } : undefined;
  const buckets = bucketsOf(largest, lowWidth);
  const count = r.count ?? countOnes(r, buckets);

  const length = count + buckets;
  const firstLength = options.first === 'high' ? length : count * lowWidth;
  const firstEnd = r.position + firstLength;
  const secondStart = r.position + roundUp(firstLength, options.align);
  const [start, lowStart] = options.first === 'high' ? [r.position, secondStart] : [secondStart, r.position];
  if (firstEnd < secondStart && secondStart <= r.raw.end)
    r.at(firstEnd).padding(secondStart - firstEnd, 'padding', 'between');
  const high = { start, length };
  return enterArrays(
    r,
    { count, high, guard: 0, lowWidth, lowStart, base: 0, order: 'non-decreasing', notesLongRuns: true },
    stated,
  );
}
