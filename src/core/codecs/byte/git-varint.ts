import { sumText } from '../../decode/transform';
import { type Int, add, bitLength, lowBits, shiftLeft, shiftRight, subtract } from '../../integers';
import { defineCodec } from '../codec';
import { bulkGitVarint } from './varint-bulk';
import { HIGH_FIRST, joinGroups, readGroups, reportOverflow, vbyte } from './vbyte';

/**
 * The offset of a delta's base in a Git pack (gitformat-pack, "offset encoding"). It is high-first VByte in
 * which each length starts where the shorter ones end, so that no value has two forms.
 *
 *     128    1 0000000   0 0000000        0 + 128
 */
export const gitVarint = defineCodec({
  id: 'git-varint',
  title: 'Git varint',
  algorithm: vbyte.title,
  family: 'byte',
  summary:
    'The offsets of Git’s packs: seven bits in each byte, highest first; each length starts where the shorter one ends.',
  traits: { isSpecialised: true },
  countSource: () => 'implied',
  encode(values, out) {
    const writeFlagged = (high: Int): void => {
      if (high === 0) return;
      const rest = subtract(high, 1);
      writeFlagged(shiftRight(rest, 7));
      out.write(0x80 | Number(lowBits(rest, 7)), 8);
    };
    for (let index = 0; index < values.length; index++) {
      const value = values.get(index);
      writeFlagged(shiftRight(value, 7));
      out.write(lowBits(value, 7), 8);
    }
  },
  unit(r) {
    const start = r.position;
    const groups = readGroups(r, HIGH_FIRST);
    const joined = joinGroups(r, groups, HIGH_FIRST);
    let shorter: Int = 0;
    for (let bytes = 1; bytes < groups.length; bytes++) shorter = add(shorter, shiftLeft(1, 7 * bytes));
    const value = add(joined, shorter);
    if (shorter !== 0)
      r.explain?.derive('plus the count of shorter codewords', sumText(joined, shorter, value));
    if (bitLength(value) > 64) reportOverflow(r, start, value, bitLength(value), 64);
    r.emit(lowBits(value, 64));
  },
  bulk: bulkGitVarint,
});
