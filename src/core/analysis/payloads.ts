import type { BitOrder } from '../bits/span';
import type { Resume, Stream } from '../decode/stream';
import { Container } from '../formats/container/read';
import type { IndexFile, Part } from '../formats/format';
import type { Int } from '../integers';
import { type Layout, parseLayout } from '../layout/spec';

/** One part of one list of a file: the values of list 0 unless stated. */
export interface ListRef {
  readonly file: IndexFile;
  readonly list?: number;
  readonly part?: Part;
  readonly resume?: Resume;
}

/** The bits `[start, end)` that one layout wrote, without a container's bookkeeping. */
export interface Payload {
  readonly start: number;
  readonly end: number;
  readonly order: BitOrder;
  /** Undefined in a format whose layouts are its own, and have no encoder here. */
  readonly layout: Layout | undefined;
  /** The index of its first value. */
  readonly first: number;
  /** Subtracted from every value before it was encoded. */
  readonly base: Int;
}

export function streamAt({ file, list = 0, part = 'values' }: ListRef): Stream {
  return file.streamOf(list, part);
}

/** A container has a payload for each segment; any other list is one. */
export function payloadsOf(ref: ListRef, stream: Stream): Payload[] {
  const { file, list = 0, part = 'values' } = ref;
  if (!(file instanceof Container)) {
    const layout = file.format === 'raw' ? parseLayout(stream.layout) : undefined;
    const { order } = stream.open().reader.packing;
    return [{ start: stream.start, end: stream.end, order, layout, first: 0, base: 0 }];
  }
  const payloads: Payload[] = [];
  let first = 0;
  for (const { layoutNumber, payloadStart, bitLength, base, count } of file.segmentsOf(
    file.entryOf(list, part),
  )) {
    const entry = file.layoutOf(layoutNumber);
    const layout = typeof entry === 'string' ? undefined : entry;
    const order = layout?.codec.packing?.(layout.options).order ?? 'msb';
    const end = Math.min(payloadStart + bitLength, file.source.length * 8);
    payloads.push({ start: payloadStart, end, order, layout, first, base });
    first += count;
  }
  return payloads;
}
