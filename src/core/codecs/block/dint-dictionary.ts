import { writeVarint } from '../../bits/varint';
import type { BitWriter } from '../../bits/writer';
import { Reader } from '../../decode/reader';
import { constant } from '../../decode/state';
import { IntList } from '../../int-list';
import { formatBitCount, formatInt, plural } from '../../wording';
import { LEVELS } from './dint-codewords';
import { checkWidth, widthOf } from './packed-block';

/**
 *     [ entries: varint ]  010 000011 001 000 101 000   …   zeros, to a byte
 *                          │   │      └ its values
 *                          │   └ their width
 *                          └ an entry of 2^2 values
 */
const LEVEL_BITS = 3;
const WIDTH_BITS = 6;

/** `length` values of a list, from index `first` on. */
export interface Occurrence {
  readonly first: number;
  readonly length: number;
}

export function entryBits(numbers: Float64Array, { first, length }: Occurrence): number {
  return LEVEL_BITS + WIDTH_BITS + length * widthOf(numbers, first, first + length);
}

export function writeDictionary(out: BitWriter, numbers: Float64Array, entries: readonly Occurrence[]): void {
  writeVarint(out, entries.length);
  for (const { first, length } of entries) {
    const width = widthOf(numbers, first, first + length);
    out.write(31 - Math.clz32(length), LEVEL_BITS);
    out.write(width, WIDTH_BITS);
    for (let index = first; index < first + length; index++) out.write(numbers[index], width);
  }
  out.align(8);
}

export interface DintDictionary {
  readonly size: number;
  /** Entry e holds `values[offsets[e]..offsets[e + 1])`. */
  readonly offsets: Int32Array;
  readonly values: Float64Array;
  /** The first bit of each entry. */
  readonly starts: Float64Array;
}

/** Reads it whole, but explains no entry: each is explained beside the codewords that use it. */
export function readDictionary(r: Reader, capacity: number): DintDictionary {
  const size = readSize(r, capacity);
  const offsets = new Int32Array(size + 1);
  const starts = new Float64Array(size);
  const values = new IntList(size);
  const entries = Reader.over(r.raw.fork());
  for (let entry = 0; entry < size; entry++) {
    starts[entry] = entries.position;
    readEntry(entries, entry, false, values);
    offsets[entry + 1] = values.length;
  }
  const bits = entries.position - r.position;
  r.skip(bits);
  const padding = (8 - (bits % 8)) % 8;
  if (padding > 0)
    r.explain?.unit('Dictionary end', {
      shape: 'block',
      caption: `after ${formatBitCount(bits)} of entries`,
    });
  r.padding(padding);
  return constant({ size, offsets, values: values.data, starts });
}

/** Explains the entry that holds the next values. */
export function explainEntry(r: Reader, { starts }: DintDictionary, entry: number, echo: boolean): void {
  readEntry(r.at(starts[entry], { lane: 'dictionary' }), entry, echo);
}

function readSize(r: Reader, capacity: number): number {
  r.explain?.unit('Dictionary', { shape: 'block' });
  const size = Number(
    r.varint('entries', (size) => ({
      label: formatInt(size),
      meaning: `the dictionary has ${plural(size, 'entry', 'entries')}, the patterns most frequent in this list; each is shown where it is used`,
    })),
  );
  if (size > capacity) {
    const sides = { expected: `at most ${formatInt(capacity)}`, found: plural(size, 'entry', 'entries') };
    throw r.damage('header', 'The dictionary has more entries than codewords can name.', sides);
  }
  r.need(size * (LEVEL_BITS + WIDTH_BITS), 'the dictionary');
  return size;
}

function readEntry(r: Reader, entry: number, echo: boolean, values?: IntList): void {
  const shared = { role: 'dictionary', echo } as const;
  r.need(LEVEL_BITS + WIDTH_BITS, 'the dictionary');
  const level = r.bits(LEVEL_BITS, 'entry length', (level) => ({
    ...shared,
    label: `${1 << level}×`,
    meaning: `entry ${formatInt(entry)} holds 2^${level} = ${plural(1 << level, 'value')}`,
    governs: 1 << level,
  }));
  const length = 1 << level;
  if (level >= LEVELS) {
    throw r.damage('header', 'A dictionary entry has a length that DINT never uses.', {
      expected: 'at most 16 values',
      found: length,
    });
  }
  const width = r.bits(WIDTH_BITS, 'entry width', (width) => ({
    ...shared,
    label: plural(width, 'bit'),
    meaning: width === 0 ? 'they take no bits, and each is 0' : `each has ${plural(width, 'bit')}`,
    governs: length,
  }));
  checkWidth(width, r.last);
  r.need(length * width, 'the dictionary');
  for (let slot = 0; slot < length; slot++) {
    const value = r.bits(width, 'entry slot', (value) => ({
      ...shared,
      name: `entry slot ${slot}`,
      meaning: formatInt(value),
      owner: slot,
    }));
    values?.push(value);
  }
}
