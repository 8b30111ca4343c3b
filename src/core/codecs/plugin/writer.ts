import { writeUnary } from '../../bits/unary';
import { writeVarint } from '../../bits/varint';
import type { BitWriter } from '../../bits/writer';
import { checkEndian, checkPolarity } from '../../decode/arguments';
import { EncodeError } from '../../errors';
import { type Int, powerOfTwo } from '../../integers';
import { plural } from '../../wording';
import type { CodecWriter } from './definition';

/** What a plugin's encoder writes through. Unlike a `BitWriter`, it trusts nothing that it is given. */
export function checkedWriter(out: BitWriter): CodecWriter {
  return {
    bits: (width, value) => out.write(fitted(value, width), width),
    uint(width, endian, value) {
      if (((width | out.length) & 7) !== 0)
        throw new RangeError('uint() writes whole bytes at a byte boundary. Use bits().');
      out.word(fitted(value, width), width / 8, checkEndian(endian));
    },
    varint: (value) => writeVarint(out, fitted(value, 64)),
    unary: (run, length) => writeUnary(out, Number(fitted(length, 53)), checkPolarity(run)),
    align(bits) {
      if (!Number.isInteger(bits) || bits < 1) throw new RangeError(`Bits cannot be aligned to ${bits}.`);
      out.align(bits);
    },
    get position() {
      return out.length;
    },
    refusal: (index, reason) => new EncodeError(index, reason, 'Choose another codec.'),
  };
}

function fitted(value: Int, width: number): Int {
  if (!Number.isInteger(width) || width < 0 || width > 64)
    throw new RangeError(`A field has 0 to 64 bits, not ${width}. The width comes before the value.`);
  const isExact = typeof value === 'bigint' || Number.isSafeInteger(value);
  if (isExact && value >= 0 && value < powerOfTwo(width)) return value;
  // A codec that takes the gaps itself is handed gaps already, unless its domain is sorted.
  const advice =
    value < 0 ? " If the codec takes only sorted lists, give it domain: { order: 'non-decreasing' }." : '';
  throw new RangeError(`${value} does not fit a field of ${plural(width, 'bit')}.${advice}`);
}
