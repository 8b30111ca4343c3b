import { addressOf } from '../../bits/span';
import type { BitWriter } from '../../bits/writer';
import type { Severity } from '../../decode/diagnostic';
import type { Note } from '../../decode/explainer';
import type { Reader } from '../../decode/reader';
import { type Int, add, bitLength, bitsAt, lowBits, maxOfWidth, powerOfTwo, shiftLeft } from '../../integers';
import { formatInt, plural } from '../../wording';
import { defineCodec } from '../codec';
import { type ValuesOf, choice } from '../options';
import { bulkVByte } from './vbyte-bulk';

/**
 * Variable byte, as in Puglisi's lecture "Integer Codes II". A value is cut into groups of seven bits, and
 * each group goes into a byte under a flag.
 *
 *     824 = 110 0111000    1 0111000   0 0000110
 *                          │ └ low 7   │ └ next 7
 *                          └ goes on   └ ends
 */
export const VBYTE_OPTIONS = {
  groups: choice(['low-first', 'high-first'], 'Which end of a value is written first.'),
  stop: choice([0, 1], 'The top bit of the last unit of a value; the other units carry its opposite.'),
  width: choice([64, 32], 'The widest value, in bits. Anything wider is an overflow.'),
};

/** `t` is the size of a unit, which only `nibble` changes from a byte's 8 bits. */
export type VByteDialect = ValuesOf<typeof VBYTE_OPTIONS> & { readonly t?: number };

export const LEB128: VByteDialect = { groups: 'low-first', stop: 0, width: 64 };
export const HIGH_FIRST: VByteDialect = { ...LEB128, groups: 'high-first' };

/** No 64-bit value needs this many bits of groups. */
const MAX_GROUPED_BITS = 70;

function groupsNeeded(value: Int, t: number): number {
  return Math.max(1, Math.ceil(bitLength(value) / (t - 1)));
}

export function writeVByte(out: BitWriter, value: Int, { t = 8, groups, stop }: VByteDialect): void {
  const count = groupsNeeded(value, t);
  for (let written = 0; written < count; written++) {
    const place = groups === 'low-first' ? written : count - 1 - written;
    const flag = written === count - 1 ? stop : 1 - stop;
    out.write(flag * powerOfTwo(t - 1) + bitsAt(value, place * (t - 1), t - 1), t);
  }
}

export function readVByte(r: Reader, dialect: VByteDialect): Int {
  const { t = 8, width } = dialect;
  const start = r.position;
  const groups = readGroups(r, dialect);
  const value = joinGroups(r, groups, dialect);
  const needed = groupsNeeded(value, t);
  if (bitLength(value) > width) reportOverflow(r, start, value, bitLength(value), width);
  else if (groups.length > needed) reportOverlong(r, start, value, { needed, t });
  return lowBits(value, width);
}

/** The groups of one value. A unit after `maxFlagged` others has no flag, and is a group as a whole. */
export function readGroups(r: Reader, dialect: VByteDialect, maxFlagged = Infinity): number[] {
  const { t = 8, stop } = dialect;
  const start = r.position;
  const groups: number[] = [];
  const readFlag = (place: number): number => r.bits(1, 'flag', (flag) => flagNote(flag === stop, place, t));
  r.explain?.codeword();
  if (r.remaining < t) r.need(t, `value ${formatInt(r.listIndex)}`);
  for (let place = 0; ; place++) {
    const hasFlag = place < maxFlagged;
    // The flag is the top bit of its unit, so a stream that is read from the bottom meets it last.
    const flagAhead = hasFlag && r.order === 'msb' ? readFlag(place) : undefined;
    const width = hasFlag ? t - 1 : t;
    groups.push(r.bits(width, 'group', (group) => ({ name: `group ${place}`, label: formatInt(group) })));
    if (!hasFlag || (flagAhead ?? readFlag(place)) === stop) return groups;
    checkCanGoOn(r, start, groups.length, dialect);
  }
}

export function joinGroups(r: Reader, groups: number[], { t = 8, groups: order }: VByteDialect): Int {
  return joinShifted(r, groups, (at) => (order === 'low-first' ? at : groups.length - 1 - at) * (t - 1));
}

export function joinShifted(r: Reader, groups: number[], shiftOf: (at: number) => number): Int {
  const value = groups.reduce<Int>((sum, group, at) => add(sum, shiftLeft(group, shiftOf(at))), 0);
  if (r.explain && groups.length > 1) {
    const terms = groups.map(
      (group, at) => formatInt(group) + (shiftOf(at) > 0 ? ` × 2^${shiftOf(at)}` : ''),
    );
    r.explain.derive('joined', `${terms.join(' + ')} = ${formatInt(value)}`);
  }
  return value;
}

function nounOf(t: number): string {
  return t === 8 ? 'byte' : 'unit';
}

export function flagNote(isLast: boolean, place: number, t: number): Note {
  const [label, meaning] = isLast ? ['■', 'the value ends here'] : ['→', `another ${nounOf(t)} follows`];
  return { role: 'continuation', name: `${nounOf(t)} ${place}`, label, meaning, tag: isLast ? 0 : 1 };
}

/** Throws unless the value that began at `start` can have another unit. */
function checkCanGoOn(r: Reader, start: number, units: number, { t = 8, width }: VByteDialect): void {
  if (r.remaining < t) {
    const byte = formatInt(addressOf(r.span(r.position - t)).byte);
    const message = `${t === 8 ? 'Byte' : 'The unit in byte'} ${byte} says that the value goes on, but the data ends there.`;
    const sides = { expected: `another ${nounOf(t)}`, found: 'the end of the data', span: r.span(start) };
    throw r.damage('dangling-continuation', message, sides);
  }
  if (units * (t - 1) < MAX_GROUPED_BITS) return;
  const message = `A value runs on past any ${width}-bit number. The stop bit may be the other way round.`;
  const expected = `at most ${plural(Math.ceil(width / (t - 1)), nounOf(t))}`;
  throw r.damage('overflow', message, { expected, found: `more than ${units}`, span: r.span(start) });
}

/** Reports that the value that began at `start` has `bits` bits, which is more than `width`. */
export function reportOverflow(r: Reader, start: number, value: Int, bits: number, width: number): void {
  const sides = { expected: `at most ${width} bits`, found: `${bits} bits`, span: r.span(start) };
  r.report('overflow', `The value ${formatInt(value)} overflows the declared width.`, sides);
}

/** Reports that the value that began at `start` takes more units than are `needed`. */
export function reportOverlong(
  r: Reader,
  start: number,
  value: Int,
  { needed, t = 8, severity }: { needed: number; t?: number; severity?: Severity },
): void {
  const [expected, found] = [needed, (r.position - start) / t].map((units) => plural(units, nounOf(t)));
  const message = `The value ${formatInt(value)} is written with a needless zero group.`;
  r.report('overlong', message, { expected, found, span: r.span(start), severity });
}

export const vbyte = defineCodec({
  id: 'vbyte',
  title: 'Variable byte',
  family: 'byte',
  summary: 'Seven bits of a value in each byte, under a bit that says whether more follow.',
  traits: { optionKinds: { width: 'encoder-only' } },
  options: VBYTE_OPTIONS,
  domain: ({ width }) => ({ min: 0, max: maxOfWidth(width), order: 'any' }),
  countSource: () => 'implied',
  encode(values, out, dialect) {
    for (let index = 0; index < values.length; index++) writeVByte(out, values.get(index), dialect);
  },
  unit: (r, _state, dialect) => r.emit(readVByte(r, dialect)),
  bulk: bulkVByte,
  bulkTakesSwapped: true,
});
