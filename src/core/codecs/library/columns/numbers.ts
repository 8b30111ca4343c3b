// What the column encodings share: numbers of up to 64 bits, of a signed or an unsigned type.
import type { Note } from '../../../decode/explainer';
import type { Reader } from '../../../decode/reader';
import { type Int, wrapSigned, wrapUnsigned, zigzagDecode } from '../../../integers';
import { formatInt } from '../../../wording';
import { MAX_WIDTH, PackedBlock } from '../../block/packed-block';

export interface ColumnType {
  readonly bits: 32 | 64;
  readonly isSigned: boolean;
}

/** These layouts default to `signed=on`, and read the same column as unsigned under `signed=off`. */
export function columnTypeOf(bits: 32 | 64, options: object): ColumnType {
  return { bits, isSigned: !('signed' in options && options.signed === 'off') };
}

export function wrapInto({ bits, isSigned }: ColumnType, value: Int): Int {
  return isSigned ? wrapSigned(value, bits) : wrapUnsigned(value, bits);
}

/** Up to 256 packed numbers of up to 64 bits, which belong to the next values. Valid until the next call. */
export function readSlots(
  r: Reader,
  width: number,
  count: number,
  noteOf?: (slot: number) => Note,
): ArrayLike<Int> {
  if (width <= MAX_WIDTH)
    return new PackedBlock(r, { width, lanes: 1, order: r.order }, count).read(undefined, noteOf);
  r.need(width * count, 'a block');
  return Array.from({ length: count }, (_, slot) =>
    r.bits64(width, 'slot', () => ({ name: `slot ${slot}`, ...noteOf?.(slot), owner: slot })),
  );
}

/** A zigzagged varint. `remark` follows the number in its meaning. */
export function readSignedVarint(r: Reader, name: string, note: Note, remark = ''): Int {
  const stored = r.varint(name, (stored) => {
    const number = formatInt(zigzagDecode(stored));
    const label = note.role === 'header' ? `${name} ${number}` : number;
    return { label, meaning: `zigzag ${formatInt(stored)} → ${number}${remark}`, ...note };
  });
  return zigzagDecode(stored);
}
