// Causes that strike a correct encoding on its way to the file.
import { formatHex, plural } from '../../../wording';
import type { Work } from '../../../work';
import type { Encodings, Mismatch } from '../mismatch';
import { holdsThroughout } from '../quantity';
import type { Finding } from './finding';

const BYTES_PER_YIELD = 2 ** 16;
const RARITY = 8;
const [LF, CR, END_OF_TEXT] = [0x0a, 0x0d, 0x1a];
const REPLACEMENT = [0xef, 0xbf, 0xbd];

interface ByteChange {
  readonly kind: Finding['kind'];
  readonly text: string;
  /** What a byte becomes; undefined where it stays. */
  map(byte: number, next: number | undefined): readonly number[] | undefined;
}

function inTextMode(what: string, map: ByteChange['map']): ByteChange {
  return {
    kind: 'text-mode',
    text: `The bytes passed through a file in text mode: ${what}. Open it in binary mode.`,
    map,
  };
}

function inString(what: string, map: (byte: number) => readonly number[]): ByteChange {
  const text = `The bytes passed through a string: every byte of 0x80 or more ${what}.`;
  return { kind: 'string', text, map: (byte) => (byte < 0x80 ? undefined : map(byte)) };
}

const BYTE_CHANGES: readonly ByteChange[] = [
  inTextMode('0d stands before every 0a', (byte) => (byte === LF ? [CR, LF] : undefined)),
  inTextMode('every 0d 0a became 0a', (byte, next) => (byte === CR && next === LF ? [] : undefined)),
  inTextMode('every 0d, and every 0d 0a, became 0a', (byte, next) =>
    byte !== CR ? undefined : next === LF ? [] : [LF],
  ),
  inString('became ef bf bd, the replacement character', () => REPLACEMENT),
  inString('was taken for a Latin-1 character and written as two bytes of UTF-8', (byte) => [
    0xc0 | (byte >> 6),
    byte & 0xbf,
  ]),
  inString('became a question mark', () => [0x3f]),
  inString('was dropped', () => []),
  inString('lost its top bit', (byte) => [byte & 0x7f]),
  {
    kind: 'string',
    text: 'Every zero byte was dropped, as by a string function of C.',
    map: (byte) => (byte === 0 ? [] : undefined),
  },
  ...[2, 4, 8].map((size): ByteChange => ({
    kind: 'string',
    text: `Every byte was written as a little-endian word of ${size * 8} bits.`,
    map: (byte) => [byte, ...Array<number>(size - 1).fill(0)],
  })),
];

function* givesFound({ correct, found }: Encodings, { map }: ByteChange): Work<boolean> {
  let written = 0;
  for (let at = 0; at < correct.length; at++) {
    const bytes = map(correct[at], correct.at(at + 1));
    if (bytes ? bytes.some((byte) => found[written++] !== byte) : found[written++] !== correct[at])
      return false;
    if (at % BYTES_PER_YIELD === BYTES_PER_YIELD - 1) yield at / correct.length;
  }
  return written === found.length;
}

function startsWith(bytes: Uint8Array, start: Uint8Array): Work<boolean> {
  return holdsThroughout(start.length, (at) => bytes[at] === start[at]);
}

/** Decoding as UTF-8 keeps the sequences that happen to be valid, so it is no change of single bytes. */
function* isReplacedAsUtf8({ correct, found }: Encodings): Work<boolean> {
  if (!found.includes(REPLACEMENT[0])) return false;
  const result = new TextEncoder().encode(new TextDecoder('utf-8', { ignoreBOM: true }).decode(correct));
  return result.length === found.length && (yield* startsWith(found, result));
}

/** Why the bytes may stop where they do, if the place tells. */
function whyCut({ correct, found, read }: Encodings, count: number): string | undefined {
  const stop = correct[found.length];
  if ((stop === 0 || stop === END_OF_TEXT) && found.length > 0 && correct.indexOf(stop) === found.length) {
    const habit = stop === 0 ? 'a string function of C' : 'reading in text mode on Windows';
    return `It stops just before the first byte ${formatHex(stop)}, as ${habit} does.`;
  }
  const size = [4, 8].find((bytes) => found.length * bytes === correct.length);
  if (size) return `Its length in bytes is the number of ${size * 8}-bit words that it should have.`;
  if (found.length === count && count > 8) return 'Its length in bytes is the number of values.';

  const last = read?.correct.fields.findLast(({ note }) => note.role !== 'padding')?.spans.at(-1);
  const usedBits = last && last.start + last.length - found.length * 8;
  const lost = correct.length - found.length;
  if (usedBits === undefined || usedBits >= lost * 8 || ![1, 4, 8].includes(lost)) return undefined;
  return `The last ${lost === 1 ? 'byte' : 'word'} is not full, and was never flushed.`;
}

function describeTail({ correct, found }: Encodings): string | undefined {
  const tail = found.subarray(correct.length);
  if (tail.length <= 2 && tail.at(-1) === LF && tail[0] !== 0) return 'a line break, as print adds one';
  if (tail.every((byte) => byte === 0))
    return `${plural(tail.length, 'zero byte')}, such as the unused end of a buffer`;
  const isRepeat = tail.length === correct.length && tail.every((byte, at) => byte === correct[at]);
  return isRepeat && tail.length > 1 ? 'a second copy of itself' : undefined;
}

export function* transferCause({
  encodings,
  expected,
  found,
  surprise,
}: Mismatch): Work<Finding | undefined> {
  if (!encodings || surprise < RARITY) return undefined;
  const lost = encodings.correct.length - encodings.found.length;
  if (lost > 0 && (yield* startsWith(encodings.correct, encodings.found))) {
    const why = whyCut(encodings, expected.length);
    const text = `The data is a correct encoding without its last ${plural(lost, 'byte')}.${why ? ` ${why}` : ''}`;
    // A cut between two values is better told as missing values.
    return why || found.damage ? { kind: 'cut-short', rarity: RARITY, text } : undefined;
  }
  if (lost <= 0 && (yield* startsWith(encodings.found, encodings.correct))) {
    const tail = lost < 0 && describeTail(encodings);
    return tail
      ? { kind: 'goes-on', rarity: RARITY, text: `A correct encoding is followed by ${tail}.` }
      : undefined;
  }
  for (const change of BYTE_CHANGES) {
    if (yield* givesFound(encodings, change)) return { kind: change.kind, rarity: RARITY, text: change.text };
  }
  const text =
    'The bytes passed through a string: they were read as UTF-8, and what was invalid became ef bf bd.';
  return (yield* isReplacedAsUtf8(encodings)) ? { kind: 'string', rarity: RARITY, text } : undefined;
}
