// A file's header is read by one function, silently when the file is opened and again for `headerStream`.
import { BitReader } from '../bits/reader';
import type { ByteSource } from '../bits/source';
import type { Packing } from '../bits/span';
import { BoundedCursor } from '../decode/bounded-cursor';
import { openDecoder } from '../decode/decoder-cursor';
import type { Reader } from '../decode/reader';
import type { Stream } from '../decode/stream';
import type { Role, UnitStyle } from '../decode/trace';
import { formatHex, formatInt } from '../wording';

/** A file's header is drawn as a table. With `entry`, the fields that follow make one row of it together. */
export function startHeaderRow(r: Reader, entry?: UnitStyle['entry']): void {
  r.explain?.unit('File header', { shape: 'table', entry });
}

/** A field's name, or that and its `scriptName`. */
export type HeaderName = string | readonly [name: string, scriptName: string];

/** Reads a little-endian number of `width` bits, as a row of the header. */
export function headerNumber(
  r: Reader,
  width: number,
  names: HeaderName,
  meaning: (value: number) => string,
  role?: Role,
): number {
  const [name, scriptName] = typeof names === 'string' ? [names] : names;
  startHeaderRow(r);
  return r.uint(width, 'little', name, (value) => ({
    role,
    scriptName,
    label: `${name} ${role === 'checksum' ? formatHex(value, width / 4) : formatInt(value)}`,
    meaning: meaning(value),
  }));
}

/** Passes bits that are explained as a whole, as a row of the header. */
export function headerBits(r: Reader, length: number, name: string, meaning: string, role?: Role): void {
  r.need(length, `the ${name}`);
  startHeaderRow(r);
  r.skip(length, name, { role, label: name, meaning });
}

/** The first `bytes` bytes of a file as a stream without values, whose fields are those that `read` reads. */
export function headerStream(
  source: ByteSource,
  bytes: number,
  read: (r: Reader) => unknown,
  packing?: Packing,
): Stream {
  const end = Math.min(bytes, source.length) * 8;
  const open = (): BoundedCursor => {
    const input = { reader: new BitReader(source, 0, end, packing), count: 0 };
    return new BoundedCursor(openDecoder({ header: read, joinsSteps: true }, input, undefined));
  };
  return { source, layout: 'file header', count: 0, start: 0, end, bitLength: end, open };
}
