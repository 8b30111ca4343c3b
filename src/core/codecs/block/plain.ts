import { type ByteOrder, MSB_FIRST } from '../../bits/span';
import type { BitReader } from '../../bits/reader';
import type { CursorInput, Target } from '../../decode/cursor';
import { Damage } from '../../decode/diagnostic';
import type { Sink } from '../../decode/sink';
import type { QueryLog } from '../../decode/trace';
import type { IntList } from '../../int-list';
import { type Int, bitLength, maxOfWidth } from '../../integers';
import { formatInt, plural } from '../../wording';
import { defineCodec } from '../codec';
import { BIT_STREAM_OPTIONS, bitStreamPacking, integerOrAuto } from '../options';
import { type Batch, TunedCursor } from '../shared/tuned-cursor';
import { READ_AHEAD, unpackLsb, unpackMsb } from './unpack';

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

/** Takes 64-bit words for as long as they are safe integers. Returns how many it took. */
function unpackLongWords({ view, data, position, filled }: Batch, count: number, isLittle: boolean): number {
  for (let taken = 0, at = position >>> 3; taken < count; taken++, at += 8) {
    const high = view.getUint32(isLittle ? at + 4 : at, isLittle);
    if (high >= 2 ** 21) return taken;
    data[filled + taken] = high * 2 ** 32 + view.getUint32(isLittle ? at : at + 4, isLittle);
  }
  return count;
}

/**
 *     width=16    [ 38 03 ] [ 05 00 ]                  whole bytes are words: 824, 5
 *     width=5     01100 10011 00000 …                  other widths are a bit stream
 *     width=auto  [ width: 8 bits ] 01100 10011 …
 */
class PlainCursor extends TunedCursor {
  constructor(
    input: CursorInput,
    /** 0 until a stored width has been read. */
    private width: number,
    private readonly wordOrder: ByteOrder | undefined,
  ) {
    super(input);
  }

  step(out: Sink): void {
    if (this.finishIfExhausted()) return;
    if (this.width === 0) {
      this.readWidth(out);
      return;
    }
    const { reader, width, wordOrder } = this;
    out.trace?.unit(`Value ${formatInt(out.index)}`, { shape: wordOrder && width >= 32 ? 'word' : 'flow' });
    const value = this.readValue(reader);
    out.trace?.field(reader.last, {
      role: 'payload',
      name: wordOrder && width > 8 ? `u${width}, ${wordOrder}-endian` : plural(width, 'bit'),
      meaning: formatInt(value),
      value: out.index,
    });
    this.emit(out, value);
  }

  protected override fill(batch: Batch): void {
    const { width, wordOrder } = this;
    const fitting = Math.floor(((batch.end - READ_AHEAD) * 8 - batch.position) / width);
    let count = Math.min(fitting, batch.stop - batch.filled);
    if (width === 0 || count <= 0) return;
    const isLowFirst = wordOrder ? wordOrder === 'little' : this.reader.packing.order === 'lsb';
    const unpack = isLowFirst ? unpackLsb : unpackMsb;
    if (width <= 32) unpack(batch.view, batch.position, width, { data: batch.data, at: batch.filled, count });
    else count = wordOrder && width === MAX_WIDTH ? unpackLongWords(batch, count, isLowFirst) : 0;
    batch.position += count * width;
    batch.filled += count;
  }

  override seek(target: Target, log?: QueryLog): void {
    if (target.kind !== 'index') return;
    const skipped = Math.min(target.index - this.index, this.certainValues);
    if (skipped <= 0) return;
    this.reader.position += skipped * this.width;
    this.index += skipped;
    log?.step(`${this.placeText(this.index)}.`, []);
  }

  override access(index: number, log?: QueryLog): Int | undefined {
    if (index < this.index || index - this.index >= this.certainValues) return undefined;
    const reader = this.reader.fork(this.reader.position + (index - this.index) * this.width);
    const value = this.readValue(reader);
    log?.step(`${this.placeText(index)}: ${formatInt(value)}.`, [reader.last]);
    return value;
  }

  /** How many values ahead are whole and cannot be padding. */
  private get certainValues(): number {
    if (this.width === 0) return 0;
    const bits = this.reader.remaining - (this.count === undefined ? this.slack : 0);
    return Math.min(this.left, Math.floor(bits / this.width));
  }

  private placeText(index: number): string {
    const product = `${formatInt(index)} × ${this.width} = ${formatInt(index * this.width)}`;
    return `All values have one width, so value ${formatInt(index)} starts ${product} bits in`;
  }

  private readValue(reader: BitReader): Int {
    reader.require(this.width, 'a value');
    return this.wordOrder ? reader.wordInt(this.width / 8, this.wordOrder) : reader.readInt(this.width);
  }

  private readWidth(out: Sink): void {
    const { reader } = this;
    reader.require(8, 'the header');
    const width = reader.read(8);
    out.trace?.unit('Header', { shape: 'block' });
    out.trace?.field(reader.last, {
      role: 'header',
      name: 'width',
      label: plural(width, 'bit'),
      meaning: `every value has ${plural(width, 'bit')}, chosen as the length of the largest`,
      tag: width,
    });
    if (width < 1 || width > MAX_WIDTH) {
      const message = 'The stored width is out of range.';
      throw new Damage({
        kind: 'header',
        message,
        expected: `1 to ${MAX_WIDTH}`,
        found: String(width),
        span: reader.last,
      });
    }
    this.width = width;
  }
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
  open: (input, { width, endian }) =>
    new PlainCursor(input, width === 'auto' ? 0 : width, wordOrderOf(width, endian)),
});
