import { BitReader } from '../bits/reader';
import { type ByteSource, memorySource } from '../bits/source';
import { MSB_FIRST } from '../bits/span';
import { BitWriter } from '../bits/writer';
import type { CountSource } from '../codecs/codec';
import { BoundedCursor } from '../decode/bounded-cursor';
import type { Cursor, CursorInput } from '../decode/cursor';
import { Sink } from '../decode/sink';
import type { Stream } from '../decode/stream';
import { InputError } from '../errors';
import { IntList } from '../int-list';
import { remembered } from '../remembered';
import { type Encoded, type Frame, openFrame, writeFrame } from './frame';
import { checkDomain, checkType } from './refusals';
import type { Layout } from './spec';
import { commonOf, transformOf } from './transform-of';
import { TransformCursor, isIdentity, toStored } from '../decode/transform';

/** Where in a source a raw stream lies, and how many values it holds. */
export interface Extent {
  readonly offset?: number;
  /** In bits, because a pasted bit string need not fill its last byte. */
  readonly bitLength?: number;
  readonly count?: number;
}

export const frameOf = remembered((layout: Layout): Frame => {
  const { header, pad } = commonOf(layout);
  const { codec, options } = layout;
  const packing = codec.packing?.(options) ?? MSB_FIRST;
  const word = codec.packing && typeof options.word === 'number' ? options.word : 8 * packing.swap;
  return { header, pad, word, packing };
});

export function countSourceOf(layout: Layout): CountSource {
  return layout.options.header === 'none' ? layout.codec.countSource(layout.options) : 'stored';
}

const MAX_REUSED_NUMBERS = 2 ** 18;
/** An index has many lists, and a buffer for the gaps of each would cost time and hold memory until it is collected. */
const reusedNumbers = new IntList();

/** The numbers that the codec is given for `values`. Throws an `EncodeError` when it cannot hold them. */
export function storedNumbers(layout: Layout, values: IntList, reused?: IntList): IntList {
  checkType(layout, values);
  const stored = toStored(values, transformOf(layout), undefined, reused);
  checkDomain(layout, values, stored);
  return stored;
}

/** The layout's bytes for `values`. Throws an `InputError` when it cannot hold them. */
export function encodeValues(layout: Layout, values: IntList, maxBytes?: number): Encoded {
  const stored = storedNumbers(
    layout,
    values,
    values.length <= MAX_REUSED_NUMBERS ? reusedNumbers : undefined,
  );
  const frame = frameOf(layout);
  const body = new BitWriter(frame.packing.order, maxBytes);
  layout.codec.encode(stored, body, layout.options);
  return writeFrame(frame, values.length, body);
}

/** A cursor over the layout's frame, codec and transform. It may throw `Damage`. */
export function openLayout(layout: Layout, input: CursorInput): Cursor {
  const framed = openFrame(input, frameOf(layout), (body) => layout.codec.open(body, layout.options));
  const transform = transformOf(layout);
  return isIdentity(transform) ? framed : new TransformCursor(framed, transform);
}

/** Bytes read under one layout, with no format around them. */
export function rawStream(layout: Layout, source: ByteSource, extent: Extent = {}): Stream {
  const { offset = 0, count } = extent;
  if (offset > source.length) {
    throw new InputError(
      `The offset ${offset} lies past the end of the data, which has ${source.length} bytes.`,
    );
  }
  if (count === undefined && countSourceOf(layout) === 'needed') {
    throw new InputError(`${layout.spec} does not store how many values it holds. Give the count.`);
  }
  const start = offset * 8;
  const end = Math.min(source.length * 8, start + (extent.bitLength ?? Infinity));
  const open = (): BoundedCursor =>
    new BoundedCursor(openLayout(layout, { reader: new BitReader(source, start, end), count }));
  return {
    source,
    layout: layout.spec,
    count: count ?? storedCount(layout, open),
    start,
    end,
    bitLength: end - start,
    open,
  };
}

/** Freshly encoded bytes as a stream. */
export function encodedStream(layout: Layout, encoded: Encoded, count: number): Stream {
  return rawStream(layout, memorySource(encoded.bytes), { count });
}

function storedCount(layout: Layout, open: () => Cursor): number | undefined {
  if (countSourceOf(layout) !== 'stored') return undefined;
  const cursor = open();
  cursor.step(new Sink());
  return cursor.count;
}
