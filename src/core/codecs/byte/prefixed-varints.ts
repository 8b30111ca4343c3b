// Varints whose first byte gives their length.
import type { BitWriter } from '../../bits/writer';
import type { Describe } from '../../decode/explainer';
import type { Reader } from '../../decode/reader';
import type { Table } from '../../decode/trace';
import { type Int, bitLength, maxOfWidth } from '../../integers';
import { formatBinary, formatInt, plural } from '../../wording';
import { defineCodec } from '../codec';
import { bulkCompactSize, bulkQuicVarint } from './varint-bulk';

const ALGORITHM = 'Length-prefixed varint';

function quicBits(code: number): number {
  return (8 << code) - 2;
}

function quicCodeOf(value: Int): number {
  const length = bitLength(value);
  let code = 0;
  while (length > quicBits(code)) code++;
  return code;
}

const QUIC_CODES: Table = {
  title: 'Length codes',
  columns: ['code', 'bytes', 'bits of the value'],
  rows: [0, 1, 2, 3].map((code) => [formatBinary(code, 2), String(1 << code), String(quicBits(code))]),
};

/**
 * The variable-length integer of QUIC (RFC 9000, section 16).
 *
 *     15,293    01 111011 10111101
 *               └ 2^1 bytes in all
 */
export const quicVarint = defineCodec({
  id: 'quic-varint',
  title: 'QUIC varint',
  algorithm: ALGORITHM,
  family: 'byte',
  summary:
    'Two bits that give a length of 1, 2, 4 or 8 bytes, then the value. A longer form than needed is legal.',
  traits: { isSpecialised: true, acceptsAnyBytes: () => true },
  domain: () => ({ min: 0, max: maxOfWidth(quicBits(3)), order: 'any' }),
  countSource: () => 'implied',
  encode(values, out) {
    for (let index = 0; index < values.length; index++) {
      const code = quicCodeOf(values.get(index));
      out.write(code, 2);
      out.write(values.get(index), quicBits(code));
    }
  },
  unit(r) {
    r.explain?.codeword();
    r.need(8, 'a value');
    const code = r.bits(2, 'length code', (code) => ({
      role: 'selector',
      label: String(1 << code),
      meaning: `${plural(1 << code, 'byte')} in all, so ${quicBits(code)} bits follow`,
      tag: code,
      choice: { table: QUIC_CODES, row: code },
    }));
    r.need(quicBits(code), 'a value');
    const value = r.bits64(quicBits(code), 'value', (value) =>
      quicCodeOf(value) < code
        ? { meaning: `${formatInt(value)}, in a longer form than needed, which is legal` }
        : {},
    );
    r.emit(value);
  },
  bulk: bulkQuicVarint,
});

/** This first byte, and the two above it, announce a word of 2, 4 and 8 bytes. */
const FIRST_MARKER = 0xfd;

function wordBytesOf(value: Int): number {
  if (value < FIRST_MARKER) return 0;
  return value < 2 ** 16 ? 2 : value < 2 ** 32 ? 4 : 8;
}

export function writeCompactSize(out: BitWriter, value: Int): void {
  const bytes = wordBytesOf(value);
  out.word(bytes === 0 ? value : FIRST_MARKER + Math.log2(bytes) - 1, 1);
  if (bytes > 0) out.word(value, bytes);
}

export function readCompactSize(r: Reader, name: string, note?: Describe<Int>): Int {
  const start = r.position;
  r.need(8, `a ${name}`);
  const first = r.raw.fork().read(8);
  if (first < FIRST_MARKER) return r.uint64(8, 'little', name, note);
  const bytes = 2 << (first - FIRST_MARKER);
  const meaning = `the ${name} is in the next ${bytes} bytes, little-endian`;
  r.uint(8, 'little', 'marker', { role: 'selector', label: `u${bytes * 8}`, meaning, tag: bytes });
  const value = r.uint64(bytes * 8, 'little', name, note);
  if (wordBytesOf(value) < bytes) {
    const message = `The ${name} ${formatInt(value)} is not in its shortest form, which Bitcoin requires.`;
    const expected = plural(1 + wordBytesOf(value), 'byte');
    r.report('overlong', message, { expected, found: plural(1 + bytes, 'byte'), span: r.span(start) });
  }
  return value;
}

/**
 * Bitcoin's CompactSize.
 *
 *     252    fc            300    fd 2c 01
 */
export const compactSize = defineCodec({
  id: 'compactsize',
  title: 'Bitcoin CompactSize',
  algorithm: ALGORITHM,
  family: 'byte',
  summary: 'A value below 253 in one byte, and any other in a little-endian word after FD, FE or FF.',
  traits: { isSpecialised: true, acceptsAnyBytes: () => true },
  countSource: () => 'implied',
  encode(values, out) {
    for (let index = 0; index < values.length; index++) writeCompactSize(out, values.get(index));
  },
  unit: (r) => r.emit(readCompactSize(r, 'value')),
  bulk: bulkCompactSize,
});
