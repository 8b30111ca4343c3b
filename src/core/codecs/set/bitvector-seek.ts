import type { Decoder } from '../../decode/decoder';
import type { Reader } from '../../decode/reader';
import type { QueryLog } from '../../decode/trace';
import { formatInt } from '../../wording';
import { type Bitmap, type Place, STRETCH_BITS, WORD_BITS, placeOf, select } from './bit-array';
import { describeOffset } from './subset';

/** In a bitmap, select finds the value at an index, and rank finds the index of a value. */
export const BITMAP_QUERIES: Pick<Decoder<unknown, Bitmap>, 'seek' | 'access'> = {
  seek(r, _state, bitmap, target, log) {
    if (target.kind === 'index') seekIndex(r, bitmap, target.index);
    else seekValue(r, bitmap, target.value, log);
  },
  access(r, _state, bitmap, index, log) {
    const one = select(r.raw, bitmap, { bit: 1, number: index, from: placeOf(r, bitmap) }, log);
    if (!one) return undefined;
    const selected = `select₁(${formatInt(index)}) = ${formatInt(one.position)}`;
    log?.step(`${selected}, so the value is ${describeOffset(bitmap.base, one.position)}.`, [one.scanned]);
    return bitmap.base + one.position;
  },
};

/** Lands at the start of the value's stretch, where a unit always begins. */
function seekIndex(r: Reader, bitmap: Bitmap, index: number): void {
  const one = select(r.raw, bitmap, { bit: 1, number: index, from: placeOf(r, bitmap) });
  if (!one) return;
  const position = one.position - (one.position % STRETCH_BITS);
  const ones = index - r.raw.fork(bitmap.start + position).countOnes(one.position - position);
  moveTo(r, bitmap, { position, ones });
}

/** Goes straight to the value's word. Only its rank, which is the index of the next value, takes any reading. */
function seekValue(r: Reader, bitmap: Bitmap, value: number, log?: QueryLog): void {
  const bit = Math.min(value - bitmap.base, bitmap.length - 1);
  const position = bit - (bit % WORD_BITS);
  const here = placeOf(r, bitmap);
  if (position <= here.position || bitmap.start + position > r.raw.end) return;
  const sample = bitmap.ranks?.nearest(r.raw, position, here.position, log);
  const from = sample ? { position: sample.item, ones: sample.answer } : here;
  const counted = r.raw.fork(bitmap.start + from.position);
  const ones = from.ones + counted.countOnes(position - from.position);
  if (!moveTo(r, bitmap, { position, ones })) return;
  log?.step(
    `Go on at bit ${formatInt(position)}, which stands for ${formatInt(bitmap.base + position)}. rank₁(${formatInt(position)}) = ${formatInt(ones)}, so that many values lie before it.`,
    [counted.last],
  );
}

/** Refuses a place that is not ahead, or that only a damaged sample can have given. */
function moveTo(r: Reader, { start }: Bitmap, { position, ones }: Place): boolean {
  if (start + position <= r.position || ones < r.index || ones > r.index + r.left) return false;
  r.position = start + position;
  r.skipTo(ones);
  return true;
}
