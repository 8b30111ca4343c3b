import { type ByteOrder, MSB_FIRST } from '../../bits/span';
import type { Reader } from '../../decode/reader';
import type { IntList } from '../../int-list';
import { type Int, bitLength, maxOfWidth } from '../../integers';
import { formatInt, plural } from '../../wording';
import { defineCodec } from '../codec';
import { BIT_STREAM_OPTIONS, bitStreamPacking, integerOrAuto } from '../options';
import { bulkPlain } from './plain-bulk';

/**
 *     width=16    [ 38 03 ] [ 05 00 ]                  whole bytes are words: 824, 5
 *     width=5     01100 10011 00000 …                  other widths are a bit stream
 *     width=auto  [ width: 8 bits ] 01100 10011 …
 */
export interface PlainState {
  /** 0 until a stored width has been read. */
  width: number;
  readonly wordOrder: ByteOrder | undefined;
}

const MAX_WIDTH = 64;

/** The byte order in which values are words; undefined where they are fields of a bit stream. */
function wordOrderOf(width: number | 'auto', endian: ByteOrder): ByteOrder | undefined {
  return width !== 'auto' && width % 8 === 0 ? endian : undefined;
}

function widestOf(values: IntList): number {
  let largest: Int = 1;
  for (const value of values) if (value > largest) largest = value;
  return bitLength(largest);
}

function readWidth(r: Reader): number {
  r.need(8, 'the header');
  r.explain?.unit('Header', { shape: 'block' });
  const width = r.bits(8, 'width', (width) => ({
    role: 'header',
    label: plural(width, 'bit'),
    meaning: `every value has ${plural(width, 'bit')}, chosen as the length of the largest`,
    tag: width,
  }));
  if (width >= 1 && width <= MAX_WIDTH) return width;
  throw r.damage('header', 'The stored width is out of range.', {
    expected: `1 to ${MAX_WIDTH}`,
    found: width,
  });
}

function readValue(r: Reader, { width, wordOrder }: PlainState): Int {
  r.explain?.unit(`Value ${formatInt(r.listIndex)}`, { shape: wordOrder && width >= 32 ? 'word' : 'flow' });
  r.need(width, 'a value');
  const note = r.explain && {
    name: wordOrder && width > 8 ? `u${width}, ${wordOrder}-endian` : plural(width, 'bit'),
  };
  return wordOrder ? r.uint64(width, wordOrder, 'value', note) : r.bits64(width, 'value', note);
}

/** How many values ahead are whole and cannot be padding. */
function certainValues(r: Reader, width: number): number {
  if (width === 0) return 0;
  const bits = r.remaining - (r.count === undefined ? r.maxPadding : 0);
  return Math.min(r.left, Math.floor(bits / width));
}

function describePlace(index: number, width: number): string {
  const product = `${formatInt(index)} × ${width} = ${formatInt(index * width)}`;
  return `All values have one width, so value ${formatInt(index)} starts ${product} bits in`;
}

export const plain = defineCodec({
  id: 'plain',
  title: 'Fixed width',
  family: 'block',
  summary: 'Every value in the same number of bits: an array of words, or of bit fields.',
  traits: {
    // The top bits of an array of whole words are nearly always zeros, and that is evidence.
    acceptsAnyBytes: ({ width }) => width === 'auto' || width < 32,
    optionKinds: { width: 'slot-width' },
  },
  options: {
    width: {
      ...integerOrAuto(
        1,
        MAX_WIDTH,
        'Bits of a value. A multiple of 8 is a word in `endian` order and any other a field of a bit stream; auto stores the least that fits in a byte.',
      ),
      default: 32 as number | 'auto',
    },
    ...BIT_STREAM_OPTIONS,
  },
  domain: ({ width }) => ({ min: 0, max: maxOfWidth(width === 'auto' ? MAX_WIDTH : width), order: 'any' }),
  countSource: ({ width, word }) => (width !== 'auto' && width >= word ? 'implied' : 'approximate'),
  packing: (options) => (wordOrderOf(options.width, options.endian) ? MSB_FIRST : bitStreamPacking(options)),
  encode(values, out, options) {
    if (values.length === 0) return;
    const width = options.width === 'auto' ? widestOf(values) : options.width;
    const wordOrder = wordOrderOf(options.width, options.endian);
    if (options.width === 'auto') out.write(width, 8);
    for (let index = 0; index < values.length; index++) {
      if (wordOrder) out.word(values.get(index), width / 8, wordOrder);
      else out.write(values.get(index), width);
    }
  },
  state: (_r, { width, endian }): PlainState => ({
    width: width === 'auto' ? 0 : width,
    wordOrder: wordOrderOf(width, endian),
  }),
  unit(r, state) {
    if (state.width === 0) state.width = readWidth(r);
    else r.emit(readValue(r, state));
  },
  seek(r, { width }, _options, target, log) {
    if (target.kind !== 'index') return;
    const skipped = Math.min(target.index - r.index, certainValues(r, width));
    if (skipped <= 0) return;
    r.position += skipped * width;
    r.skipTo(r.index + skipped);
    log?.step(`${describePlace(r.index, width)}.`, []);
  },
  access(r, state, _options, index, log) {
    if (index < r.index || index - r.index >= certainValues(r, state.width)) return undefined;
    const there = r.at(r.position + (index - r.index) * state.width);
    const value = readValue(there, state);
    log?.step(`${describePlace(index, state.width)}: ${formatInt(value)}.`, [there.last]);
    return value;
  },
  bulk: bulkPlain,
});
