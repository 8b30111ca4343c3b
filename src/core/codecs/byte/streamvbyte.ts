import type { BitReader } from '../../bits/reader';
import type { Cursor, CursorInput, Target } from '../../decode/cursor';
import { Damage } from '../../decode/diagnostic';
import type { Sink } from '../../decode/sink';
import type { QueryLog } from '../../decode/trace';
import { MAX_UINT32 } from '../../integers';
import { formatInt, plural } from '../../wording';
import { defineCodec } from '../codec';
import type { Batch } from '../shared/tuned-cursor';
import {
  GROUP_OPTIONS,
  GROUP_VALUES,
  GroupCursor,
  type GroupDialect,
  MAX_GROUP_BYTES,
  USUAL_GROUPS,
  groupLength,
  lengthAt,
  writeControl,
  writeGroupData,
} from './length-codes';

/**
 * Group varint with all control bytes in front:
 *
 *     00 00 01 00   00 00 00 00  …    00000101   00000011 00111000   00000001  …
 *     └ values 3..0 └ values 7..4     └ value 0  └ value 1           └ value 2
 */
class StreamVByteCursor extends GroupCursor {
  /** At the next control byte. The cursor's own reader is at the next data byte. */
  private readonly controls: BitReader;
  /** Where the control bytes end; undefined before the first step. */
  private dataStart: number | undefined = undefined;

  constructor(input: CursorInput, dialect: GroupDialect) {
    super(input, dialect);
    this.controls = input.reader.fork();
  }

  step(out: Sink): void {
    if (this.dataStart === undefined) this.findData();
    if (this.finishIfExhausted()) return;
    this.startGroup(out);
    const byte = this.controls.word(1);
    this.readGroup(
      out,
      { byte, span: this.controls.last, lane: 'control' },
      Math.min(GROUP_VALUES, this.left),
    );
  }

  protected override fill(batch: Batch): void {
    if (this.dataStart === undefined) return;
    const { view, data } = batch;
    const { bytes: controls } = this.controls.window();
    const groups = Math.min(controls.length, (batch.stop - batch.filled) >>> 2);
    const lastGroup = batch.end - MAX_GROUP_BYTES;
    let at = batch.position >>> 3;
    let group = 0;
    for (; group < groups && at <= lastGroup; group++) {
      at = this.unpackGroup(view, at, controls[group], data, batch.filled + group * GROUP_VALUES);
    }
    this.controls.position += group * 8;
    batch.position = at * 8;
    batch.filled += group * GROUP_VALUES;
  }

  override seek(target: Target, log?: QueryLog): void {
    if (this.dataStart === undefined || target.kind !== 'index') return;
    const { reader, controls } = this;
    const from = controls.position;
    const dataFrom = reader.position;
    const last = Math.min(target.index, this.index + this.left) - GROUP_VALUES;
    for (; this.index <= last && reader.remaining >= MAX_GROUP_BYTES * 8; this.index += GROUP_VALUES) {
      reader.position += groupLength(controls.read(8)) * 8;
    }
    if (controls.position === from) return;
    const summed = plural((controls.position - from) / 8, 'control byte');
    const skipped = plural((reader.position - dataFrom) / 8, 'data byte');
    log?.step(`Add up the lengths in ${summed}: skip ${skipped} unread, to value ${formatInt(this.index)}.`, [
      controls.span(from),
    ]);
  }

  override get progress(): number {
    return this.dataStart === undefined
      ? this.reader.position
      : this.controls.position + this.reader.position - this.dataStart;
  }

  private findData(): void {
    this.count ??= this.recoverCount();
    const controlBits = Math.ceil(this.count / GROUP_VALUES) * 8;
    this.reader.require(controlBits, 'the control bytes');
    this.dataStart = this.reader.position += controlBits;
  }

  /** The size that a count implies grows with it, so at most one count fills the data. */
  private recoverCount(): number {
    const controls = this.controls.fork();
    const available = Math.floor(controls.remaining / 8);
    const least = available - (this.slack >>> 3);
    let count = 0;
    let size = 0;
    while (size < least) {
      const control = controls.read(8);
      size++;
      if (size + MAX_GROUP_BYTES <= least) {
        size += groupLength(control);
        count += GROUP_VALUES;
        continue;
      }
      for (let place = 0; place < GROUP_VALUES && (place === 0 || size < least); place++, count++) {
        size += lengthAt(control, place, this.dialect.order);
      }
    }
    if (size <= available) return count;
    throw new Damage({
      kind: 'count',
      message:
        'No number of values makes the control bytes and their data end where the data does. Give the count.',
      expected: `${plural(size, 'byte')} for ${plural(count, 'value')}`,
      found: plural(available, 'byte'),
      span: controls.span(this.controls.position),
    });
  }
}

/** `input.count` values as the StreamVByte library and PISA write them, from any byte. */
export function openStreamVByte(input: CursorInput): Cursor {
  return new StreamVByteCursor(input, USUAL_GROUPS);
}

export const streamvbyte = defineCodec({
  id: 'streamvbyte',
  title: 'Stream VByte',
  family: 'byte',
  summary: 'The 2-bit lengths of all values, then their bytes. The defaults are the StreamVByte library’s.',
  traits: { hasSeparateArrays: true },
  options: GROUP_OPTIONS,
  domain: () => ({ min: 0, max: MAX_UINT32, order: 'any' }),
  countSource: () => 'implied',
  encode(values, out, dialect) {
    const numbers = values.numbers();
    for (const write of [writeControl, writeGroupData]) {
      for (let first = 0; first < numbers.length; first += GROUP_VALUES) write(out, numbers, first, dialect);
    }
  },
  open: (input, dialect) => new StreamVByteCursor(input, dialect),
});
