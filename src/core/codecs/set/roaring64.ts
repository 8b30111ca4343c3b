import type { BitReader } from '../../bits/reader';
import { OffsetCursor } from '../../decode/offset-cursor';
import { type Target, liesBefore } from '../../decode/cursor';
import { unlessDamaged } from '../../decode/diagnostic';
import type { Reader } from '../../decode/reader';
import type { QueryLog } from '../../decode/trace';
import { IntList } from '../../int-list';
import { MAX_UINT64, lowBits, shiftLeft, shiftRight } from '../../integers';
import { formatInt, plural } from '../../wording';
import { defineCodec } from '../codec';
import { reportUnsorted } from './keyed-groups';
import { ROARING_OPTIONS, type RoaringExtent, measureRoaring, roaring } from './roaring';

const KEY_BITS = 32;
/** Only a walk over every container finds the count, so a bitmap with more of them opens without it. */
const MAX_COUNTED_CONTAINERS = 2 ** 12;

interface BucketState {
  readonly buckets: number;
  /** The number of buckets begun. */
  begun: number;
  /** The key of the latest one, and where it starts. */
  key: number;
  start: number;
}

/** The bucket at `start`; undefined where it is damaged. */
function measureBucket(raw: BitReader, start: number): (RoaringExtent & { key: number }) | undefined {
  const ahead = raw.fork(start);
  return unlessDamaged(() => ({ key: ahead.word(KEY_BITS / 8), ...measureRoaring(ahead) }));
}

function countValues(r: Reader, buckets: number): number | undefined {
  let total = 0;
  for (let number = 0, start = r.position, walked = 0; number < buckets; number++) {
    const bucket = walked + buckets - number <= MAX_COUNTED_CONTAINERS && measureBucket(r.raw, start);
    if (!bucket) return undefined;
    total += bucket.count;
    walked += Math.max(1, bucket.containers);
    start = bucket.end;
  }
  return total;
}

function hopBuckets(r: Reader, state: BucketState, target: Target, log?: QueryLog): void {
  const endsBefore = (key: number, endIndex: number): boolean =>
    liesBefore(target, endIndex, (key + 1) * 2 ** KEY_BITS - 1);
  const { embedded } = r;
  if (embedded && !endsBefore(state.key, embedded.first + (embedded.cursor.count ?? 0))) return;
  let [number, start, first] = embedded
    ? [state.begun - 1, state.start, embedded.first]
    : [state.begun, r.position, r.index];
  const from = number;
  for (; number + 1 < state.buckets; number++) {
    const bucket = measureBucket(r.raw, start);
    if (!bucket || first + bucket.count < r.index || !endsBefore(bucket.key, first + bucket.count)) break;
    first += bucket.count;
    r.position = start = bucket.end;
    r.skipTo(first);
    Object.assign(state, { begun: number + 1, key: bucket.key });
  }
  if (number === from) return;
  const passed = `${plural(number - from, 'bucket')} before the target, to value ${formatInt(first)}`;
  log?.step(`No bucket stores its size, so add up the containers of ${passed}.`, []);
}

/**
 * The 64-bit extension of portable Roaring. The values that share their high 32 bits make a bucket.
 *
 *     [ u64 buckets ]    for each:  [ u32 high bits ] [ a Roaring bitmap of the low 32 bits ]
 */
export const roaring64 = defineCodec({
  id: 'roaring64',
  title: 'Roaring, 64 bits',
  algorithm: roaring.title,
  family: 'set',
  summary:
    'Values grouped by their high 32 bits into Roaring bitmaps, in the portable format of Go, Rust and C.',
  traits: {
    isSelfChecking: true,
    hasLargeUnits: true,
    optionKinds: { runs: 'encoder-only', ties: 'encoder-only' },
  },
  options: ROARING_OPTIONS,
  domain: () => ({ min: 0, max: MAX_UINT64, order: 'increasing' }),
  countSource: () => 'stored',
  order: 'lsb',
  encode(values, out, options) {
    const keyAt = (index: number): number => Number(shiftRight(values.get(index), KEY_BITS));
    const firsts: number[] = [];
    for (let index = 0; index < values.length; index++)
      if (index === 0 || keyAt(index) !== keyAt(index - 1)) firsts.push(index);
    out.word(firsts.length, 8);
    firsts.forEach((first, bucket) => {
      const end = firsts.at(bucket + 1) ?? values.length;
      const lows = new IntList(end - first);
      for (let index = first; index < end; index++) lows.push(lowBits(values.get(index), KEY_BITS));
      out.word(keyAt(first), KEY_BITS / 8);
      roaring.encode(lows, out, options);
    });
  },
  endsItself: true,
  start(r): BucketState {
    const buckets = r.uint64(64, 'little', 'buckets', (buckets) => {
      const label = plural(buckets, 'bucket');
      return { label, meaning: `${label}, one for each value of the high 32 bits in use` };
    });
    r.count ??= countValues(r, Number(buckets));
    return { buckets: Number(buckets), begun: 0, key: -1, start: r.position };
  },
  unit(r, state, options) {
    if (state.begun === state.buckets) {
      r.finish();
      return;
    }
    state.start = r.position;
    r.explain?.unit(`Bucket ${formatInt(state.begun)}`, { shape: 'block' });
    r.need(KEY_BITS, 'a bucket');
    const key = r.uint(KEY_BITS, 'little', 'bucket key', (key) => ({
      role: 'high',
      label: `high ${formatInt(key)}`,
      meaning: `the high 32 bits, so the base is ${formatInt(key)} × 2^32 = ${formatInt(shiftLeft(key, KEY_BITS))}`,
      owner: 'none',
    }));
    if (key <= state.key) reportUnsorted(r, 'keys of the buckets', state.key, key, r.last);
    state.key = key;
    state.begun++;
    const lows = roaring.open({ reader: r.raw.fork() }, options);
    r.embed(key === 0 ? lows : new OffsetCursor(lows, shiftLeft(key, KEY_BITS), 'bucket'));
  },
  seek: (r, state, _options, target, log) => hopBuckets(r, state, target, log),
});
