import type { Batch } from '../../decode/batch';
import {
  GROUP_VALUES,
  type GroupDialect,
  MAX_GROUP_BYTES,
  bytesOfCode,
  codeShift,
  lengthAt,
} from './length-codes';
import type { StreamVByteState } from './streamvbyte';

/** Unpacks the full group whose data starts at byte `offset`, and returns where that data ends. */
function unpackGroup(batch: Batch, offset: number, control: number, { order, endian }: GroupDialect): number {
  const { view, data, filled } = batch;
  let from = offset;
  for (let place = 0; place < GROUP_VALUES; place++) {
    const bytes = lengthAt(control, place, order);
    const excess = 32 - 8 * bytes;
    const topAligned = endian === 'little' ? view.getInt32(from, true) << excess : view.getInt32(from);
    data[filled + place] = topAligned >>> excess;
    from += bytes;
  }
  batch.filled = filled + GROUP_VALUES;
  return from;
}

/** The same where a value may take no bytes. It is kept apart, so that the usual loop has no such branch. */
function unpackSparseGroup(batch: Batch, offset: number, control: number, dialect: GroupDialect): number {
  const isLittle = dialect.endian === 'little';
  let from = offset;
  for (let place = 0; place < GROUP_VALUES; place++) {
    const bits = 8 * bytesOfCode((control >>> codeShift(place, dialect.order)) & 3, dialect);
    const word = batch.view.getInt32(from, isLittle) << (isLittle ? 32 - bits : 0);
    batch.data[batch.filled++] = bits === 0 ? 0 : word >>> (32 - bits);
    from += bits >> 3;
  }
  return from;
}

export function bulkVarintGb(batch: Batch, _state: unknown, dialect: GroupDialect): void {
  const lastGroup = batch.end - 1 - MAX_GROUP_BYTES;
  const lastFilled = batch.stop - GROUP_VALUES;
  let at = batch.position >>> 3;
  while (at <= lastGroup && batch.filled <= lastFilled)
    at = unpackGroup(batch, at + 1, batch.view.getUint8(at), dialect);
  batch.position = at * 8;
}

export function bulkStreamVByte(batch: Batch, { controls }: StreamVByteState, dialect: GroupDialect): void {
  const { view, start, end } = controls.raw.pageAt(controls.position);
  const first = ((controls.position - start) / 8) | 0;
  const stop = Math.min(end, first + ((batch.stop - batch.filled) >>> 2));
  const lastGroup = batch.end - MAX_GROUP_BYTES;
  let at = batch.position >>> 3;
  let control = first;
  for (; dialect.lengths === '0124' && control < stop && at <= lastGroup; control++)
    at = unpackSparseGroup(batch, at, view.getUint8(control), dialect);
  for (; control < stop && at <= lastGroup; control++)
    at = unpackGroup(batch, at, view.getUint8(control), dialect);
  controls.position += (control - first) * 8;
  batch.position = at * 8;
}
