// The cause in which a number goes into a slot that is too narrow for it.
import { readBytes } from '../../../bits/source';
import { type Span, addressOf } from '../../../bits/span';
import { InputError } from '../../../errors';
import { IntList } from '../../../int-list';
import { type Int, bitLength, shiftLeft, subtract } from '../../../integers';
import { encodeValues, encodedStream, storedNumbers } from '../../../layout/layout';
import { withoutGaps } from '../../../layout/domain';
import { withOptions } from '../../../layout/spec';
import { formatInt, plural } from '../../../wording';
import type { Work } from '../../../work';
import { type StreamField, fieldsOf } from '../fields';
import { type Encodings, MAX_ENCODED_BYTES, type Mismatch } from '../mismatch';
import type { Sequence } from '../quantity';
import type { Finding } from './finding';

const RARITY = 9;
const SLOTS_PER_YIELD = 2 ** 11;

/** What becomes of the bits that do not fit. They are ORed into the higher bits, as far as the end of a word. */
const SPILLS = [
  { word: 0, text: 'Its top bits are lost.' },
  ...[32, 64, Infinity].map((word) => ({ word, text: 'Its top bits spill into the bits beside it.' })),
];

/** Bytes whose slots hold other numbers than they should. */
interface Slotted {
  readonly bytes: Uint8Array;
  readonly fields: readonly StreamField[];
  /** The number that each value's slot holds now. */
  readonly numbers: Sequence;
}

function putBit(bytes: Uint8Array, span: Span, place: number, isSet: boolean): void {
  const { byte, bit } = addressOf(span, span.order === 'lsb' ? place : span.length - 1 - place);
  bytes[byte] = isSet ? bytes[byte] | (1 << bit) : bytes[byte] & ~(1 << bit);
}

/** How many bits lie above a span in its word. */
function roomAbove({ start, length, order, swap, origin }: Span, word: number): number {
  const size = word === 0 || swap === 1 ? word : swap * 8;
  if (size === 0 || size === Infinity) return order === 'lsb' ? size : Math.min(size, start);
  const place = start - origin * 8;
  return order === 'lsb' ? (size - ((place + length) % size)) % size : place % size;
}

/** The bytes with the right numbers forced into their slots, as an encoder does that never checks. */
function* forced(
  bytes: Uint8Array,
  slots: readonly StreamField[],
  right: Sequence,
  word: number,
): Work<Uint8Array> {
  const result = Uint8Array.from(bytes);
  const spills: [Span, number][] = [];
  for (const [at, { spans, note }] of slots.entries()) {
    let number = BigInt(right.get(note.value ?? 0));
    for (const span of spans) {
      for (let place = 0; place < span.length; place++, number >>= 1n)
        putBit(result, span, place, (number & 1n) === 1n);
    }
    const top = spans[spans.length - 1];
    for (let place = 0; number > 0n && place < roomAbove(top, word); place++, number >>= 1n) {
      if (number & 1n) spills.push([top, top.length + place]);
    }
    if (at % SLOTS_PER_YIELD === SLOTS_PER_YIELD - 1) yield at / slots.length;
  }
  for (const [span, place] of spills) putBit(result, span, place, true);
  return result;
}

function* overflowIn(
  { bytes, fields, numbers }: Slotted,
  right: Sequence,
  found: Uint8Array,
): Work<Finding | undefined> {
  if (bytes.length !== found.length) return undefined;
  const shared = Math.min(numbers.length, right.length);
  const slots = fields.filter(
    ({ note: { value = shared }, spelled }) =>
      value < shared && spelled !== undefined && spelled === numbers.get(value),
  );
  const numberOf = ({ note }: StreamField): Int => right.get(note.value ?? 0);
  const tooWide = slots.filter((slot) => bitLength(numberOf(slot)) > slot.length);
  // A number outside such slots must be right already.
  const slotted = new Set(slots.map(({ note }) => note.value));
  for (let at = 0; at < right.length; at++) {
    if (!slotted.has(at) && (at >= shared || numbers.get(at) !== right.get(at))) return undefined;
  }
  // Narrow slots take the low bits of anything, so most numbers must fit, and nothing else may follow them.
  if (tooWide.length === 0 || 2 * tooWide.length > right.length) return undefined;
  for (let at = right.length; at < numbers.length; at++) if (numbers.get(at) !== 0) return undefined;

  for (const { word, text } of SPILLS) {
    if (!(yield* forced(bytes, slots, right, word)).every((byte, at) => byte === found[at])) continue;
    const [first] = tooWide;
    const times = tooWide.length === 1 ? '' : `, ${formatInt(tooWide.length)} times. The first is`;
    const example = `${formatInt(numberOf(first))} in ${plural(first.length, 'bit')}, at index ${formatInt(first.note.value ?? 0)}`;
    const isByOne = tooWide.every((slot) => numberOf(slot) === shiftLeft(1, slot.length));
    const why = isByOne ? ' The test of whether a number fits w bits lets 2^w through.' : '';
    const finding = `A number went into a slot that is too narrow for it${times || ':'} ${example}.`;
    return { kind: 'too-wide', rarity: RARITY, text: `${finding} ${text}${why}` };
  }
  return undefined;
}

/** The slots that an encoder chooses if it takes each 2^w for a number of w bits. `least` is the least such number. */
function* withPowersLowered({ layout }: Encodings, right: IntList, least: number): Work<Slotted | undefined> {
  const isLowered = (number: Int): boolean =>
    number >= least && number === shiftLeft(1, bitLength(number) - 1);
  const numbers = IntList.from(
    Array.from(right, (number) => (isLowered(number) ? subtract(number, 1) : number)),
  );
  const bare = withOptions(withoutGaps(layout), { zigzag: 'off', signed: 'off', wrap: 'auto' });
  try {
    const stream = encodedStream(bare, encodeValues(bare, numbers, MAX_ENCODED_BYTES), numbers.length);
    return { bytes: readBytes(stream.source, 0, Infinity), fields: yield* fieldsOf(stream), numbers };
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

export function* overflowCause(mismatch: Mismatch): Work<Finding | undefined> {
  const { encodings, expected, found, stored, surprise } = mismatch;
  if (!encodings?.read || surprise < RARITY) return undefined;
  const right = storedNumbers(encodings.layout, expected);
  const asFound = { bytes: encodings.found, fields: encodings.read.found.fields, numbers: stored.found };
  // Damage can lose the part of a number that is stored elsewhere, which would look like a narrow slot.
  let finding = found.damage ? undefined : yield* overflowIn(asFound, right, encodings.found);
  // A bit that spills into a selector changes how its word reads, so the slots must be chosen as the encoder did.
  for (const least of [2, 1]) {
    const lowered = !finding && (yield* withPowersLowered(encodings, right, least));
    if (lowered) finding = yield* overflowIn(lowered, right, encodings.found);
  }
  return finding;
}
