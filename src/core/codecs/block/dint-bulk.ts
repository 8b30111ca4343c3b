import type { Batch } from '../../decode/batch';
import type { DintState } from './dint';
import { type DintOptions, FIRST_ENTRY, FIRST_RUN, LITERAL_BYTES, RUN_LENGTHS } from './dint-codewords';

/** A 16-bit codeword and a 32-bit literal. */
const MAX_CODEWORD_BYTES = 6;

export function bulkDint(batch: Batch, state: DintState, options: DintOptions): void {
  const { offsets, values, size } = state.dictionary;
  const { view, data, stop } = batch;
  const bytes = options.codeword >>> 3;
  const isLittle = options.endian === 'little';
  const lastStart = batch.end - MAX_CODEWORD_BYTES;
  let at = batch.position >>> 3;
  let filled = batch.filled;
  for (; at <= lastStart && filled < stop; at += bytes, state.codewords++) {
    const codeword = bytes === 1 ? view.getUint8(at) : view.getUint16(at, isLittle);
    const entry = codeword - FIRST_ENTRY;
    if (entry >= 0) {
      if (entry >= size || filled + offsets[entry + 1] - offsets[entry] > stop) break;
      for (let from = offsets[entry], end = offsets[entry + 1]; from < end; from++)
        data[filled++] = values[from];
      if (entry === state.entriesUsed) state.entriesUsed++;
    } else if (codeword >= FIRST_RUN) {
      const next = filled + RUN_LENGTHS[codeword - FIRST_RUN];
      if (next > stop) break;
      data.fill(0, filled, next);
      filled = next;
    } else {
      data[filled++] =
        codeword === 0 ? view.getUint16(at + bytes, isLittle) : view.getUint32(at + bytes, isLittle);
      at += LITERAL_BYTES[codeword];
    }
  }
  batch.position = at * 8;
  batch.filled = filled;
}
