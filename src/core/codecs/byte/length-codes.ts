import { type BitOrder, type Span, wordField } from '../../bits/span';
import type { BitWriter } from '../../bits/writer';
import type { CursorInput } from '../../decode/cursor';
import { notePadding } from '../../decode/padding';
import type { Sink } from '../../decode/sink';
import type { Table } from '../../decode/trace';
import { formatBinary, formatInt, plural } from '../../wording';
import { ENDIAN, type ValuesOf, choice } from '../options';
import { TunedCursor } from '../shared/tuned-cursor';

/** A control byte holds the 2-bit length codes of this many values. */
export const GROUP_VALUES = 4;
/** The loop loads four bytes for every value, so it needs all that a group can have. */
export const MAX_GROUP_BYTES = 16;

export const GROUP_OPTIONS = {
  order: choice<BitOrder>(
    ['lsb', 'msb'],
    'The end of a control byte that holds the code of the first value.',
  ),
  endian: { ...ENDIAN, summary: 'Byte order of a value.' },
};
export type GroupDialect = ValuesOf<typeof GROUP_OPTIONS>;

/** The dialect of FastPFor, PISA and the StreamVByte library, and the default. */
export const USUAL_GROUPS: GroupDialect = { order: 'lsb', endian: 'little' };

const CODES: Table = {
  title: 'Length codes',
  columns: ['code', 'bytes'],
  rows: [0, 1, 2, 3].map((code) => [formatBinary(code, 2), String(code + 1)]),
};

function codeShift(place: number, order: BitOrder): number {
  return order === 'lsb' ? 2 * place : 6 - 2 * place;
}

/** The number of bytes of the value at `place` in a group. */
export function lengthAt(control: number, place: number, order: BitOrder): number {
  return ((control >>> codeShift(place, order)) & 3) + 1;
}

/** The number of data bytes of a full group. */
export function groupLength(control: number): number {
  return (control & 3) + ((control >>> 2) & 3) + ((control >>> 4) & 3) + (control >>> 6) + GROUP_VALUES;
}

function bytesFor(value: number): number {
  return 4 - (Math.clz32(value | 1) >>> 3);
}

export function writeControl(
  out: BitWriter,
  numbers: Float64Array,
  first: number,
  dialect: GroupDialect,
): void {
  let control = 0;
  for (let place = 0; place < GROUP_VALUES && first + place < numbers.length; place++) {
    control |= (bytesFor(numbers[first + place]) - 1) << codeShift(place, dialect.order);
  }
  out.word(control, 1);
}

export function writeGroupData(
  out: BitWriter,
  numbers: Float64Array,
  first: number,
  dialect: GroupDialect,
): void {
  const end = Math.min(first + GROUP_VALUES, numbers.length);
  for (let index = first; index < end; index++)
    out.word(numbers[index], bytesFor(numbers[index]), dialect.endian);
}

export interface Control {
  readonly byte: number;
  readonly span: Span;
  /** The lane of a control byte that lies apart from its data. */
  readonly lane?: string;
}

/** A cursor that steps by groups of four values, whose lengths a control byte gives. */
export abstract class GroupCursor extends TunedCursor {
  constructor(
    input: CursorInput,
    protected readonly dialect: GroupDialect,
  ) {
    super(input);
  }

  protected startGroup(out: Sink): void {
    out.trace?.unit(`Group ${formatInt(this.index / GROUP_VALUES)}`, { shape: 'word' });
  }

  /** Explains a control byte, then reads `count` values at the reader. */
  protected readGroup(out: Sink, control: Control, count: number): void {
    const { reader } = this;
    const { order, endian } = this.dialect;
    this.explainControl(out, control, count);
    for (let place = 0; place < count; place++) {
      const bytes = lengthAt(control.byte, place, order);
      if (reader.remaining < bytes * 8) reader.require(bytes * 8, `value ${formatInt(out.index)}`);
      const value = reader.word(bytes, endian);
      out.trace?.field(reader.last, {
        role: 'payload',
        name: plural(bytes, 'data byte'),
        meaning: formatInt(value),
        value: out.index,
        lane: control.lane && 'data',
      });
      this.emit(out, value);
    }
  }

  /** Unpacks the full group whose data starts at byte `offset`, and returns where that data ends. */
  protected unpackGroup(
    view: DataView,
    offset: number,
    control: number,
    data: Float64Array,
    at: number,
  ): number {
    const { order, endian } = this.dialect;
    let from = offset;
    for (let place = 0; place < GROUP_VALUES; place++) {
      const bytes = lengthAt(control, place, order);
      const excess = 32 - 8 * bytes;
      const topAligned = endian === 'little' ? view.getInt32(from, true) << excess : view.getInt32(from);
      data[at + place] = topAligned >>> excess;
      from += bytes;
    }
    return from;
  }

  private explainControl(out: Sink, { byte, span, lane }: Control, count: number): void {
    const { order } = this.dialect;
    for (let place = 0; place < count && out.trace; place++) {
      const bytes = lengthAt(byte, place, order);
      out.trace.field(wordField(span, codeShift(place, order), 2), {
        role: 'selector',
        name: `length code ${place}`,
        label: String(bytes),
        meaning: `the value takes ${plural(bytes, 'byte')}`,
        tag: bytes - 1,
        choice: { table: CODES, row: bytes - 1 },
        value: out.index + place,
        lane,
      });
    }
    if (count === GROUP_VALUES) return;
    const unusedBits = 2 * (GROUP_VALUES - count);
    const shift = order === 'lsb' ? 2 * count : 0;
    const isZero = ((byte >>> shift) & ((1 << unusedBits) - 1)) === 0;
    notePadding(out, wordField(span, shift, unusedBits), isZero, { name: 'unused codes', lane });
  }
}
