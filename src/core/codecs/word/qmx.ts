import { LSB_FIRST, type Span, byteSpan, wordField } from '../../bits/span';
import type { Cursor, CursorInput, Target } from '../../decode/cursor';
import { Damage } from '../../decode/diagnostic';
import type { Sink } from '../../decode/sink';
import type { QueryLog } from '../../decode/trace';
import { MAX_UINT32 } from '../../integers';
import { formatBitCount, formatInt, plural } from '../../wording';
import { PackedBlock, blockBits, valueSlots } from '../block/packed-block';
import { LANES, READ_AHEAD, unpackLanes, unpackLsb } from '../block/unpack';
import { defineCodec } from '../codec';
import { type Batch, TunedCursor } from '../shared/tuned-cursor';
import { MAX_UNITS, QMX_TABLE, QMX_TYPES, type QmxType, hasZeroSpareBits } from './qmx-types';
import { writeQmx } from './qmx-writer';
import { warnOfSpareSlots } from './word-cursor';

/**
 *     [ unit ] [ unit ] [ unit ] …  →     ←  … [ 0100 1111 ] [ 0011 1110 ]
 *     16 or 32 bytes each                                      │    └ 16 − 14 = 2 units
 *                                                              └ type 3: 40 values of 3 bits
 */
class QmxCursor extends TunedCursor {
  /** The bit after the first selector, which is the last byte; undefined before the first step. */
  private selectorsEnd: number | undefined = undefined;
  /** The first bit of the latest selector. The payload must end at or before it. */
  private selectorStart = 0;
  private selector = 0;
  private unitsLeft = 0;
  private unitNumber = 0;

  step(out: Sink): void {
    if (this.selectorsEnd === undefined) this.startAt(this.findEnd());
    if (this.count === undefined ? this.unitsLeft === 0 && this.room === 0 : this.left === 0) {
      this.finish(out);
      return;
    }
    out.trace?.unit(`Unit ${formatInt(this.unitNumber)}`, { shape: 'block' });
    if (this.unitsLeft === 0) this.takeSelector();
    const type = this.currentType();
    const count = this.valuesIn(type);
    this.explainSelector(out, type, count);
    this.requireRoom(blockBits(type.shape, count), 'a unit');

    const start = this.reader.position;
    this.readUnit(out, type, count);
    this.emitted(out, count);
    this.passUnit();
    if (this.count === undefined && this.unitsLeft === 0 && this.room === 0) {
      if (type.shape.width === 0) warnOfSpareSlots(out, count, this.selectorSpan, 1);
      else if (type.shape.lanes === LANES) warnOfSpareSlots(out, count, this.reader.span(start));
    }
  }

  /** Takes full units, and leaves the last one to a step. */
  protected override fill(batch: Batch): void {
    if (this.selectorsEnd === undefined) return;
    const { view, data } = batch;
    const windowStart = this.reader.position - batch.position;
    const selectors = this.reader.fork();
    for (;;) {
      const at = batch.position >>> 3;
      const selectorStart = this.unitsLeft === 0 ? this.selectorStart - 8 : this.selectorStart;
      const room = (selectorStart - windowStart) / 8 - at;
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
      if (this.unitsLeft === 0) this.useSelector(selector);
      this.passUnit();
      batch.position += type.bytes * 8;
      batch.filled += type.values;
    }
  }

  override seek(target: Target, log?: QueryLog): void {
    if (this.selectorsEnd === undefined || target.kind !== 'index') return;
    const firstUnit = this.unitNumber;
    const from = this.unitsLeft > 0 ? this.selectorStart + 8 : this.selectorStart;
    const lastIndex = Math.min(target.index, this.index + this.left - 1);
    while (this.room > 8) {
      if (this.unitsLeft === 0) this.takeSelector();
      const { values, bytes } = this.currentType();
      if (this.index + values > lastIndex || bytes * 8 >= this.room) break;
      this.skipUnit(values, bytes * 8);
    }
    if (this.unitNumber === firstUnit) return;
    const units = plural(this.unitNumber - firstUnit, 'unit');
    log?.step(
      `Selectors give the size of every unit: skip ${units} unread, to value ${formatInt(this.index)}.`,
      [this.reader.span(this.selectorStart, from - this.selectorStart)],
    );
  }

  override get end(): number {
    return this.done ? (this.selectorsEnd ?? this.reader.position) : this.reader.position;
  }

  override get progress(): number {
    return this.reader.position + (this.selectorsEnd ?? 0) - this.selectorStart;
  }

  /** The bits between the payload and the selectors that were read. */
  private get room(): number {
    return this.selectorStart - this.reader.position;
  }

  private get selectorSpan(): Span {
    return byteSpan(this.selectorStart / 8, 1);
  }

  private startAt(end: number): void {
    this.selectorsEnd = this.selectorStart = end;
  }

  /** A zero byte at the end is padding or a selector of 4,096 ones. Only one reading fits the count. */
  private findEnd(): number {
    const { reader } = this;
    const dataEnd = reader.position + reader.remaining - (reader.remaining % 8);
    const earliest = Math.max(reader.position, dataEnd - this.slack);
    let unpadded = dataEnd;
    while (unpadded - 8 >= earliest && reader.fork(unpadded - 8).read(8) === 0) unpadded -= 8;
    if (unpadded === dataEnd || this.count === undefined) return unpadded;
    for (let end = unpadded; end <= dataEnd; end += 8) if (this.fork().meetsSelectorsFrom(end)) return end;
    return unpadded;
  }

