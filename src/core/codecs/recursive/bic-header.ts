import type { BitWriter } from '../../bits/writer';
import type { Reader } from '../../decode/reader';
import { MAX_UINT32, bitLength } from '../../integers';
import { formatInt, plural } from '../../wording';
import { writeGamma } from '../bit/gamma';
import { countNote, readGammaNumber } from '../shared/header-codes';
import type { Bound, Range, TreeShape } from './bic-tree';

/** Pibiri's header gives the width of each number, less one, in this many bits. */
const WIDTH_BITS = 5;

/** What a layout stores in front of the tree. */
interface Header {
  /** Returns the values that are left for the tree. */
  write(out: BitWriter, values: Float64Array): Range;
  /** Returns undefined for a list without values. */
  read(r: Reader): Omit<TreeShape, 'dialect'> | undefined;
}

/**
 *     [ width − 1: 5 bits ] [ last ] [ width − 1: 5 bits ] [ count ] [ tree of the others, within 0..last ]
 */
const pibiri: Header = {
  write(out, values) {
    const last = values[values.length - 1];
    for (const number of [last, values.length]) {
      const width = Math.max(1, bitLength(number));
      out.write(width - 1, WIDTH_BITS);
      out.write(number, width);
    }
    return upTo(last, values.length);
  },
  read(r) {
    const last = { name: 'last value', value: r.raw.read(readWidth(r, 'last value')), span: r.last };
    const count = r.bits(readWidth(r, 'count'), 'count', countNote);
    r.checkCount(count);
    // Only the count tells which value of the list the last one is.
    const label = r.explain && formatInt(last.value);
    r.explain?.field(last.span, last.name, {
      label,
      meaning: `${label}, which bounds all the others`,
      owner: count - 1,
    });
    checkRoom(r, count, last.value + 1);
    return count === 0 ? undefined : { range: upTo(last.value, count), last };
  },
};

/**
 *     [ γ(count) ] [ γ(first) ] [ γ(last − first), if count > 1 ] [ tree of those between ]     ones first
 */
const puglisi: Header = {
  write(out, values) {
    const [first, last] = [values[0], values[values.length - 1]];
    writeGamma(out, values.length, 'ones');
    writeGamma(out, first, 'ones');
    if (values.length > 1) writeGamma(out, last - first, 'ones');
    return between(first, last, values.length);
  },
  read(r) {
    const count = r.coded((raw) => readGammaNumber(raw, 'ones'), 'count', countNote);
    r.checkCount(count);
    const first = readBound(r, 'first value', 0, 0);
    if (count === 1) return { range: upTo(first.value, 1), last: first };
    const last = readBound(r, 'last value', count - 1, first.value);
    checkRoom(r, count, last.value - first.value + 1);
    return { first, range: between(first.value, last.value, count), last };
  },
};

export const HEADERS = { pibiri, puglisi };

function upTo(last: number, count: number): Range {
  return { first: 0, count: count - 1, low: 0, high: last, depth: 0 };
}

function between(first: number, last: number, count: number): Range {
  return { first: 1, count: Math.max(0, count - 2), low: first + 1, high: last - 1, depth: 0 };
}

/** Reads the width of the number that follows. */
function readWidth(r: Reader, name: string): number {
  r.need(WIDTH_BITS, 'the header');
  const stored = r.bits(WIDTH_BITS, 'width', (stored) => {
    const meaning = `${stored} + 1: the ${name} takes ${plural(stored + 1, 'bit')}`;
    return { name: `width of the ${name}`, label: String(stored + 1), meaning, tag: stored + 1 };
  });
  r.need(stored + 1, 'the header');
  return stored + 1;
}

/** Reads the value at `index`, as its distance from `base`. */
function readBound(r: Reader, name: string, index: number, base: number): Bound {
  const read = (): number => {
    const value = base + readGammaNumber(r.raw, 'ones');
    if (value <= MAX_UINT32) return value;
    const sides = { expected: 'at most 32 bits', found: plural(bitLength(value), 'bit') };
    throw r.damage('overflow', `The ${name} overflows the declared width.`, sides);
  };
  const value = r.coded(read, name, (value) => {
    const meaning = `γ(${formatInt(value - base)})${index === 0 ? '' : ', to be added to the first value'}`;
    return { label: formatInt(value), meaning, owner: index };
  });
  return { name, value, span: r.last };
}

function checkRoom(r: Reader, count: number, room: number): void {
  if (count <= room) return;
  const sides = { expected: `at most ${formatInt(room)}`, found: count };
  throw r.damage('count', 'The header counts more values than fit within its bounds.', sides);
}
