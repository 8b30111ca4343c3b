import { LSB_FIRST, type Span, wordField } from '../../bits/span';
import type { Cursor, CursorInput } from '../../decode/cursor';
import type { Sink } from '../../decode/sink';
import { MAX_UINT32 } from '../../integers';
import { plural } from '../../wording';
import { defineCodec } from '../codec';
import { choice } from '../options';
import type { Batch } from '../shared/tuned-cursor';
import { BLOCK_VALUES, BlocksCursor, widthNote } from './blocks-cursor';
import { blockBytes, parseHeader, unpackBlock } from './optpfor-block';
import { ExceptionReader } from './optpfor-exceptions';
import { type WidthRule, writeOptPfor } from './optpfor-writer';
import { PackedBlock, checkWidth } from './packed-block';
import { applyPatches, patchedSlots } from './patches';
import { MAX_LOADED_BYTES, READ_AHEAD, loadBlock } from './unpack';

class OptPforCursor extends BlocksCursor {
  protected readBlock(out: Sink, count: number): void {
    if (!out.trace && this.readSoundBlock(out, count)) return;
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
      const next = at + blockBytes(view.getInt32(at, true), BLOCK_VALUES);
      if (next + READ_AHEAD > end || !unpackBlock(view, at, { data, at: filled, count: BLOCK_VALUES })) break;
      at = next;
      filled += BLOCK_VALUES;
    }
    batch.position = at * 8;
    batch.filled = filled;
  }

  /** Most lists are one short block, which `fill` never reaches. Returns whether the block was read. */
  private readSoundBlock(out: Sink, count: number): boolean {
    const { reader } = this;
    if (reader.remaining < 32) return false;
    const bytes = blockBytes(reader.fork().word(4), count);
    if (bytes > MAX_LOADED_BYTES || bytes * 8 > reader.remaining) return false;
    const into = { data: out.values.reserve(count), at: out.values.length, count };
    if (!unpackBlock(loadBlock(reader.source, reader.position / 8, bytes), 0, into)) return false;
    reader.skip(bytes * 8);
    this.emitted(out, count);
    return true;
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
