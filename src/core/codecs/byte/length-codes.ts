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

export const GROUP_LENGTHS = choice(
  ['1234', '0124'],
  'The bytes that the four codes stand for; 0124 is streamvbyte_encode_0124, in which a zero takes none, so the count is needed.',
);

/** Only Stream VByte has a choice of `lengths`. */
export type GroupDialect = ValuesOf<typeof GROUP_OPTIONS> & {
  readonly lengths?: typeof GROUP_LENGTHS.default;
};

/** The dialect of FastPFor, PISA and the StreamVByte library, and the default. */
export const USUAL_GROUPS: GroupDialect = { order: 'lsb', endian: 'little' };

function tableOf(lengths: string): Table {
  const rows = [...lengths].map((bytes, code) => [formatBinary(code, 2), bytes]);
  return { title: 'Length codes', columns: ['code', 'bytes'], rows };
}

const CODES = { '1234': tableOf('1234'), '0124': tableOf('0124') };

export function bytesOfCode(code: number, { lengths }: GroupDialect): number {
  return lengths === '0124' ? (1 << code) >> 1 : code + 1;
}

export function codeShift(place: number, order: BitOrder): number {
  return order === 'lsb' ? 2 * place : 6 - 2 * place;
}

/** The number of bytes of the value at `place` in a group. */
export function lengthAt(control: number, place: number, order: BitOrder): number {
  return ((control >>> codeShift(place, order)) & 3) + 1;
}

/** The number of data bytes of a full group. */
export function groupLength(control: number, dialect = USUAL_GROUPS): number {
  let bytes = 0;
  for (let shift = 0; shift < 8; shift += 2) bytes += bytesOfCode((control >>> shift) & 3, dialect);
  return bytes;
}

function codeFor(value: number, { lengths }: GroupDialect): number {
  const bytes = 4 - (Math.clz32(value) >>> 3);
  return lengths === '0124' ? Math.min(3, bytes) : Math.max(0, bytes - 1);
}

export function writeControl(
  out: BitWriter,
  numbers: Float64Array,
  first: number,
  dialect: GroupDialect,
): void {
  let control = 0;
  for (let place = 0; place < GROUP_VALUES && first + place < numbers.length; place++) {
    control |= codeFor(numbers[first + place], dialect) << codeShift(place, dialect.order);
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
    out.word(numbers[index], bytesOfCode(codeFor(numbers[index], dialect), dialect), dialect.endian);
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
      label: String(bytesOfCode(code, dialect)),
      meaning:
        dialect.lengths === '0124'
          ? `code ${code} gives the value ${plural(bytesOfCode(code, dialect), 'byte')}`
          : `the value takes ${plural(code + 1, 'byte')}`,
      tag: code,
      choice: { table: CODES[dialect.lengths ?? '1234'], row: code },
      owner: place,
    }));
    lengths.push(bytesOfCode(code, dialect));
  }
  control.padding(order, control.remaining, 'unused codes');
  for (const bytes of lengths) {
    if (r.remaining < bytes * 8) r.need(bytes * 8, `value ${formatInt(r.listIndex)}`);
    r.emit(r.uint(bytes * 8, endian, 'data', () => ({ name: plural(bytes, 'data byte'), lane })));
  }
}
