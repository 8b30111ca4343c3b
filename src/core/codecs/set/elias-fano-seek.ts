import type { BitReader } from '../../bits/reader';
import { MAX_STEP_VALUES } from '../../decode/cursor';
import type { Decoder } from '../../decode/decoder';
import type { Reader } from '../../decode/reader';
import type { QueryLog } from '../../decode/trace';
import { add, powerOfTwo } from '../../integers';
import { formatBinary, formatInt, plural } from '../../wording';
import { type Place, placeOf, select } from './bit-array';
import {
  type EliasFanoShape,
  type EliasFanoState,
  type SplitValue,
  bucketAt,
  describeBucket,
  describeJoin,
  highLeft,
  join,
  leastGapOf,
} from './elias-fano-shape';

/** The short cuts of Elias-Fano, which all rest on select in the high bits. */
export const ELIAS_FANO_QUERIES: Pick<Decoder<EliasFanoState>, 'seek' | 'access'> = {
  seek(r, state, _options, target, log) {
    if (target.kind === 'index') seekIndex(r, state, Math.min(target.index, state.shape.count - 1));
    else if (state.shape.order !== 'less-index') seekBucket(r, state, target.value, log);
  },
  access(r, { shape }, _options, index, log) {
    const split = accessSplit(r.raw, shape, { index, from: placeOf(r, shape.high) }, log);
    return split && join(shape, split);
  },
};

function moveTo(r: Reader, state: EliasFanoState, { position, ones }: Place): void {
  const { high, lowStart, lowWidth } = state.shape;
  if (ones > r.index) state.last = undefined;
  r.position = high.start + position;
  state.low.position = lowStart + ones * lowWidth;
  r.skipTo(ones);
}

/** Lands after a multiple of 256 values, where a unit always ends. */
function seekIndex(r: Reader, state: EliasFanoState, index: number): void {
  const { shape } = state;
  const landing = index - (index % MAX_STEP_VALUES);
  const split =
    landing > r.index && accessSplit(r.raw, shape, { index: landing - 1, from: placeOf(r, shape.high) });
  if (!split) return;
  moveTo(r, state, { position: split.bucket + shape.guard + landing, ones: landing });
  state.floor = add(join(shape, split), leastGapOf(shape));
  r.skip(r.peekRun(0, Math.min(1, highLeft(r, shape))));
}

/** Lands at the start of the bucket that `value` would be in. */
function seekBucket(r: Reader, state: EliasFanoState, value: number, log?: QueryLog): void {
  const { shape } = state;
  const { high, count, guard, base, lowWidth } = shape;
  const bucket = Math.floor((value - base) / powerOfTwo(lowWidth));
  const zero = Math.min(bucket + guard, high.length - count) - 1;
  if (bucket <= Math.max(0, bucketAt(r, shape))) return;
  const found = select(r.raw, high, { bit: 0, number: zero, from: placeOf(r, shape.high) }, log);
  const ones = found ? found.position - zero : Infinity;
  if (!found || ones > count || ones < r.index) return;
  const less = base === 0 ? formatInt(value) : `${formatInt(value)} − base ${formatInt(base)}`;
  log?.step(
    `The high part of ${less} is ${formatInt(bucket)}. select₀(${formatInt(zero)}) = ${formatInt(found.position)}, so ${plural(ones, 'value lies', 'values lie')} in earlier buckets.`,
    [found.scanned],
  );
  moveTo(r, state, { position: found.position + 1, ones });
}

/** Access: the low bits by their index, and the bucket by select. Undefined where bits are missing. */
function accessSplit(
  reader: BitReader,
  shape: EliasFanoShape,
  wanted: { readonly index: number; readonly from: Place },
  log?: QueryLog,
): SplitValue | undefined {
  const { index, from } = wanted;
  const { lowWidth, lowStart, high, guard } = shape;
  const lowReader = reader.fork(lowStart + index * lowWidth);
  if (index >= shape.count || lowReader.remaining < lowWidth) return undefined;
  const low = lowReader.readInt(lowWidth);
  const rank = log ? formatInt(index) : '';
  if (lowWidth > 0) {
    log?.step(
      `Read low part ${rank}, at bit ${rank} × ${lowWidth}: ${formatBinary(low, lowWidth)} = ${formatInt(low)}.`,
      [lowReader.last],
    );
  }
  const one = select(reader, high, { bit: 1, number: index, from }, log);
  if (!one || one.position < index + guard) return undefined;
  const split = { index, bucket: one.position - index - guard, low };
  log?.step(
    `select₁(${rank}) = ${formatInt(one.position)}, so the high part is ${describeBucket(shape, index, split.bucket)}.`,
    [one.scanned],
  );
  log?.step(`Join them: ${describeJoin(shape, split)}.`, [
    reader.span(high.start + one.position, 1),
    lowReader.last,
  ]);
  return split;
}