  private meetsSelectorsFrom(end: number): boolean {
    this.startAt(end);
    while (this.left > 0 && this.room >= (this.unitsLeft === 0 ? 8 : 0)) {
      if (this.unitsLeft === 0) this.takeSelector();
      const type = QMX_TYPES.at(this.selector >>> 4);
      if (!type) return false;
      const count = this.valuesIn(type);
      this.skipUnit(count, blockBits(type.shape, count));
    }
    return this.left === 0 && this.unitsLeft === 0 && this.room === 0;
  }

  private takeSelector(): void {
    this.requireRoom(8, 'a selector');
    this.useSelector(this.reader.fork(this.selectorStart - 8).read(8));
  }

  private useSelector(selector: number): void {
    this.selectorStart -= 8;
    this.selector = selector;
    this.unitsLeft = MAX_UNITS - (selector & 0xf);
  }

  private passUnit(): void {
    this.unitsLeft--;
    this.unitNumber++;
  }

  private skipUnit(values: number, bits: number): void {
    this.reader.position += bits;
    this.index += values;
    this.passUnit();
  }

  private currentType(): QmxType {
    const type = QMX_TYPES.at(this.selector >>> 4);
    if (type) return type;
    throw new Damage({
      kind: 'unused-selector',
      message: 'A selector has a type that QMX never uses. The data may not end where the list does.',
      expected: `0 to ${QMX_TYPES.length - 1}`,
      found: String(this.selector >>> 4),
      span: wordField(this.selectorSpan, 4, 4),
    });
  }

  private valuesIn({ values, shape }: QmxType): number {
    const mayStopShort = this.count === undefined && shape.lanes === 1 && shape.width > 0;
    return Math.min(values, mayStopShort ? Math.max(1, Math.floor(this.room / shape.width)) : this.left);
  }

  private requireRoom(bits: number, what: string): void {
    if (bits <= this.room) return;
    throw new Damage({
      kind: 'truncated',
      message: `The payload and the selectors meet with no room for ${what}.`,
      expected: formatBitCount(bits),
      found: formatBitCount(this.room),
      span: this.reader.span(this.reader.position, this.room),
    });
  }

  private readUnit(out: Sink, { shape, values }: QmxType, count: number): void {
    if (shape.width === 0) {
      out.values.reserve(count).fill(1, out.values.length, out.values.length + count);
      return;
    }
    const start = this.reader.position;
    const block = new PackedBlock(this.reader, shape, count);
    block.read(out, valueSlots(out.index));
    if (count === values || !block.hasStrayBits) return;
    // More than a warning: any byte passes for a selector, so this may be the one sign of a wrong end.
    out.report({
      kind: 'count',
      message: 'The last unit has bits set past the count. The count is too low, or the data is cut short.',
      expected: `${plural(count, 'value')}, then zeros`,
      found: 'more',
      span: this.reader.span(start),
    });
  }

  /** The first unit of a selector covers its bits, and the others echo them. */
  private explainSelector(out: Sink, type: QmxType, count: number): void {
    if (!out.trace) return;
    const row = this.selector >>> 4;
    const units = MAX_UNITS - (this.selector & 0xf);
    const shared = {
      role: 'selector',
      lane: 'selector',
      governs: { first: out.index, count },
      echo: this.unitsLeft < units,
    } as const;
    out.trace.field(wordField(this.selectorSpan, 4, 4), {
      ...shared,
      name: 'type',
      label: type.label,
      meaning: `each unit holds ${type.meaning}`,
      tag: row,
      choice: { table: QMX_TABLE, row },
    });
    out.trace.field(wordField(this.selectorSpan, 0, 4), {
      ...shared,
      name: 'units',
      label: `×${units}`,
      meaning: `16 − ${MAX_UNITS - units} = ${plural(units, 'unit')} of that type; this is unit ${units - this.unitsLeft}`,
    });
  }

  private finish(out: Sink): void {
    this.done = true;
    if (this.unitsLeft > 0) {
      const message = 'The last selector names more units than the count needs.';
      const found = `${plural(this.unitsLeft, 'unit')} more`;
      out.report({ kind: 'count', message, expected: 'no more units', found, span: this.selectorSpan });
    }
    if (this.room === 0) return;
    const span = this.reader.span(this.reader.position, this.room);
    const message = 'The list ends before its payload meets its selectors.';
    out.report({
      kind: 'trailing',
      message,
      expected: 'nothing between them',
      found: formatBitCount(this.room),
      span,
    });
    out.trace?.unit('Not decoded', { shape: 'block' });
    out.trace?.field(span, { role: 'unread', name: 'trailing', label: 'trailing', meaning: message });
  }
}

/** `input.count` values in QMX, from any byte. The reader must end at the last byte, the first selector. */
export function openQmx(input: CursorInput): Cursor {
  return new QmxCursor(input);
}

export const qmx = defineCodec({
  id: 'qmx',
  title: 'QMX',
  family: 'word',
  summary:
    'Values of one width in 128-bit vectors, with run-length selectors at the end, as in PISA and 2i_bench.',
  traits: { isSelfChecking: true },
  options: {},
  domain: () => ({ min: 0, max: MAX_UINT32, order: 'any' }),
  countSource: () => 'approximate',
  packing: () => LSB_FIRST,
  encode: (values, out) => writeQmx(out, values.numbers()),
  open: openQmx,
});
