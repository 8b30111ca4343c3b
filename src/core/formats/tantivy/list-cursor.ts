import type { BitReader } from '../../bits/reader';
import type { Span } from '../../bits/span';
import { openBitPacked } from '../../codecs/block/bit-packed';
import { BLOCK_VALUES } from '../../codecs/block/blocks';
import { type VByteDialect, vbyte } from '../../codecs/byte/vbyte';
import { checkLastValue, mismatch, unlessDamaged } from '../../codecs/shared/mismatch';
import { Cursor, MAX_STEP_VALUES, type Target, liesBefore } from '../../decode/cursor';
import { PartsCursor } from '../../decode/parts-cursor';
import type { Sink } from '../../decode/sink';
import type { QueryLog } from '../../decode/trace';
import { TransformCursor } from '../../decode/transform';
import { formatInt, plural } from '../../wording';
import type { PartId } from '../parts';
import { VINT_STOP } from './envelope';
import { explainSkipEntry, explainSkipSize } from './explain-skips';
import { type ListShape, type SkipEntry, bitsOfBlock, passVInts, readSkipEntry } from './list-shape';

const VINT: VByteDialect = { groups: 'low-first', stop: VINT_STOP, width: 32 };

/** The ids or the frequencies of one list: its blocks, each under its skip entry, and then the tail. */
export class ListCursor extends PartsCursor {
  /** The entry of the latest block that was opened or skipped. */
  private entry: SkipEntry | undefined = undefined;
  private nextBlock = 0;
  private nextStart: number;
  private isInTail = false;
  /** The bits of the other part that were stepped over. */
  private otherBits = 0;
  private frequencySum = 0;

  constructor(
    reader: BitReader,
    private readonly shape: ListShape,
    private readonly wanted: PartId,
  ) {
    super({ reader, count: shape.count });
    this.nextStart = shape.blocksStart;
  }

  override step(out: Sink): void {
    const from = out.values.length;
    super.step(out);
    if (this.wanted === 'values') return;
    for (let at = from; at < out.values.length; at++) this.frequencySum += out.values.data[at];
  }

  /** A block is one step already, and its frequencies must pass through `step` to be added up. */
  override bulk(out: Sink, limit: number): void {
    if (this.isInTail) super.bulk(out, limit);
  }

  override get progress(): number {
    return super.progress - this.otherBits;
  }

  protected openPart(out: Sink): Cursor | undefined {
    if (this.nextBlock < this.shape.blocks) return this.openBlock(out);
    if (this.isInTail) return undefined;
    this.isInTail = true;
    return this.openTail(out);
  }

  protected closePart(part: Cursor, out: Sink): void {
    const { entry } = this;
    this.reader.position = part.end;
    if (this.isInTail) {
      this.done = true;
      // What follows the ids is for the frequencies to check.
      if (this.wanted === 'values' && this.shape.hasFrequencies) this.stepOver(this.reader.remaining);
    } else if (this.wanted === 'values') {
      if (entry && part instanceof TransformCursor) checkLastValue(entry.lastId, part.previous, out);
    } else if (entry?.frequencySum && entry.frequencySum.value !== this.frequencySum) {
      const message = 'The frequencies of a block disagree with the sum in its skip entry.';
      const sides = { expected: entry.frequencySum.value, found: this.frequencySum };
      out.report(mismatch('skip-pointer', message, sides, entry.frequencySum.span));
    }
  }

