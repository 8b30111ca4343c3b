import type { Batch } from '../../decode/batch';
import { BitScanner, MAX_SCANNED_BITS, NOT_SCANNED } from '../bit/scanner';
import type { VByteDialect } from './vbyte';

/** The top bits of four bytes. */
const FLAGS = 0x8080_8080 | 0;
/** Keeps a scanned value below 2^31, and its codeword within what a scanner may read. */
const MAX_SCANNED_VALUE_BITS = 30;

export function bulkVByte(batch: Batch, _state: unknown, dialect: VByteDialect): void {
  const { t = 8, groups, stop } = dialect;
  if (t === 8 && groups === 'low-first' && batch.position % 8 === 0) {
    takeLowFirstBytes(batch, stop === 1 ? FLAGS : 0);
  } else if (t <= MAX_SCANNED_BITS) {
    const bits = new BitScanner(batch);
    while (bits.isOpen) bits.put(scanValue(bits, t, groups === 'low-first', stop));
  }
}

/** Takes values of up to four bytes. `flip` turns the flags into those that are set where a value goes on. */
function takeLowFirstBytes(batch: Batch, flip: number): void {
  const { view, data, stop } = batch;
  const lastWord = batch.end - 4;
  let at = batch.position >>> 3;
  let filled = batch.filled;
  while (filled < stop && at <= lastWord) {
    const word = view.getInt32(at, true) ^ flip;
    if ((word & FLAGS) === 0 && filled + 4 <= stop) {
      data[filled] = word & 0xff;
      data[filled + 1] = (word >> 8) & 0xff;
      data[filled + 2] = (word >> 16) & 0xff;
      data[filled + 3] = word >> 24;
      filled += 4;
      at += 4;
      continue;
    }
    let byte = word & 0xff;
    let value = byte & 0x7f;
    let length = 1;
    for (; byte >= 0x80 && length < 4; length++) {
      byte = (word >> (8 * length)) & 0xff;
      value |= (byte & 0x7f) << (7 * length);
    }
    if (byte >= 0x80 || (byte === 0 && length > 1)) break;
    data[filled++] = value;
    at += length;
  }
  batch.position = at * 8;
  batch.filled = filled;
}

function scanValue(bits: BitScanner, unit: number, isLowFirst: boolean, stop: number): number {
  const groupBits = unit - 1;
  let value = 0;
  for (let used = 0; used + groupBits <= MAX_SCANNED_VALUE_BITS; used += groupBits) {
    const taken = bits.take(unit);
    const group = taken & ((1 << groupBits) - 1);
    value = isLowFirst ? value | (group << used) : (value << groupBits) | group;
    if (taken >>> groupBits !== stop) continue;
    const isOverlong = used > 0 && value >>> used === 0;
    return isOverlong ? NOT_SCANNED : value;
  }
  return NOT_SCANNED;
}
