import { bitLength, lowBits, shiftRight } from '../../integers';
import { defineCodec } from '../codec';
import { HIGH_FIRST, joinShifted, readGroups, reportOverlong, vbyte, writeVByte } from './vbyte';
import { bulkVByte } from './vbyte-bulk';

const FLAGGED_BYTES = 8;
const FLAGGED_BITS = 7 * FLAGGED_BYTES;

/**
 * The varint of SQLite's file format: high-first VByte, whose ninth byte needs no flag.
 *
 *     300     1 0000010   0 0101100
 *     2^56    1 0000000   1 1000000   six of 1 0000000   00000000
 */
export const sqliteVarint = defineCodec({
  id: 'sqlite-varint',
  title: 'SQLite varint',
  algorithm: vbyte.title,
  family: 'byte',
  summary: 'Seven bits in each byte, highest first, and all eight in a ninth. Row ids take signed=on.',
  traits: { isSpecialised: true },
  countSource: () => 'implied',
  encode(values, out) {
    for (let index = 0; index < values.length; index++) {
      const value = values.get(index);
      if (bitLength(value) <= FLAGGED_BITS) {
        writeVByte(out, value, HIGH_FIRST);
        continue;
      }
      for (let shift = FLAGGED_BITS + 1; shift >= 8; shift -= 7)
        out.write(0x80 | Number(lowBits(shiftRight(value, shift), 7)), 8);
      out.write(lowBits(value, 8), 8);
    }
  },
  unit(r) {
    const start = r.position;
    const groups = readGroups(r, HIGH_FIRST, FLAGGED_BYTES);
    const last = groups.length - 1;
    const extra = last === FLAGGED_BYTES ? 1 : 0;
    const value = joinShifted(r, groups, (at) => (at === last ? 0 : 7 * (last - at) + extra));
    const needed = Math.min(FLAGGED_BYTES + 1, Math.max(1, Math.ceil(bitLength(value) / 7)));
    // SQLite reads a longer form as any other.
    if (groups.length > needed) reportOverlong(r, start, value, { needed, severity: 'warning' });
    r.emit(value);
  },
  bulk: (batch, state) => bulkVByte(batch, state, HIGH_FIRST),
});
