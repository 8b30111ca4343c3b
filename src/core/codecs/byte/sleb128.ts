import { signText } from '../../decode/transform';
import { type Int, bitLength, rangeOf, subtract, wrapSigned, wrapUnsigned, shiftRight } from '../../integers';
import { formatInt, plural } from '../../wording';
import { defineCodec } from '../codec';
import { bulkSleb128 } from './varint-bulk';
import { LEB128, VBYTE_OPTIONS, joinGroups, readGroups, reportOverflow, vbyte } from './vbyte';

function signedLength(value: Int): number {
  return 1 + bitLength(value < 0 ? subtract(-1, value) : value);
}

function bytesNeeded(value: Int): number {
  return Math.ceil(signedLength(value) / 7);
}

/**
 * Signed LEB128 (DWARF 5, section 7.6): LEB128 of a two's complement, whose top bit is the sign.
 *
 *     −65    1 0111111   0 1111111        63 + 127 × 2^7 − 2^14
 *                          └ the sign
 */
export const sleb128 = defineCodec({
  id: 'sleb128',
  title: 'Signed LEB128',
  algorithm: vbyte.title,
  family: 'byte',
  summary:
    'The signed varint of DWARF and WebAssembly: two’s complement in groups of seven bits, not zigzag.',
  traits: { isSpecialised: true, optionKinds: { width: 'encoder-only' } },
  options: { width: VBYTE_OPTIONS.width },
  defaults: { signed: 'on' },
  domain: ({ width }) => ({ ...rangeOf(width, true), order: 'any' }),
  countSource: () => 'implied',
  encode(values, out) {
    for (let index = 0; index < values.length; index++) {
      let rest = values.get(index);
      for (let left = bytesNeeded(rest); left > 0; left--, rest = shiftRight(rest, 7))
        out.write(Number(wrapUnsigned(rest, 7)) | (left > 1 ? 0x80 : 0), 8);
    }
  },
  unit(r, _state, { width }) {
    const start = r.position;
    const groups = readGroups(r, LEB128);
    const joined = joinGroups(r, groups, LEB128);
    const value = wrapSigned(joined, 7 * groups.length);
    if (value < 0) r.explain?.derive('sign bit set', signText(joined, 7 * groups.length, value));
    if (signedLength(value) > width) {
      reportOverflow(r, start, value, signedLength(value), width);
    } else if (groups.length > bytesNeeded(value)) {
      // Linkers pad a number so that they can change it in place.
      r.report(
        'overlong',
        `The value ${formatInt(value)} is written with a group that only repeats its sign.`,
        {
          expected: plural(bytesNeeded(value), 'byte'),
          found: plural(groups.length, 'byte'),
          span: r.span(start),
          severity: 'warning',
        },
      );
    }
    r.emit(wrapSigned(value, width));
  },
  bulk: bulkSleb128,
});
