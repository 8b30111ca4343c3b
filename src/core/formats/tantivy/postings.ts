import type { Span } from '../../bits/span';
import { openBitPacked } from '../../codecs/block/bit-packed';
import { BLOCK_VALUES } from '../../codecs/block/blocks';
import { PackedBlock } from '../../codecs/block/packed-block';
import { type VByteDialect, vbyte } from '../../codecs/byte/vbyte';
import { checkLastValue } from '../../codecs/shared/stated';
import { type Cursor, liesBefore } from '../../decode/cursor';
import type { Decoder } from '../../decode/decoder';
import { unlessDamaged } from '../../decode/diagnostic';
import { Reader } from '../../decode/reader';
import { TransformCursor } from '../../decode/transform';
import { formatInt, plural } from '../../wording';
import { VINT_STOP } from './envelope';
import { type ListShape, passVInts } from './list-shape';
import { type SkipEntry, bitsOfBlock, readSkipEntry, readSkipSize } from './skip-entry';

export const VINT: VByteDialect = { groups: 'low-first', stop: VINT_STOP, width: 32 };

interface ListOptions {
  readonly shape: ListShape;
  /** Whether the ids are wanted, or else the frequencies. */
  readonly isIds: boolean;
}

interface ListState {
  /** The entry of the latest block that was opened or skipped. */
  entry: SkipEntry | undefined;
  nextBlock: number;
  nextStart: number;
  isInTail: boolean;
  /** The bits of the other part that were stepped over. */
  otherBits: number;
}

/** The ids or the frequencies of one list: its blocks, each under its skip entry, and then the tail. */
export const BLOCKS_AND_TAIL: Decoder<ListState, ListOptions> = {
  state: (_r, { shape }) => ({
    entry: undefined,
    nextBlock: 0,
    nextStart: shape.blocksStart,
    isInTail: false,
    otherBits: 0,
  }),
  endsItself: true,
  joinsSteps: true,
  passedBits: (state) => state.otherBits,

  unit(r, state, options) {
    r.embed((state.nextBlock < options.shape.blocks ? openBlock : openTail)(r, state, options));
  },

  afterEmbedded(r, state, { shape, isIds }, { last }) {
    if (state.isInTail) {
      // What follows the ids is for the frequencies to check.
      const rest = isIds && shape.hasFrequencies ? r.remaining : 0;
      r.position += rest;
      state.otherBits += rest;
      r.finish();
    } else if (state.entry) {
      if (isIds) checkLastValue(r, state.entry.lastId, last);
      else checkFrequencySum(r, state.entry);
    }
  },

  seek(r, state, options, target, log) {
    const { shape, isIds } = options;
    if (state.isInTail || (target.kind === 'value' && !isIds)) return;
    const isPassed = (entry: SkipEntry | undefined, block: number): entry is SkipEntry =>
      entry !== undefined &&
      liesBefore(target, (block + 1) * BLOCK_VALUES, entry.lastId.value) &&
      (block + 1) * BLOCK_VALUES < shape.count;
    if (r.embedded && !isPassed(state.entry, state.nextBlock - 1)) return;

    const read: Span[] = [];
    while (state.nextBlock < shape.blocks) {
      const entry = unlessDamaged(() => readNextEntry(r, state, options));
      if (!isPassed(entry, state.nextBlock) || state.nextStart + bitsOfBlock(entry) > r.raw.end) break;
      enterBlock(state, entry, isIds);
      if (log) read.push(entry.span);
    }
    if (state.nextBlock === 0) return;
    r.skipTo(state.nextBlock * BLOCK_VALUES);
    r.position = state.nextStart;
    if (read.length === 0) return;
    const place = state.nextBlock < shape.blocks ? `block ${formatInt(state.nextBlock)}` : 'the tail';
    const hops = plural(read.length, 'block');
    log?.step(`Skip entries give each block's last id and size: hop over ${hops}, to ${place}.`, read);
  },
};

function readNextEntry(r: Reader, { nextBlock }: ListState, { shape, isIds }: ListOptions): SkipEntry {
  const entries = r.at(shape.entriesStart + nextBlock * shape.entryBytes * 8, { lane: 'skip' });
  return readSkipEntry(entries, shape.entryBytes, nextBlock, !isIds);
}

function enterBlock(state: ListState, entry: SkipEntry, isIds: boolean): void {
  state.entry = entry;
  state.nextBlock++;
  state.nextStart += bitsOfBlock(entry);
  state.otherBits += (isIds ? entry.frequencyWidth : entry.idWidth) * BLOCK_VALUES;
}

function openBlock(r: Reader, state: ListState, options: ListOptions): Cursor {
  const { shape, isIds } = options;
  if (isIds && state.nextBlock === 0) readSkipSize(r, shape.blocks);
  r.position = state.nextStart;
  const previousId = state.entry?.lastId.value;
  const entry = readNextEntry(r, state, options);
  enterBlock(state, entry, isIds);

  const reader = r.raw.fork(r.position + (isIds ? 0 : entry.idWidth * BLOCK_VALUES));
  const width = isIds ? entry.idWidth : entry.frequencyWidth;
  const block = openBitPacked({ reader, count: BLOCK_VALUES }, { width, lanes: 4 });
  if (isIds) return new TransformCursor(block, { gaps: entry.isLessOne ? 'diff-1' : 'diff' }, previousId);
  return new TransformCursor(block, { gaps: 'none', bias: entry.isLessOne ? -1 : 0 });
}

function openTail(r: Reader, state: ListState, { shape, isIds }: ListOptions): Cursor {
  const count = shape.count % BLOCK_VALUES;
  state.isInTail = true;
  r.need(state.nextStart - r.position, 'a block');
  r.position = state.nextStart;
  if (count > 0 && shape.blocks > 0)
    r.explain?.unit('Tail', { shape: 'block', caption: `the last ${plural(count, 'posting')}, in VByte` });
  if (!isIds) {
    passVInts(r.raw, count);
    state.otherBits += r.position - state.nextStart;
  }
  const tail = vbyte.open({ reader: r.raw.fork(), count }, VINT);
  return isIds ? new TransformCursor(tail, { gaps: 'diff' }, state.entry?.lastId.value) : tail;
}

/** Adds up the block of frequencies that ends at the reader's position. */
function checkFrequencySum(r: Reader, { frequencySum, frequencyWidth: width, isLessOne }: SkipEntry): void {
  if (!frequencySum) return;
  const again = Reader.over(r.raw.fork(r.position - width * BLOCK_VALUES));
  const stored = new PackedBlock(again, { width, lanes: 4 }, BLOCK_VALUES).read();
  let sum = isLessOne ? BLOCK_VALUES : 0;
  for (let slot = 0; slot < BLOCK_VALUES; slot++) sum += stored[slot];
  if (sum === frequencySum.value) return;
  const message = 'The frequencies of a block disagree with the sum in its skip entry.';
  r.report('skip-pointer', message, { expected: frequencySum.value, found: sum, span: frequencySum.span });
}
