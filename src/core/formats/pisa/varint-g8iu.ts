import { trailingZeros } from '../../bits/popcount';
import type { Span } from '../../bits/span';
import type { Decoder } from '../../decode/decoder';
import type { Damage } from '../../decode/diagnostic';
import type { Note } from '../../decode/explainer';
import type { Reader } from '../../decode/reader';
import { formatBinary, plural } from '../../wording';
import { GROUP_BYTES, MAX_VALUE_BYTES, bulkVarintG8iu } from './varint-g8iu-bulk';

/**
 *     descriptor  111 0 011 0     from its lowest bit, a 0 ends a value: here of 1, 3 and 1 bytes
 *     [ 8 data bytes ]            those after the last value are unused
 */
export const VARINT_G8IU: Decoder = {
  unit(r) {
    r.need((1 + GROUP_BYTES) * 8, 'a group');
    r.explain?.unit('Group', { shape: 'word' });
    const bits = r.raw.word(1);
    r.position -= 8;
    const descriptor = r.word(8, 'little');
    let used = 0;
    for (let ends = ~bits & 0xff; ends !== 0 || used === 0; ends &= ends - 1) {
      const bytes = trailingZeros(ends) + 1 - used;
      if (bytes > MAX_VALUE_BYTES || r.left === 0) throw badDescriptor(r, bits, descriptor.span);
      descriptor.take('lsb', bytes, 'length', () => ({
        role: 'selector',
        label: String(bytes),
        meaning: `a value of ${plural(bytes, 'byte')}: the zero marks its last one`,
        tag: bytes,
      }));
      r.emit(r.uint(bytes * 8, 'little', 'bytes'));
      used += bytes;
    }
    // The encoder leaves whatever was in its buffer there, so bytes that are not zero are no fault.
    const unused = GROUP_BYTES - used;
    const note = (): Note => ({
      role: 'padding',
      label: '',
      meaning: `${plural(unused, 'byte')} that no value uses`,
    });
    descriptor.take('lsb', unused, 'rest of the descriptor', note);
    r.skip(unused * 8, 'unused bytes', note);
  },
  bulk: bulkVarintG8iu,
};

function badDescriptor(r: Reader, descriptor: number, span: Span): Damage {
  const found = formatBinary(descriptor, 8);
  if (r.left === 0) {
    const message = 'The last group of a block holds more values than the block.';
    return r.damage('count', message, { expected: 'ones after the last value', found, span });
  }
  const sides = { expected: `values of 1 to ${MAX_VALUE_BYTES} bytes`, found, span };
  return r.damage('unused-selector', 'A descriptor is one that the code never uses.', sides);
}
