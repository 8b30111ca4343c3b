import { LSB_FIRST } from '../../../bits/span';
import type { BitWriter } from '../../../bits/writer';
import type { Cursor, CursorInput } from '../../../decode/cursor';
import { Damage } from '../../../decode/diagnostic';
import { PartsCursor } from '../../../decode/parts-cursor';
import type { Sink } from '../../../decode/sink';
import { MAX_UINT32 } from '../../../integers';
import { formatInt, plural } from '../../../wording';
import { BLOCK_VALUES } from '../../block/blocks-cursor';
import { type ContinuationCode, writeContinued } from '../../byte/continuation';
import { VByteCursor } from '../../byte/vbyte';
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

const TAIL: ContinuationCode = { unit: 8, groups: 'low-first', stop: 1, width: 32 };

function valuesInBlocks(count: number): number {
  return count - (count % BLOCK_VALUES);
}

class CompositeCursor extends PartsCursor {
  private isPastBlocks = false;

  constructor(
    input: CursorInput,
    private readonly composite: Composite,
  ) {
    super(input);
  }

  protected openPart(out: Sink): Cursor {
    // The tail runs to the end of the data whatever count was given, so that a wrong one shows.
    if (this.isPastBlocks) return new VByteCursor({ reader: this.reader.fork(), slack: this.slack }, TAIL);
    const count = this.readHeader(out);
    return this.composite.openBlocks({ reader: this.reader.fork(), count });
  }

  protected closePart(part: Cursor): void {
    this.reader.position = part.end;
    this.done = this.isPastBlocks;
    this.isPastBlocks = true;
  }

  private readHeader(out: Sink): number {
    const stored = this.reader.word(4);
    const span = this.reader.last;
    const countsBlocks = this.composite.counts === 'blocks';
    const count = countsBlocks ? stored * BLOCK_VALUES : stored;
    const found = `${plural(count, 'value')} in blocks`;
    out.trace?.unit('Header', { shape: 'word' });
    out.trace?.field(span, {
      role: 'header',
      name: countsBlocks ? 'blocks' : 'values in blocks',
      label: countsBlocks ? plural(stored, 'block') : `${formatInt(stored)} in blocks`,
      meaning: `${found} of ${BLOCK_VALUES} come first; any others follow in VByte`,
    });
    if (count !== valuesInBlocks(count)) {
      const message = 'The header counts values that do not fill whole blocks.';
      throw new Damage({ kind: 'header', message, expected: `a multiple of ${BLOCK_VALUES}`, found, span });
    }
    if (this.count !== undefined && count !== valuesInBlocks(this.count)) {
      const message = 'The stored count disagrees with the count that was given.';
      out.report({ kind: 'count', message, expected: formatInt(valuesInBlocks(this.count)), found, span });
    }
    return count;
  }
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
      for (let index = blocked; index < numbers.length; index++) writeContinued(out, numbers[index], TAIL);
    },
    open: (input) => new CompositeCursor(input, composite),
  });
}
