import type { Sink } from '../../decode/sink';
import { maxOfWidth } from '../../integers';
import { defineCodec } from '../codec';
import { CONTINUATION_OPTIONS, ContinuationCursor, writeContinued } from './continuation';

/**
 *     824 = 110 0111000    1 0111000   0 0000110
 *                          │ └ low 7   │ └ next 7
 *                          └ goes on   └ ends
 */
export class VByteCursor extends ContinuationCursor {
  /** Takes values of up to four bytes; a step takes the longer ones. */
  override bulk(out: Sink, limit: number): void {
    if (this.code.groups !== 'low-first' || this.reader.position % 8 !== 0) return;
    const { bytes, start } = this.reader.window();
    const lastStart = bytes.length - 4;
    const wanted = Math.min(limit, this.left, bytes.length) | 0;
    const data = out.values.reserve(wanted);
    const first = out.values.length | 0;
    const stop = first + wanted;
    const flip = this.code.stop << 7;
    // Without a count, zeros near the end may be padding.
    const lastSafe = this.count === undefined ? lastStart - (this.slack >>> 3) : lastStart;
    let filled = first;
    let at = 0;
    while (filled < stop && at <= lastSafe) {
      let byte = bytes[at] ^ flip;
      if (byte < 0x80) {
        data[filled++] = byte;
        at++;
        continue;
      }
      let value = byte & 0x7f;
      let length = 1;
      do {
        byte = bytes[at + length] ^ flip;
        value |= (byte & 0x7f) << (7 * length++);
      } while (byte >= 0x80 && length < 4);
      if (byte >= 0x80 || byte === 0) break;
      data[filled++] = value;
      at += length;
    }
    this.reader.position = start + at * 8;
    this.emitted(out, filled - first);
  }
}

export const vbyte = defineCodec({
  id: 'vbyte',
  title: 'Variable byte',
  family: 'byte',
  summary: 'Seven bits of a value in each byte, under a bit that says whether more follow.',
  options: CONTINUATION_OPTIONS,
  domain: ({ width }) => ({ min: 0, max: maxOfWidth(width), order: 'any' }),
  countSource: () => 'implied',
  encode(values, out, options) {
    const code = { ...options, unit: 8 };
    for (let index = 0; index < values.length; index++) writeContinued(out, values.get(index), code);
  },
  open: (input, options) => new VByteCursor(input, { ...options, unit: 8 }),
});
