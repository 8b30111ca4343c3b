import { byteSpan, wordField } from '../../bits/span';
import type { Reader } from '../../decode/reader';
import { formatBitCount } from '../../wording';
import { blockBits } from '../block/packed-block';
import { MAX_UNITS, QMX_TYPES, type QmxType } from './qmx-types';

/** How far the selectors have been read, backward from the end of the data. */
export interface Selectors {
  /** The bit after the first selector, which is the last byte. */
  readonly end: number;
  /** The first bit of the latest selector. The payload must end at or before it. */
  start: number;
  latest: number;
  unitsLeft: number;
  unitsPassed: number;
}

export function selectorsEndingAt(end: number): Selectors {
  return { end, start: end, latest: 0, unitsLeft: 0, unitsPassed: 0 };
}

export function useSelector(selectors: Selectors, selector: number): void {
  selectors.start -= 8;
  selectors.latest = selector;
  selectors.unitsLeft = MAX_UNITS - (selector & 0xf);
}

export function passUnit(selectors: Selectors): void {
  selectors.unitsLeft--;
  selectors.unitsPassed++;
}

/** Throws unless this many bits lie between the payload and the selectors. */
export function needRoom(r: Reader, selectors: Selectors, bits: number, what: string): void {
  const room = selectors.start - r.position;
  if (bits <= room) return;
  const sides = {
    expected: formatBitCount(bits),
    found: formatBitCount(room),
    span: r.span(r.position, room),
  };
  throw r.damage('truncated', `The payload and the selectors meet with no room for ${what}.`, sides);
}

/** The type of the next unit, from a further selector if the latest has no units left. */
export function nextType(r: Reader, selectors: Selectors): QmxType {
  if (selectors.unitsLeft === 0) {
    needRoom(r, selectors, 8, 'a selector');
    useSelector(selectors, r.raw.fork(selectors.start - 8).read(8));
  }
  const type = QMX_TYPES.at(selectors.latest >>> 4);
  if (type) return type;
  const message = 'A selector has a type that QMX never uses. The data may not end where the list does.';
  const span = wordField(byteSpan(selectors.start / 8, 1), 4, 4);
  throw r.damage('unused-selector', message, {
    expected: `0 to ${QMX_TYPES.length - 1}`,
    found: selectors.latest >>> 4,
    span,
  });
}

/** A zero byte at the end is padding or a selector of 4,096 ones. Only one reading fits the count. */
export function findEnd(r: Reader): number {
  const dataEnd = r.position + r.remaining - (r.remaining % 8);
  const earliest = Math.max(r.position, dataEnd - r.maxPadding);
  let unpadded = dataEnd;
  while (unpadded - 8 >= earliest && r.raw.fork(unpadded - 8).read(8) === 0) unpadded -= 8;
  if (unpadded === dataEnd || r.count === undefined) return unpadded;
  for (let end = unpadded; end <= dataEnd; end += 8) if (fitsCount(r, selectorsEndingAt(end))) return end;
  return unpadded;
}

/** Whether the payload meets the selectors just as the values and the units run out. */
function fitsCount(r: Reader, selectors: Selectors): boolean {
  let { left, position } = r;
  while (left > 0 && selectors.start - position >= (selectors.unitsLeft === 0 ? 8 : 0)) {
    if (selectors.unitsLeft === 0) useSelector(selectors, r.raw.fork(selectors.start - 8).read(8));
    const type = QMX_TYPES.at(selectors.latest >>> 4);
    if (!type) return false;
    const count = Math.min(type.values, left);
    left -= count;
    position += blockBits(type.shape, count);
    passUnit(selectors);
  }
  return left === 0 && selectors.unitsLeft === 0 && position === selectors.start;
}
