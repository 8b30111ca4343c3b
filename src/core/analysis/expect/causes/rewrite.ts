// Causes that write every field or unit of one kind in a wrong form, or the last byte in a wrong place.
import { BitReader } from '../../../bits/reader';
import { memorySource } from '../../../bits/source';
import { MSB_FIRST, type Packing, type Span } from '../../../bits/span';
import { roundUp } from '../../../integers';
import { formatBinary, formatBitCount, plural } from '../../../wording';
import type { Work } from '../../../work';
import { type StreamField } from '../fields';
import type { Mismatch } from '../mismatch';
import type { Finding } from './finding';
import { groupBy } from '../../group-by';

/** Bits are compared as text, which is simple and takes a byte for each. */
const MAX_BYTES = 2 ** 17;
const MAX_KINDS = 24;
const [RARITY, LAST_BYTE_RARITY] = [12, 5];
const WORDS = [8, 32, 64, 16];

/** The bits `[from, to)` of a stream. */
interface Stretch {
  readonly from: number;
  readonly to: number;
}

interface Rewrite {
  /** Completes "Each codeword …". */
  readonly text: string;
  /** `at` is the position that the bits go to. */
  apply(bits: string, at: number): string;
}

function textOf(bytes: Uint8Array, packing: Packing): string {
  const reader = new BitReader(memorySource(bytes), 0, undefined, packing);
  let text = '';
  while (reader.remaining > 0)
    text +=
      packing.order === 'msb' ? formatBinary(reader.read(8), 8) : reverse(formatBinary(reader.read(8), 8));
  return text;
}

function reverse(bits: string): string {
  return [...bits].reverse().join('');
}

/** Where fields lie in the stream, if they lie together there. */
function stretchOf(fields: readonly StreamField[], packing: Packing): Stretch | undefined {
  const spans = fields.flatMap((field) => field.spans);
  const from = spans.reduce((least, { start }) => Math.min(least, start), Infinity);
  const to = spans.reduce((most, { start, length }) => Math.max(most, start + length), 0);
  const isInStream = ({ order, swap }: Span): boolean => order === packing.order && swap === packing.swap;
  const isWholeBytes = from % 8 === 0 && to % 8 === 0 && spans.every(({ swap }) => to - from >= swap * 8);
  const isTogether = fields.reduce((sum, { length }) => sum + length, 0) === to - from;
  return isTogether && (isWholeBytes || spans.every(isInStream)) ? { from, to } : undefined;
}

/** `growth` is how many bits longer each stretch seems to be, and `found` the found bits from the first one on. */
function* rewritesOf(growth: number, length: number, found: string): Generator<Rewrite> {
  const nameOf = (bits: string): string =>
    bits.length === 1
      ? `a ${bits}`
      : `${formatBitCount(bits.length)}${bits.includes('1') ? '' : ' of zeros'}`;
  for (const size of new Set([1, 8, growth].filter((bits) => bits > 0 && bits <= 64))) {
    const [before, after] = [found.slice(0, size), found.slice(length, length + size)];
    yield { text: `ends with ${nameOf(after)} too many`, apply: (bits) => bits + after };
    yield { text: `starts with ${nameOf(before)} too many`, apply: (bits) => before + bits };
  }
  yield { text: 'is left out', apply: () => '' };
  for (const size of new Set([1, -growth].filter((bits) => bits > 0))) {
    yield { text: `lacks its last ${formatBitCount(size)}`, apply: (bits) => bits.slice(0, -size) };
    yield { text: `lacks its first ${formatBitCount(size)}`, apply: (bits) => bits.slice(size) };
  }
  yield { text: 'starts with a 1 too many', apply: (bits) => `1${bits}` };
  yield { text: 'has its bits in reverse order', apply: reverse };
  yield {
    text: 'has its bits inverted',
    apply: (bits) => bits.replace(/./g, (bit) => (bit === '0' ? '1' : '0')),
  };
  yield {
    text: 'has its bytes in reverse order',
    apply: (bits) => (bits.match(/.{1,8}/g) ?? []).reverse().join(''),
  };
  yield { text: 'is written twice', apply: (bits) => bits + bits };
  for (const word of WORDS) {
    const text = `is followed by zeros up to the next multiple of ${formatBitCount(word)}`;
    yield { text, apply: (bits, at) => bits.padEnd(roundUp(at + bits.length, word) - at, '0') };
  }
}

