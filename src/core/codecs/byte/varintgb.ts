import type { Span } from '../../bits/span';
import type { Cursor, CursorInput, Target } from '../../decode/cursor';
import type { Sink } from '../../decode/sink';
import type { QueryLog } from '../../decode/trace';
import { MAX_UINT32 } from '../../integers';
import { plural } from '../../wording';
import { defineCodec } from '../codec';
import type { Batch } from '../shared/tuned-cursor';
import {
  GROUP_OPTIONS,
  GROUP_VALUES,
  GroupCursor,
  MAX_GROUP_BYTES,
  USUAL_GROUPS,
  groupLength,
  lengthAt,
  writeControl,
  writeGroupData,
} from './length-codes';

/**
 *     00 00 01 00   00000101   00000011 00111000   00000001   00000010
 *     │        │    └ 5        └ 824, as a word    └ 1        └ 2
 *     │        └ the length of the first value, less one
 *     └ of the fourth
 */
class VarintGbCursor extends GroupCursor {
  step(out: Sink): void {
    if (this.finishIfExhausted()) return;
    const { reader } = this;
    this.startGroup(out);
    reader.require(8, 'a control byte');
    const byte = reader.word(1);
    const count = this.count === undefined ? this.valuesPresent(byte) : Math.min(GROUP_VALUES, this.left);
    this.readGroup(out, { byte, span: reader.last }, count);
  }

  protected override fill(batch: Batch): void {
    const { view, data } = batch;
    const lastGroup = batch.end - 1 - MAX_GROUP_BYTES;
    const lastFilled = batch.stop - GROUP_VALUES;
    let at = batch.position >>> 3;
    let filled = batch.filled;
    for (; at <= lastGroup && filled <= lastFilled; filled += GROUP_VALUES) {
      at = this.unpackGroup(view, at + 1, view.getUint8(at), data, filled);
    }
    batch.position = at * 8;
    batch.filled = filled;
  }

  override seek(target: Target, log?: QueryLog): void {
    if (target.kind !== 'index') return;
    const { reader } = this;
    const controls: Span[] = [];
    const last = Math.min(target.index, this.index + this.left) - GROUP_VALUES;
    // The groups at the very end may be short or padding, which only a step can tell.
    for (
      ;
      this.index <= last && reader.remaining > (1 + MAX_GROUP_BYTES) * 8 + this.slack;
      this.index += GROUP_VALUES
    ) {
      const control = reader.word(1);
      if (log) controls.push(reader.last);
      reader.position += groupLength(control) * 8;
    }
    if (controls.length === 0) return;
    log?.step(
      `A control byte gives the length of its group: hop over ${plural(controls.length, 'group')}.`,
      controls,
    );
  }

  /** Without a count, a group is short where the data ends after a value and the codes left are zero. */
  private valuesPresent(control: number): number {
    let bytes = 0;
    for (let count = 1; count < GROUP_VALUES; count++) {
      bytes += lengthAt(control, count - 1, this.dialect.order);
      const areCodesLeftZero = groupLength(control) - bytes === GROUP_VALUES - count;
      if (areCodesLeftZero && this.reader.remaining < (bytes + 1) * 8) return count;
    }
    return GROUP_VALUES;
  }
}

/** `input.count` values in the groups of FastPFor and PISA, from any byte. */
export function openVarintGb(input: CursorInput): Cursor {
  return new VarintGbCursor(input, USUAL_GROUPS);
}

export const varintgb = defineCodec({
  id: 'varintgb',
  title: 'Group varint',
  family: 'byte',
  summary: 'Four values of one to four bytes each, after a control byte that gives their lengths.',
  options: GROUP_OPTIONS,
  domain: () => ({ min: 0, max: MAX_UINT32, order: 'any' }),
  countSource: () => 'implied',
  encode(values, out, dialect) {
    const numbers = values.numbers();
    for (let first = 0; first < numbers.length; first += GROUP_VALUES) {
      writeControl(out, numbers, first, dialect);
      writeGroupData(out, numbers, first, dialect);
    }
  },
  open: (input, dialect) => new VarintGbCursor(input, dialect),
});
