import type { BitOrder } from '../../bits/span';
import type { BitWriter } from '../../bits/writer';
import type { Reader } from '../../decode/reader';
import type { Table } from '../../decode/trace';
import type { Word } from '../../decode/word';
import { formatBinary, formatInt, plural } from '../../wording';
import { ENDIAN, type ValuesOf, choice } from '../options';

/** A control byte holds the 2-bit length codes of this many values. */
export const GROUP_VALUES = 4;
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

export function nameGroup(r: Reader): void {
  r.explain?.unit(`Group ${formatInt(r.index / GROUP_VALUES)}`, { shape: 'word' });
}

/** Takes `count` lengths from a control byte, then reads and emits those values. */
export function readGroup(
  r: Reader,
  control: Word,
  count: number,
  dialect: GroupDialect,
  lane?: string,
): void {
  const { order, endian } = dialect;
  const lengths: number[] = [];
  for (let place = 0; place < count; place++) {
    const code = control.take(order, 2, 'length code', (code) => ({
      role: 'selector',
      name: `length code ${place}`,
      label: String(code + 1),
      meaning: `the value takes ${plural(code + 1, 'byte')}`,
      tag: code,
      choice: { table: CODES, row: code },
      owner: place,
    }));
    lengths.push(code + 1);
  }
  control.padding(order, control.remaining, 'unused codes');
  for (const bytes of lengths) {
    if (r.remaining < bytes * 8) r.need(bytes * 8, `value ${formatInt(r.listIndex)}`);
    r.emit(r.uint(bytes * 8, endian, 'data', () => ({ name: plural(bytes, 'data byte'), lane })));
  }
}
