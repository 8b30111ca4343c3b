// The zeros of Elias-Fano's high bits. Each closes a bucket, so reading them is only counting; the rest here
// is how they are drawn, and the checks of the samples that some layouts store of them.
import type { Note } from '../../decode/explainer';
import type { Reader } from '../../decode/reader';
import { formatInt, plural } from '../../wording';
import { nameBucket } from './elias-fano-notes';
import { type EliasFanoShape, bucketAt, highLeft } from './elias-fano-shape';

/** More empty buckets than this in a row are drawn as one field. */
const MAX_SINGLE_EMPTY_BUCKETS = 8;
/** Decoders that look for the next one within a single word fail on a longer run. */
export const SAFE_RUN_BITS = 32;

function zerosNote(meaning: string): Note {
  return { role: 'absent', label: '', meaning, lane: 'high' };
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
