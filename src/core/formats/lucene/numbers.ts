import type { BitReader } from '../../bits/reader';
import { readVarint } from '../../bits/varint';
import { flagNote } from '../../codecs/byte/vbyte';
import type { Note } from '../../decode/explainer';
import type { Reader } from '../../decode/reader';
import { formatInt } from '../../wording';

/** Seven groups of seven bits are exact as a float. */
const EXACT_SCALE = 2 ** 49;

/** A LEB128 number: Lucene's VInt and VLong. `raw.last` then covers all its bytes. */
export function readLeb(raw: BitReader): number {
  const first = raw.read(8);
  if (first < 0x80) return first;
  const start = raw.position - 8;
  let value = first - 0x80;
  for (let scale = 0x80; scale < EXACT_SCALE; scale *= 0x80) {
    const byte = raw.read(8);
    value += (byte & 0x7f) * scale;
    if (byte >= 0x80) continue;
    raw.joinReads(start);
    return value;
  }
  raw.position = start;
  return readVarint(raw);
}

/** Lucene often keeps a flag in the lowest bit of a number. This is the number above it. */
export function aboveFlag(code: number): number {
  return Math.floor(code / 2);
}

export function unzigzag(stored: number): number {
  return stored % 2 === 0 ? stored / 2 : -(stored + 1) / 2;
}

/**
 * Explains the LEB128 number that was read at `start`, byte by byte, as bits of the next value.
 * With `flag`, its lowest bit is a field of its own.
 */
export function explainLeb(r: Reader, start: number, name: string, flag?: Note): void {
  const again = r.at(start);
  const terms: string[] = [];
  let value = 0;
  for (let place = 0, shift = 0, goesOn = 1; goesOn === 1; place++) {
    goesOn = again.bits(1, 'flag', (bit) => flagNote(bit === 0, place, 8));
    const width = flag && place === 0 ? 6 : 7;
    const isWhole = place === 0 && goesOn === 0;
    const group = again.bits(width, isWhole ? name : `${name}, group ${place}`, (bits) => ({
      label: formatInt(bits),
    }));
    if (width === 6) again.bits(1, 'flag', flag);
    terms.push(formatInt(group) + (shift > 0 ? ` × 2^${shift}` : ''));
    value += group * 2 ** shift;
    shift += width;
  }
  if (terms.length > 1) r.explain?.derive(name, `${terms.join(' + ')} = ${formatInt(value)}`);
}