  protected override skipParts(target: Target, log?: QueryLog): void {
    if (this.isInTail || (target.kind === 'value' && this.wanted !== 'values')) return;
    const isPassed = (entry: SkipEntry, block: number): boolean =>
      liesBefore(target, (block + 1) * BLOCK_VALUES, entry.lastId.value) &&
      (block + 1) * BLOCK_VALUES < this.shape.count;
    if (this.part && !(this.entry && isPassed(this.entry, this.nextBlock - 1))) return;

    const read: Span[] = [];
    while (this.nextBlock < this.shape.blocks) {
      const entry = unlessDamaged(() => readSkipEntry(this.reader, this.shape, this.nextBlock));
      if (!entry || !isPassed(entry, this.nextBlock)) break;
      const { ids, frequencies } = bitsOfBlock(entry);
      if (this.nextStart + ids + frequencies > this.reader.end) break;
      this.enter(entry);
      if (log) read.push(entry.span);
    }
    if (this.nextBlock === 0) return;
    this.part = undefined;
    this.index = this.nextBlock * BLOCK_VALUES;
    this.reader.position = this.nextStart;
    if (read.length === 0) return;
    const place = this.nextBlock < this.shape.blocks ? `block ${formatInt(this.nextBlock)}` : 'the tail';
    const hops = plural(read.length, 'block');
    log?.step(`Skip entries give each block's last id and size: hop over ${hops}, to ${place}.`, read);
  }

  private enter(entry: SkipEntry): void {
    const { ids, frequencies } = bitsOfBlock(entry);
    this.entry = entry;
    this.nextBlock++;
    this.nextStart += ids + frequencies;
    this.otherBits += this.wanted === 'values' ? frequencies : ids;
  }

  private openBlock(out: Sink): Cursor {
    const isIds = this.wanted === 'values';
    if (isIds && this.nextBlock === 0 && out.trace) explainSkipSize(out.trace, this.shape);
    this.reader.position = this.nextStart;
    const entry = readSkipEntry(this.reader, this.shape, this.nextBlock);
    explainSkipEntry(out, entry, this.nextBlock, this.wanted);
    const previousId = this.entry?.lastId.value;
    const bits = bitsOfBlock(entry);
    const reader = this.reader.fork(this.nextStart + (isIds ? 0 : bits.ids));
    this.enter(entry);
    this.frequencySum = 0;

    const width = (isIds ? bits.ids : bits.frequencies) / BLOCK_VALUES;
    const block = openBitPacked({ reader, count: BLOCK_VALUES }, { width, lanes: 4 });
    if (isIds) return new TransformCursor(block, { gaps: entry.isLessOne ? 'diff-1' : 'diff' }, previousId);
    return new TransformCursor(block, { gaps: 'none', bias: entry.isLessOne ? -1 : 0 });
  }

  private openTail(out: Sink): Cursor {
    const count = this.shape.count % BLOCK_VALUES;
    this.reader.require(this.nextStart - this.reader.position, 'a block');
    this.reader.position = this.nextStart;
    if (count > 0 && this.shape.blocks > 0) {
      out.trace?.unit('Tail', { shape: 'block', caption: `the last ${plural(count, 'posting')}, in VByte` });
    }
    if (this.wanted === 'frequencies') {
      const gaps = this.reader.fork();
      passVInts(gaps, count);
      this.stepOver(gaps.position - this.nextStart);
    }
    const tail = vbyte.open({ reader: this.reader.fork(), count }, VINT);
    if (this.wanted === 'frequencies') return tail;
    return new TransformCursor(tail, { gaps: 'diff' }, this.entry?.lastId.value);
  }

  private stepOver(bits: number): void {
    this.reader.position += bits;
    this.otherBits += bits;
  }
}

/** The frequencies of a list that stores none, in a file where others do. tantivy reads them as ones. */
export class OnesCursor extends Cursor {
  step(out: Sink): void {
    if (this.finishIfExhausted()) return;
    const count = Math.min(this.left, MAX_STEP_VALUES);
    out.trace?.unit('Not stored', { shape: 'block' });
    out.trace?.field(this.reader.span(this.reader.position, 0), {
      role: 'free',
      name: 'frequencies',
      label: 'no bits',
      meaning: 'this list stores no frequencies, and each counts as 1',
      governs: { first: out.index, count },
    });
    for (let emitted = 0; emitted < count; emitted++) this.emit(out, 1);
  }
}
