import type { Batch } from '../../decode/batch';
import { READ_AHEAD, unpackLanes, unpackLsb } from '../block/unpack';
import { type Selectors, passUnit, useSelector } from './qmx-selectors';
import { QMX_TYPES, type QmxType } from './qmx-types';

/** Whether the full unit of four lanes at byte `offset` is zero wherever it has no field. */
function hasZeroSpareBits(view: DataView, offset: number, { bytes, spareMasks }: QmxType): boolean {
  let spare = 0;
  for (let at = 0; at < bytes; at += 4) spare |= view.getInt32(offset + at, true) & spareMasks[at >>> 4];
  return spare === 0;
}

/** Takes full units, and leaves the last one to `unit`. */
export function bulkQmx(batch: Batch, state: Selectors): void {
  const { view, data } = batch;
  const pageStart = batch.reader.position - batch.position;
  const selectors = batch.reader.fork();
  for (;;) {
    const at = batch.position >>> 3;
    const selectorStart = state.unitsLeft === 0 ? state.start - 8 : state.start;
    const room = (selectorStart - pageStart) / 8 - at;
    if (room <= 0) return;
    selectors.position = selectorStart;
    const selector = selectors.read(8);
    const type = QMX_TYPES.at(selector >>> 4);
    if (!type || type.bytes >= room || at + type.bytes + READ_AHEAD > batch.end) return;
    if (batch.filled + type.values > batch.stop) return;

    const into = { data, at: batch.filled, count: type.values };
    if (type.shape.width === 0) data.fill(1, into.at, into.at + into.count);
    else if (type.shape.lanes === 1) unpackLsb(view, batch.position, type.shape.width, into);
    else if (hasZeroSpareBits(view, at, type)) unpackLanes(view, at, type.shape, into);
    else return;
    if (state.unitsLeft === 0) useSelector(state, selector);
    passUnit(state);
    batch.position += type.bytes * 8;
    batch.filled += type.values;
  }
}
