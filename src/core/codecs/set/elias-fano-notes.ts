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
  bucketAt,
  bucketLabel,
  describeBucket,
  describeJoin,
  highLeft,
} from './elias-fano-shape';

/** More empty buckets than this in a row are drawn as one field. */
const MAX_SINGLE_EMPTY_BUCKETS = 8;
/** Decoders that look for the next one within a single word fail on a longer run. */
export const SAFE_RUN_BITS = 32;

function zerosNote(meaning: string): Note {
  return { role: 'absent', label: '', meaning, lane: 'high' };
}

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
    const caption = `The value's one has ${zeros} before it, which gives its bucket. ${low}`;
    return { shape: 'joining', caption, arrays, result: sum.join(' ') };
  });
}

/** Reads the zero that some layouts put in front of the high bits. */
export function readGuard(r: Reader): void {
  r.need(1, 'the high bits');
  if (r.peekRun(1, 1) === 1) {
    r.skip(1);
    throw r.damage('high-bits', 'The high bits lack their first zero.', {
      expected: 'a zero',
      found: 'a one',
    });
  }
  r.explain?.unit('Guard');
  r.skip(1, 'guard', zerosNote('a zero that always opens the high bits'));
}

/** Reads the zeros up to the next one. Each closes a bucket without values. */
export function readEmptyBuckets(r: Reader, shape: EliasFanoShape): void {
  const start = r.position;
  const empty = r.peekRun(0, highLeft(r, shape));
  if (empty === 0) return;
  const first = bucketAt(r, shape);
  if (r.explain && empty <= MAX_SINGLE_EMPTY_BUCKETS) {
    for (let bucket = first; bucket < first + empty; bucket++) {
      nameBucket(r, shape, bucket);
      r.skip(1, 'bucket end', zerosNote(`closes bucket ${formatInt(bucket)}, which is empty`));
    }
  } else {
    const range = r.explain && `${formatInt(first)}–${formatInt(first + empty - 1)}`;
    r.explain?.unit(`Buckets ${range}`, { caption: range });
    r.skip(empty, 'empty buckets', () => zerosNote(plural(empty, 'empty bucket')));
  }
  checkZeroSamples(r, shape, empty);

  const run = r.index === 0 ? empty : empty + 1;
  if (run <= SAFE_RUN_BITS || r.left === 0 || !shape.notesLongRuns) return;
  r.report(
    'long-run',
    'This unary run is valid, but decoders that scan one 32-bit word at a time misread it.',
    {
      expected: `at most ${SAFE_RUN_BITS} zeros`,
      found: plural(run, 'zero'),
      span: r.span(start),
      severity: 'note',
    },
  );
}

/** After the `ones` ones of a bucket, reads its zero. A long bucket that goes on in the next unit has none yet. */
export function closeBucket(r: Reader, shape: EliasFanoShape, ones: number): void {
  const bucket = bucketAt(r, shape);
  shape.high.ones?.check(r, r.index - ones, r.index, (one) => one + bucket + shape.guard);
  if (highLeft(r, shape) === 0) {
    const message = 'The high bits end without the zero that closes the last bucket.';
    r.report('high-bits', message, { expected: 'a zero', found: 'a one' });
  } else if (r.peekRun(0, 1) === 1) {
    r.skip(1, 'bucket end', () => zerosNote(`closes bucket ${formatInt(bucket)}`));
    checkZeroSamples(r, shape, 1);
  }
}

/** Explains and checks the stored samples of the `count` zeros that were just read. */
function checkZeroSamples(r: Reader, { high }: EliasFanoShape, count: number): void {
  const { index } = r;
  const zeros = r.position - high.start - index;
  high.zeros?.check(r, zeros - count, zeros, (zero) => zero + index);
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
