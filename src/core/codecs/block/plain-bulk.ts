import type { Batch } from '../../decode/batch';
import type { PlainState } from './plain';
import { READ_AHEAD, unpackLsb, unpackMsb } from './unpack';

/** Takes 64-bit words for as long as they are safe integers. Returns how many it took. */
function unpackLongWords({ view, data, position, filled }: Batch, count: number, isLittle: boolean): number {
  for (let taken = 0, at = position >>> 3; taken < count; taken++, at += 8) {
    const high = view.getUint32(isLittle ? at + 4 : at, isLittle);
    if (high >= 2 ** 21) return taken;
    data[filled + taken] = high * 2 ** 32 + view.getUint32(isLittle ? at : at + 4, isLittle);
  }
  return count;
}

export function bulkPlain(batch: Batch, { width, wordOrder }: PlainState): void {
  const fitting = Math.floor(((batch.end - READ_AHEAD) * 8 - batch.position) / width);
  let count = Math.min(fitting, batch.stop - batch.filled);
  if (width === 0 || count <= 0) return;
  const isLowFirst = wordOrder ? wordOrder === 'little' : batch.reader.packing.order === 'lsb';
  const unpack = isLowFirst ? unpackLsb : unpackMsb;
  if (width <= 32) unpack(batch.view, batch.position, width, { data: batch.data, at: batch.filled, count });
  else count = wordOrder && width === 64 ? unpackLongWords(batch, count, isLowFirst) : 0;
  batch.position += count * width;
  batch.filled += count;
}
