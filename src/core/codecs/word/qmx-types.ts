import type { Table } from '../../decode/trace';
import { formatBinary, plural } from '../../wording';
import type { BlockShape } from '../block/packed-block';

/** What the high nibble of a selector says of its units. */
export interface QmxType {
  readonly values: number;
  readonly bytes: number;
  /** With one lane it is a plain little-endian array, which stops after the last value of a list. */
  readonly shape: BlockShape;
  /** The bits of a lane that no field covers, in its word of the first vector and of the second. */
  readonly spareMasks: readonly [number, number];
  readonly label: string;
  readonly meaning: string;
}

/** The low nibble q of a selector stands for 16 − q units. */
export const MAX_UNITS = 16;

function typeOf(width: number, values: number, bytes: number, starts?: readonly number[]): QmxType {
  const lanes = width % 8 === 0 ? 1 : 4;
  const spareMasks: [number, number] = [-1, -1];
  for (let row = 0; row < values / 4 && lanes === 4; row++) {
    const start = starts?.[row] ?? row * width;
    for (let bit = start; bit < start + width; bit++) spareMasks[bit >>> 5] &= ~(1 << (bit & 31));
  }
  return {
    values,
    bytes,
    shape: lanes === 1 ? { width, lanes } : { width, lanes, starts, align: bytes * 8 },
    spareMasks,
    label: width === 0 ? 'ones' : `${values}×${width}`,
    meaning: width === 0 ? `${values} ones in no bits` : `${values} values of ${plural(width, 'bit')}`,
  };
}

export const QMX_TYPES: readonly QmxType[] = [
  typeOf(0, 256, 0),
  typeOf(1, 128, 16),
  typeOf(2, 64, 16),
  typeOf(3, 40, 16),
  typeOf(4, 32, 16),
  typeOf(5, 24, 16),
  typeOf(6, 20, 16),
  typeOf(7, 36, 32),
  typeOf(8, 16, 16),
  typeOf(9, 28, 32),
  typeOf(10, 12, 16),
  typeOf(12, 20, 32, [0, 12, 24, 40, 52]),
  typeOf(16, 8, 16),
  typeOf(21, 12, 32, [0, 21, 43]),
  typeOf(32, 4, 16),
];

export const QMX_TABLE: Table = {
  title: 'QMX types',
  columns: ['type', 'values × bits', 'bytes'],
  rows: QMX_TYPES.map(({ values, shape, bytes }, type) => [
    formatBinary(type, 4),
    shape.width === 0 ? `${values} ones` : `${values}×${shape.width}`,
    String(bytes),
  ]),
};
