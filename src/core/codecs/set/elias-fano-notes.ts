// What the Elias-Fano decoder says about its bits, when they are sound and when they are not.
import type { Note } from '../../decode/explainer';
import type { JoinedArray } from '../../decode/picture';
import type { Reader } from '../../decode/reader';
import type { Int } from '../../integers';
import { formatInt, plural } from '../../wording';
import { binaryAt, entryInContext } from '../shared/pictures';
import { checkLastValue } from '../shared/stated';
import {
  type EliasFanoShape,
  type EliasFanoState,
  type SplitValue,
  bucketLabel,
  describeBucket,
  describeJoin,
} from './elias-fano-shape';

export function nameBucket(r: Reader, shape: EliasFanoShape, bucket: number): void {
  r.explain?.unit(`Bucket ${formatInt(bucket)}`, { caption: bucketLabel(shape, bucket) });
}

export function highNote(shape: EliasFanoShape, index: number, bucket: number): Note {
  const rank = formatInt(index);
  const meaning = `select₁(${rank}) − ${rank}${shape.guard === 0 ? '' : ' − 1'} = ${describeBucket(shape, index, bucket)}`;
  return { role: 'high', label: '', meaning, lane: 'high' };
}

export function lowNote(low: Int): Note {
  return { role: 'low', meaning: formatInt(low), lane: 'low' };
}

/** Says how the bucket and the low bits of the next value join, in a line and in a picture. */
export function explainJoin(r: Reader, shape: EliasFanoShape, split: SplitValue): void {
  const joined = describeJoin(shape, split);
  r.explain?.derive('joined', joined);
  r.explain?.picture(() => {
    const { high, guard, lowStart, lowWidth, count } = shape;
    const { index, bucket } = split;
    const [bits, ...sum] = joined.split(' ');
    const [top, bottom] = bits.split('·');
    const arrays: JoinedArray[] = [
      {
        name: 'high',
        role: 'high',
        ...entryInContext(guard + bucket + index, high.length, (at) => binaryAt(r.raw, high.start + at, 1)),
        remark: `bucket ${formatInt(bucket)}`,
        piece: top,
        shift: lowWidth,
      },
    ];
    if (lowWidth > 0) {
      const entry = entryInContext(index, count, (at) => binaryAt(r.raw, lowStart + at * lowWidth, lowWidth));
      arrays.push({
        name: 'low',
        role: 'low',
        ...entry,
        remark: `entry ${formatInt(index)}`,
        piece: bottom,
        shift: 0,
      });
    }
    const zeros = `${plural(bucket, 'zero')}${guard === 0 ? '' : ' besides the guard'}`;
    const low = lowWidth === 0 ? 'There are no low bits.' : 'Its low bits are stored as they are.';
    const caption = `The marked 1 has ${zeros} before it, and that count is the value's bucket. ${low}`;
    return { shape: 'joining', caption, arrays, result: sum.join(' ') };
  });
}

/** Throws unless the one at the reader can be a value. */
export function needValue(r: Reader, { shape, low }: EliasFanoState): void {
  if (r.left === 0) {
    const sides = { expected: plural(shape.count, 'one'), found: 'more', span: r.span(r.position, 1) };
    throw r.damage('high-bits', 'The high bits hold more ones than there are values.', sides);
  }
  low.need(shape.lowWidth, 'the low bits');
}

export function checkOrder(r: Reader, { shape, low, floor }: EliasFanoState, value: Int): void {
  if (value >= floor) return;
  const sides = { expected: `at least ${formatInt(floor)}`, found: value };
  (shape.lowWidth === 0 ? r : low).report('unsorted', 'The low parts of a bucket are not sorted.', sides);
}

/** The checks at the end of the high bits. */
export function checkEnd(r: Reader, { shape: { count, high }, stated, last }: EliasFanoState): void {
  if (r.index < count) {
    const sides = {
      expected: plural(count, 'one'),
      found: plural(r.index, 'one'),
      span: r.span(r.position - 1, 1),
    };
    throw r.damage('high-bits', 'The high bits hold fewer ones than there are values.', sides);
  }
  high.ones?.checkUnused?.(r, count);
  high.zeros?.checkUnused?.(r, high.length - count);
  if (stated) checkLastValue(r, stated, last);
}
