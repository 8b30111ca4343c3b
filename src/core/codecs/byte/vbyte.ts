import { maxOfWidth } from '../../integers';
import { defineCodec } from '../codec';
import type { Batch } from '../shared/tuned-cursor';
import { CONTINUATION_OPTIONS, ContinuationCursor, codeOf, writeAllContinued } from './continuation';

/** The top bits of four bytes. */
const FLAGS = 0x8080_8080 | 0;

/**
 *     824 = 110 0111000    1 0111000   0 0000110
 *                          │ └ low 7   │ └ next 7
 *                          └ goes on   └ ends
 */
export class VByteCursor extends ContinuationCursor {
  /** Takes values of up to four bytes, lowest group first; a step takes the longer ones. */
  protected override fill(batch: Batch): void {
    if (this.code.groups !== 'low-first' || batch.position % 8 !== 0) {
      super.fill(batch);
      return;
    }
    const { view, data, stop } = batch;
    const flip = this.code.stop === 1 ? FLAGS : 0;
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
}

export const vbyte = defineCodec({
  id: 'vbyte',
  title: 'Variable byte',
  family: 'byte',
  summary: 'Seven bits of a value in each byte, under a bit that says whether more follow.',
  traits: { optionKinds: { width: 'encoder-only' } },
  options: CONTINUATION_OPTIONS,
  domain: ({ width }) => ({ min: 0, max: maxOfWidth(width), order: 'any' }),
  countSource: () => 'implied',
  encode: (values, out, options) => writeAllContinued(out, values, codeOf(options, 8)),
  open: (input, options) => new VByteCursor(input, codeOf(options, 8)),
});
