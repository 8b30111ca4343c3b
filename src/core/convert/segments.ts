import { memorySource } from '../bits/source';
import { isError } from '../decode/diagnostic';
import { Sink } from '../decode/sink';
import { decodeStream } from '../decode/stream';
import { EncodeError } from '../errors';
import type { Segment } from '../formats/container/segment';
import type { Part } from '../formats/parts';
import { IntList } from '../int-list';
import { type Int, subtract } from '../integers';
import { type Order, forUnsorted, orderOf, withDefaultGaps } from '../layout/domain';
import type { Encoded } from '../layout/frame';
import { encodeValues, encodedStream } from '../layout/layout';
import { decodeBare } from '../layout/short';
import type { Layout } from '../layout/spec';
import { copyBytes } from '../slabs';

/** A longer list is cut into segments, so that any codec converts any list in bounded memory. */
export const SEGMENT_VALUES = 2 ** 20;

const shortList = new Sink();
/** A short list is copied here to be read back, which spares it a source and a view of its own. */
const shortBytes = new Uint8Array(2 ** 13);
const shortSource = memorySource(shortBytes);

/** Encodes, decodes and compares: nothing is offered that does not give its values back. */
export function encodeVerified(layout: Layout, values: IntList): Encoded {
  const encoded = encodeValues(layout, values);
  const fits = encoded.bytes.length <= shortBytes.length;
  if (fits) copyBytes(encoded.bytes, shortBytes, 0);
  const isShort = fits && decodeBare(layout, shortSource, 0, encoded.bitLength, values.length, shortList);
  const decoded = isShort ? shortList : decodeStream(encodedStream(layout, encoded, values.length));
  const difference = decoded.values.firstDifference(values);
  if (difference === -1 && !decoded.diagnostics.some(isError)) return encoded;
  throw new Error(
    `${layout.spec} did not give its values back (first difference at index ${difference}). Nothing was written.`,
  );
}

/** The layout that a container gives to the values of a part when the user asks for `layout`. */
export function containerLayout(layout: Layout, values: IntList, part: Part, order?: Order): Layout {
  return part.mayBeSorted ? withDefaultGaps(layout, values, order) : forUnsorted(layout);
}

/** If sorted values continue after `previous`, subtracts it from each of them and returns it. Otherwise returns 0. */
export function takeBase(values: IntList, previous: Int, part: Part): Int {
  const goesOn = part.mayBeSorted && previous > 0 && values.get(0) > previous && orderOf(values) !== 'any';
  if (!goesOn) return 0;
  for (let at = 0; at < values.length; at++) values.set(at, subtract(values.get(at), previous));
  return previous;
}

/** The refusal of a segment that starts at index `first`, in terms of the whole list. */
export function refusalInList({ index, reason, wayOut }: EncodeError, first: number, base: Int): EncodeError {
  return new EncodeError(first + index, base === 0 ? reason : `less its segment's base ${reason}`, wayOut);
}

/** Cuts one stream's values into segments and encodes them. */
export class Segmenter {
  private readonly pending = new IntList();

  /** `index` is that of the first value, for messages; `previous` is the value before it. */
  constructor(
    private readonly layout: Layout,
    private readonly part: Part,
    private readonly emit: (segment: Segment) => void,
    private index = 0,
    private previous: Int = 0,
  ) {}

  /** Readies it for another stream, whose first value has this index. */
  restart(index = 0): void {
    this.index = index;
    this.previous = 0;
  }

  add(batch: IntList): void {
    for (let taken = 0; taken < batch.length;) {
      const room = Math.min(SEGMENT_VALUES - this.pending.length, batch.length - taken);
      this.pending.append(batch, taken, taken + room);
      taken += room;
      if (this.pending.length === SEGMENT_VALUES) this.flush();
    }
  }

  flush(): void {
    const { pending, previous, part } = this;
    const count = pending.length;
    if (count === 0) return;
    this.previous = pending.get(count - 1);
    const base = takeBase(pending, previous, part);

    const layout = containerLayout(this.layout, pending, part);
    try {
      this.emit({ layout, count, base, encoded: encodeVerified(layout, pending) });
    } catch (error) {
      throw error instanceof EncodeError ? refusalInList(error, this.index, base) : error;
    }
    this.index += count;
    pending.truncate(0);
  }
}
