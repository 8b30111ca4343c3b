import { trailingZeros } from '../../bits/popcount';
import { type Span, wordField } from '../../bits/span';
import { mismatch } from '../../codecs/shared/mismatch';
import { Cursor } from '../../decode/cursor';
import { Damage } from '../../decode/diagnostic';
import type { Sink } from '../../decode/sink';
import type { Trace } from '../../decode/trace';
import { formatBinary, formatInt, plural } from '../../wording';

export const GROUP_BYTES = 8;
const MAX_VALUE_BYTES = 4;

/**
 *     descriptor  111 0 011 0     from its lowest bit, a 0 ends a value: here of 1, 3 and 1 bytes
 *     [ 8 data bytes ]            those after the last value are unused
 */
export class VarintG8iuCursor extends Cursor {
  step(out: Sink): void {
    if (this.finishIfExhausted()) return;
    const { reader } = this;
    reader.require((1 + GROUP_BYTES) * 8, 'a group');
    const descriptor = reader.word(1);
    const span = reader.last;
    out.trace?.unit('Group', { shape: 'word' });
    let used = 0;
    for (let ends = ~descriptor & 0xff; ends !== 0 || used === 0; ends &= ends - 1) {
      const bytes = trailingZeros(ends) + 1 - used;
      if (bytes > MAX_VALUE_BYTES || this.left === 0) throw this.badDescriptor(descriptor, span);
      const value = reader.word(bytes);
      if (out.trace) this.explain(out.trace, out.index, wordField(span, used, bytes), value);
      this.emit(out, value);
      used += bytes;
    }
    reader.skip((GROUP_BYTES - used) * 8);
    if (used === GROUP_BYTES) return;
    // The encoder leaves whatever was in its buffer there, so bytes that are not zero are no fault.
    const note = {
      role: 'padding',
      label: '',
      meaning: `${plural(GROUP_BYTES - used, 'byte')} that no value uses`,
    } as const;
    out.trace?.field(wordField(span, used, GROUP_BYTES - used), { ...note, name: 'rest of the descriptor' });
    out.trace?.field(reader.last, { ...note, name: 'unused bytes' });
  }

  private explain(trace: Trace, index: number, code: Span, value: number): void {
    const bytes = code.length;
    const meaning = `a value of ${plural(bytes, 'byte')}: the zero marks its last one`;
    trace.field(code, {
      role: 'selector',
      name: 'length',
      label: String(bytes),
      meaning,
      tag: bytes,
      value: index,
    });
    trace.field(this.reader.last, {
      role: 'payload',
      name: 'bytes',
      meaning: formatInt(value),
      value: index,
    });
  }

  private badDescriptor(descriptor: number, span: Span): Damage {
    const found = formatBinary(descriptor, 8);
    if (this.left === 0) {
      const message = 'The last group of a block holds more values than the block.';
      return new Damage(mismatch('count', message, { expected: 'ones after the last value', found }, span));
    }
    const sides = { expected: `values of 1 to ${MAX_VALUE_BYTES} bytes`, found };
    return new Damage(
      mismatch('unused-selector', 'A descriptor is one that the code never uses.', sides, span),
    );
  }
}
