import { LSB_FIRST } from '../../../bits/span';
import type { BitWriter } from '../../../bits/writer';
import type { Cursor, CursorInput } from '../../../decode/cursor';
import type { Reader } from '../../../decode/reader';
import { MAX_UINT32 } from '../../../integers';
import { formatInt, plural } from '../../../wording';
import { BLOCK_VALUES } from '../../block/blocks';
import { type VByteDialect, vbyte, writeVByte } from '../../byte/vbyte';
import { type Codec, defineCodec } from '../../codec';

/**
 * FastPFor's frame for a codec that takes only whole blocks:
 *
 *     [ u32: what the blocks hold ] [ blocks of 128 ] [ 0 to 127 values in VByte ] [ zeros, to a word ]
 */
export interface Composite extends Pick<Codec, 'id' | 'title' | 'summary'> {
  /** What the header counts. */
  readonly counts: 'values' | 'blocks';
  /** Writes whole blocks, lowest bit first. */
  writeBlocks(out: BitWriter, numbers: Float64Array): void;
  openBlocks(input: CursorInput): Cursor;
}

const TAIL: VByteDialect = { groups: 'low-first', stop: 1, width: 32 };

function valuesInBlocks(count: number): number {
  return count - (count % BLOCK_VALUES);
}

/** Returns the number of values in blocks. */
function readHeader(r: Reader, counts: Composite['counts']): number {
  const scale = counts === 'blocks' ? BLOCK_VALUES : 1;
  const describe = (stored: number): string => `${plural(stored * scale, 'value')} in blocks`;
  r.need(32, 'a 32-bit word');
  r.explain?.unit('Header', { shape: 'word' });
  const stored = r.uint(32, 'little', counts === 'blocks' ? 'blocks' : 'values in blocks', (stored) => ({
    label: counts === 'blocks' ? plural(stored, 'block') : `${formatInt(stored)} in blocks`,
    meaning: `${describe(stored)} of ${BLOCK_VALUES} come first; any others follow in VByte`,
  }));
  const count = stored * scale;
  if (count !== valuesInBlocks(count)) {
    const sides = { expected: `a multiple of ${BLOCK_VALUES}`, found: describe(stored) };
    throw r.damage('header', 'The header counts values that do not fill whole blocks.', sides);
  }
  if (r.count !== undefined && count !== valuesInBlocks(r.count)) {
    const sides = { expected: valuesInBlocks(r.count), found: describe(stored) };
    r.report('count', 'The stored count disagrees with the count that was given.', sides);
  }
  return count;
}

export function defineComposite(composite: Composite): Codec {
  const { id, title, summary } = composite;
  return defineCodec({
    id,
    title,
    summary,
    traits: { isSelfChecking: true },
    family: 'library',
    options: {},
    defaults: { pad: 4 },
    domain: () => ({ min: 0, max: MAX_UINT32, order: 'any' }),
    countSource: () => 'implied',
    packing: () => LSB_FIRST,
    encode(values, out) {
      const numbers = values.numbers();
      const blocked = valuesInBlocks(numbers.length);
      out.word(composite.counts === 'blocks' ? blocked / BLOCK_VALUES : blocked, 4);
      if (blocked > 0) composite.writeBlocks(out, numbers.subarray(0, blocked));
      for (let index = blocked; index < numbers.length; index++) writeVByte(out, numbers[index], TAIL);
    },
    joinsSteps: true,
    endsItself: true,
    state: () => ({ isInTail: false }),
    header(r) {
      const count = readHeader(r, composite.counts);
      r.embed(composite.openBlocks({ reader: r.raw.fork(), count }));
    },
    unit(r, state) {
      state.isInTail = true;
      // The tail runs to the end of the data whatever count was given, so that a wrong one shows.
      r.embed(vbyte.open({ reader: r.raw.fork(), maxPadding: r.maxPadding }, TAIL));
    },
    afterEmbedded(r, { isInTail }) {
      if (isInTail) r.finish();
    },
  });
}
