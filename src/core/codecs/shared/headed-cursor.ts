import type { BitReader } from '../../bits/reader';
import type { Cursor, CursorInput } from '../../decode/cursor';
import type { Sink } from '../../decode/sink';
import type { Int } from '../../integers';
import { PrefacedParts } from './prefaced-parts';

/** What a header leads to. */
export interface Body {
  readonly cursor: Cursor;
  /** Runs after the last value, with a reader just past the body. `last` is undefined if it was skipped. */
  close?(last: Int | undefined, reader: BitReader, out: Sink): void;
}

/** Reads and explains a header. Returns undefined for a list that has no values and no more bits. */
export type HeaderParser = (input: CursorInput, out: Sink) => Body | undefined;

/** A header, the cursor that it describes, and the checks that hold the two together. */
export class HeadedCursor extends PrefacedParts {
  private close: Body['close'] = undefined;

  constructor(
    input: CursorInput,
    private readonly readHeader: HeaderParser,
  ) {
    super(input);
  }

  protected openPart(out: Sink): Cursor | undefined {
    const body = this.readHeader(
      { reader: this.reader, count: this.count, maxPadding: this.maxPadding },
      out,
    );
    this.close = body?.close;
    this.count = body ? (body.cursor.count ?? this.count) : 0;
    return body?.cursor;
  }

  protected closePart(_body: Cursor, out: Sink): void {
    this.close?.(this.last, this.reader, out);
    this.done = true;
  }
}

/** For a layout that writes nothing at all for an empty list. */
export function isEmptyList({ reader, count, maxPadding = 0 }: CursorInput): boolean {
  return count === undefined ? reader.remaining === 0 : count === 0 && reader.remaining <= maxPadding;
}
