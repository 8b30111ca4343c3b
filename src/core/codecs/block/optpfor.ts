import { LSB_FIRST, type Span, wordField } from '../../bits/span';
import type { Cursor, CursorInput } from '../../decode/cursor';
import type { Sink } from '../../decode/sink';
import { MAX_UINT32, powerOfTwo } from '../../integers';
import { plural } from '../../wording';
import { defineCodec } from '../codec';
import { choice } from '../options';
import { type Batch, OVERRUN } from '../shared/tuned-cursor';
import { SIMPLE16 } from '../word/simple16';
import { BLOCK_VALUES, BlocksCursor, widthNote } from './blocks-cursor';
import { ExceptionReader } from './optpfor-exceptions';
import { type WidthRule, writeOptPfor } from './optpfor-writer';
import { MAX_WIDTH, PackedBlock, checkWidth } from './packed-block';
import { applyPatches, patchedSlots } from './patches';
import { READ_AHEAD, unpackLsb } from './unpack';

/**
 * A block of 128 values, in little-endian words. A short last block has fewer slots, padded to a word.
 *
 *     000011 0000000010 0000000000000001   [ Simple-16 words ]       [ 128 slots ]
 *     │      │          └ words            positions of exceptions,  the low bits of every value
 *     width  └ exceptions                  then their high parts
 */
function parseHeader(word: number): { width: number; exceptions: number; words: number } {
  return { width: word >>> 26, exceptions: (word >>> 16) & 0x3ff, words: word & 0xffff };
}

const MAX_WORD_SLOTS = 28;
const codes = new Float64Array(2 * BLOCK_VALUES + MAX_WORD_SLOTS + OVERRUN);

/** Unpacks Simple-16 words into `codes`. Returns whether they held just `wanted` numbers, then zeros. */
function unpackCodes(view: DataView, offset: number, words: number, wanted: number): boolean {
  const { flat } = SIMPLE16;
  let filled = 0;
  for (let at = offset, end = offset + words * 4; at < end; at += 4) {
    if (filled >= wanted) return false;
    const word = view.getInt32(at, true);
    const count = flat.counts[word >>> 28];
    flat.unpack(word >>> 28, word, count, codes, filled);
    filled += count;
  }
  for (let spare = wanted; spare < filled; spare++) if (codes[spare] !== 0) return false;
  return filled >= wanted;
}

/** Patches a block from `codes`. Returns whether every patch was sound. */
function patchFromCodes(data: Float64Array, at: number, exceptions: number, width: number): boolean {
  const scale = powerOfTwo(width);
  let slot = -1;
  for (let exception = 0; exception < exceptions; exception++) {
    slot += (codes[exception] | 0) + 1;
    const high = (codes[exceptions + exception] + 1) * scale;
    if (slot >= BLOCK_VALUES || high > MAX_UINT32) return false;
    data[at + slot] += high;
  }
  return true;
}

class OptPforCursor extends BlocksCursor {
  protected readBlock(out: Sink, count: number): void {
    const { reader } = this;
    const { width, exceptions, words } = parseHeader(reader.word(4));
    const span = reader.last;
    out.trace?.field(wordField(span, 26, 6), widthNote(out, width, count));
    out.trace?.field(wordField(span, 16, 10), {
      role: 'header',
      name: 'exceptions',
      label: `${exceptions} exc.`,
      meaning: `${plural(exceptions, 'value is', 'values are')} too wide for a slot`,
    });
    out.trace?.field(wordField(span, 0, 16), {
      role: 'header',
      name: 'exception words',
      label: plural(words, 'word'),
      meaning: `the positions and high parts of the exceptions fill ${plural(words, 'Simple-16 word')}`,
    });
    checkWidth(width, wordField(span, 26, 6));

    const patches = new ExceptionReader(out, { exceptions, words, span }, count).read(reader);
    const block = new PackedBlock(reader, { width, lanes: 1, align: 32 }, count);
    block.read(out, patchedSlots(out.index, patches), 'slots');
    applyPatches(out, patches, width, count);
    this.emitted(out, count);
  }

  protected override skipBlock(): Span {
    const { width, words } = parseHeader(this.reader.word(4));
    const span = this.reader.last;
    checkWidth(width, wordField(span, 26, 6));
    this.reader.skip(words * 32 + width * BLOCK_VALUES);
    return span;
  }

  protected override fill(batch: Batch): void {
    const { view, data, stop, end } = batch;
    let at = batch.position >>> 3;
    let filled = batch.filled;
    while (filled + BLOCK_VALUES <= stop && at + 4 <= end) {
      const { width, exceptions, words } = parseHeader(view.getInt32(at, true));
      const slots = at + 4 + words * 4;
      const next = slots + width * (BLOCK_VALUES / 8);
      if (width > MAX_WIDTH || exceptions > BLOCK_VALUES || next + READ_AHEAD > end) break;
      if (!unpackCodes(view, at + 4, words, 2 * exceptions)) break;
      unpackLsb(view, slots * 8, width, { data, at: filled, count: BLOCK_VALUES });
      if (!patchFromCodes(data, filled, exceptions, width)) break;
      at = next;
      filled += BLOCK_VALUES;
    }
    batch.position = at * 8;
    batch.filled = filled;
  }
}

/** `input.count` values in the NewPFor and OptPFor blocks of FastPFor and PISA, from any byte. */
export function openOptPfor(input: CursorInput): Cursor {
  return new OptPforCursor(input, BLOCK_VALUES);
}

export const optpfor = defineCodec({
  id: 'optpfor',
  title: 'OptPFor',
  family: 'block',
  summary: 'Blocks of 128 low parts, with the positions and high parts of wider values in Simple-16.',
  options: {
    rule: choice<WidthRule>(
      ['opt', 'new'],
      'The width of a block: opt makes it smallest; new (NewPFor) is the least that nine values in ten fit.',
    ),
  },
  domain: () => ({ min: 0, max: MAX_UINT32, order: 'any' }),
  countSource: () => 'needed',
  packing: () => LSB_FIRST,
  encode: (values, out, { rule }) => writeOptPfor(out, values.numbers(), rule),
  open: openOptPfor,
});
