import type { Cursor, CursorInput } from '../../decode/cursor';
import type { Sink } from '../../decode/sink';
import type { QueryLog } from '../../decode/trace';
import { formatInt, plural } from '../../wording';
import { BlocksCursor } from './blocks-cursor';
import { type BlockShape, PackedBlock, valueSlots } from './packed-block';

class BitPackedCursor extends BlocksCursor {
  constructor(
    input: CursorInput & { readonly count: number },
    private readonly shape: BlockShape,
  ) {
    super(input, input.count);
  }

  protected readBlock(out: Sink, count: number): void {
    new PackedBlock(this.reader, this.shape, count).read(out, valueSlots(out.index));
    this.emitted(out, count);
  }

  override access(index: number, log?: QueryLog): number | undefined {
    if (this.index > 0 || index >= this.size) return undefined;
    const block = new PackedBlock(this.reader, this.shape, this.size);
    const value = block.get(index);
    const text = `Slots have ${plural(this.shape.width, 'bit')} each, so slot ${index} is read directly`;
    log?.step(`${text}: ${formatInt(value)}.`, block.spansOf(index));
    return value;
  }
}

/** One block of up to 256 packed values whose width the caller has read, under any packing that does not swap. */
export function openBitPacked(input: CursorInput & { readonly count: number }, shape: BlockShape): Cursor {
  return new BitPackedCursor(input, shape);
}
