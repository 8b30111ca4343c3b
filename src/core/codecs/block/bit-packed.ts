import type { Cursor, CursorInput } from '../../decode/cursor';
import type { Decoder } from '../../decode/decoder';
import { openDecoder } from '../../decode/decoder-cursor';
import { formatInt, plural } from '../../wording';
import { beginBlock } from './blocks';
import { type BlockShape, PackedBlock } from './packed-block';

const BIT_PACKED: Decoder<unknown, BlockShape> = {
  unit(r, _state, shape) {
    const count = beginBlock(r, r.left);
    r.emitAll(new PackedBlock(r, shape, count).read(), count);
  },
  access(r, _state, shape, index, log) {
    if (r.index > 0 || index >= r.left) return undefined;
    const spans = new PackedBlock(r, shape, r.left).spansOf(index);
    const value = r.gather(spans, 'slot');
    const text = `Slots have ${plural(shape.width, 'bit')} each, so slot ${index} is read directly`;
    log?.step(`${text}: ${formatInt(value)}.`, spans);
    return value;
  },
};

/** One block of up to 256 packed values whose width the caller has read, under any packing that does not swap. */
export function openBitPacked(input: CursorInput & { readonly count: number }, shape: BlockShape): Cursor {
  return openDecoder(BIT_PACKED, input, shape);
}
