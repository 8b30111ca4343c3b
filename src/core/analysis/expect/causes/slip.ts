import { BitReader } from '../../../bits/reader';
import { MSB_FIRST, bitOffsetOf } from '../../../bits/span';
import { formatInt, plural } from '../../../wording';
import type { Work } from '../../../work';
import type { Mismatch } from '../mismatch';
import type { Finding } from './finding';

const MAX_SLIP_BITS = 64;
/** That search cannot pause. */
const MAX_STRETCH_SEARCH_BYTES = 2 ** 20;
const CHUNK_BITS = 24;
const CHUNKS_PER_YIELD = 2 ** 16;
/** Fewer bits than this would fall into step by chance. */
const LEAST_AGREEING_BITS = 16;

export interface Slip {
  readonly bits: number;
  readonly finding: Finding;
}

/** Bits added or lost at one place, after which the data is again what a correct encoder writes. */
export function* slipCause({ raw, correct }: Mismatch): Work<Slip | undefined> {
  if (!raw || typeof correct === 'string') return undefined;
  const { codec, options } = raw.layout;
  const packing = codec.packing?.(options) ?? MSB_FIRST;
  const found = new BitReader(raw.source, raw.offset * 8, raw.end, packing);
  const wanted = new BitReader(correct.source, 0, correct.end, packing);
  yield* passEqualBits(found, wanted);

  for (let bits = 1; bits <= MAX_SLIP_BITS; bits++) {
    for (const isAdded of [true, false]) {
      const foundRest = found.fork(found.position + (isAdded ? bits : 0));
      const wantedRest = wanted.fork(wanted.position + (isAdded ? 0 : bits));
      if (!(yield* areEqualToTheEnd(foundRest, wantedRest))) continue;
      const place = `bit offset ${formatInt(bitOffsetOf(found.span(found.position)))}`;
      const fault = isAdded ? `${plural(bits, 'bit')} too many` : `${plural(bits, 'bit')} too few`;
      const text = `The stream slips at ${place}, with ${fault}. Every bit after that is as expected.`;
      return { bits, finding: { kind: 'bit-slip', rarity: LEAST_AGREEING_BITS, text } };
    }
  }
  return undefined;
}

/** Ignores the zeros at the end, since a slip changes how many there are. */
function* areEqualToTheEnd(left: BitReader, right: BitReader): Work<boolean> {
  const start = right.position;
  const hasOnes = right.fork().readRun(0) < right.remaining;
  yield* passEqualBits(left, right);
  const isPadding = (reader: BitReader): boolean =>
    reader.remaining <= 2 * MAX_SLIP_BITS && reader.fork().readRun(0) === reader.remaining;
  return hasOnes && right.position - start >= LEAST_AGREEING_BITS && isPadding(left) && isPadding(right);
}

function* passEqualBits(left: BitReader, right: BitReader): Work<void> {
  for (const width of [CHUNK_BITS, 1]) {
    for (let chunks = 1; Math.min(left.remaining, right.remaining) >= width; chunks++) {
      if (left.read(width) !== right.read(width)) {
        left.position -= width;
        right.position -= width;
        break;
      }
      if (chunks % CHUNKS_PER_YIELD === 0) yield right.position / right.end;
    }
  }
}

/** Any number of whole bytes that are added or lost at one place. */
export function stretchCause({ encodings, raw }: Mismatch): Finding | undefined {
  if (!encodings || encodings.correct.length > MAX_STRETCH_SEARCH_BYTES) return undefined;
  const { correct, found } = encodings;
  const [shorter, longer] = correct.length < found.length ? [correct, found] : [found, correct];
  const size = longer.length - shorter.length;
  const at = shorter.findIndex((byte, offset) => byte !== longer[offset]);
  const rest = shorter.subarray(at);
  if (size === 0 || at < 0 || rest.length * 8 < 2 * LEAST_AGREEING_BITS) return undefined;
  if (rest.some((byte, offset) => byte !== longer[at + size + offset])) return undefined;
  const isRepeat =
    at >= size && found.subarray(at, at + size).every((byte, offset) => byte === found[at - size + offset]);
  const fault = longer === correct ? 'lost' : isRepeat ? 'written twice' : 'too many';
  const text = `At byte ${formatInt(at + (raw?.offset ?? 0))}, ${plural(size, 'byte')} ${size === 1 ? 'is' : 'are'} ${fault}. Every byte after that is as expected.`;
  return { kind: 'bit-slip', rarity: LEAST_AGREEING_BITS, text };
}