/** Whether rewriting the stretches gives the found bits. Only the zeros that fill the last word may differ. */
function givesFound(
  correct: string,
  found: string,
  stretches: readonly Stretch[],
  apply: Rewrite['apply'],
): boolean {
  let [read, written] = [0, 0];
  const write = (bits: string): boolean => found.startsWith(bits, (written += bits.length) - bits.length);
  for (const { from, to } of stretches) {
    if (from < read || !write(correct.slice(read, from)) || !write(apply(correct.slice(from, to), written)))
      return false;
    read = to;
  }
  return write(correct.slice(read)) && found.length - written < 64 && !found.includes('1', written);
}

/** The fields that open a unit and say how to read the rest. */
function withoutPayload(fields: StreamField[]): StreamField[] {
  const end = fields.findIndex(({ note }) => note.role === 'payload');
  return end < 0 ? fields : fields.slice(0, end);
}

export function* rewriteCause({ encodings, surprise }: Mismatch): Work<Finding | undefined> {
  const fields = encodings?.read?.correct.fields;
  if (!encodings || !fields || surprise < RARITY) return undefined;
  if (Math.max(encodings.correct.length, encodings.found.length) > MAX_BYTES) return undefined;
  const { codec, options } = encodings.layout;
  const packing = codec.packing?.(options) ?? MSB_FIRST;
  const used = fields.slice(0, fields.findLastIndex(({ note }) => note.role !== 'padding') + 1);
  const whole = textOf(encodings.correct, packing);
  const padding = used.length < fields.length ? stretchOf(fields.slice(used.length), packing) : undefined;
  const correct = padding?.to === whole.length ? whole.slice(0, padding.from) : whole;
  const found = textOf(encodings.found, packing);
  if (found === whole) return undefined;
  yield 0;

  for (const word of WORDS) {
    const spare = roundUp(correct.length, word) - correct.length;
    const last = { from: correct.length + spare - word, to: correct.length };
    if (spare === 0 || !givesFound(correct, found, [last], (bits) => bits.padStart(word, '0'))) continue;
    const text = `The last ${word === 8 ? 'byte' : 'word'} is not shifted into place: its ${plural(spare, 'unused bit')} come before its data, not after.`;
    return { kind: 'last-byte', rarity: LAST_BYTE_RARITY, text };
  }

  const units = [...groupBy(used, ({ unit }) => unit).values()];
  const kinds = [
    ...groupBy(units, ([{ unit }]) => unit.kind),
    ...groupBy(
      used.map((field) => [field]),
      ([{ kind }]) => `"${kind}" field`,
    ),
    ...groupBy(
      units.map(withoutPayload).filter(({ length }) => length > 0),
      ([{ unit }]) => `${unit.kind}’s prefix`,
    ),
  ];
  for (const [noun, groups] of kinds.slice(0, MAX_KINDS)) {
    const stretches = groups
      .flatMap((group) => stretchOf(group, packing) ?? [])
      .sort((a, b) => a.from - b.from);
    yield 0;
    if (stretches.length < groups.length) continue;
    const [{ from, to }] = stretches;
    const growth = Math.round((found.length - whole.length) / stretches.length);
    for (const { text, apply } of rewritesOf(growth, to - from, found.slice(from))) {
      if (!givesFound(correct, found, stretches, apply)) continue;
      const subject = stretches.length === 1 ? 'The' : 'Each';
      return {
        kind: 'field-form',
        rarity: RARITY - (Math.abs(growth) <= 1 ? 3 : 0),
        text: `${subject} ${noun} ${text}. All other bits are right.`,
      };
    }
  }
  return undefined;
}
