import type { BitReader } from '../../bits/reader';
import { PageBits, MAX_PAGE_READ } from '../shared/page-bits';
import { OFFSET_CODES, WHOLE_LEFTMOST } from './offset-codes';
import { type Dialect, type Range, halfOf, slackOf } from './tree';

/** With more slack than this, a codeword may not fit one read. */
const MAX_SLACK = 2 ** (MAX_PAGE_READ - 1) - 1;
const MAX_COUNT = 2 ** 30;
/** A position that no window reaches. */
const FAILED = 2 ** 30 + 1;

/** A range this short is read node by node even when it is a run, to save a branch that is hard to predict. */
const SHORT_RANGE = 8;
/** The count, lift and slack of each right half that waits for its left half. A count halves at each level. */
const waiting = new Int32Array(3 * 32);

/** The tuned loop: decodes whole ranges without explaining them, or only reads past them. */
export class RangeDecoder {
  private readonly window: PageBits;
  private readonly isBinary: boolean;
  private readonly isCentered: boolean;
  /** What to add to the slack before taking the width of a short codeword from it. */
  private readonly widthBias: number;
  private readonly gap: number;
  /** The stream position of the window's first bit. */
  private readonly origin: number;
  /** The least value that index 0 of `data` could hold, if the range reached back that far. */
  private base = 0;

  constructor(
    private readonly reader: BitReader,
    private readonly dialect: Dialect,
    private readonly data: Float64Array | undefined,
  ) {
    this.window = new PageBits(reader);
    this.origin = reader.position - this.window.first;
    this.isBinary = dialect.code === OFFSET_CODES.binary;
    this.isCentered = dialect.code === OFFSET_CODES.centered;
    this.widthBias = dialect.code === WHOLE_LEFTMOST ? 1 : 0;
    this.gap = dialect.gap;
  }

  /** Writes the values from `at` on and moves the reader. Returns false for a range that steps must read. */
  decode(range: Range, at: number): boolean {
    const slack = slackOf(range, this.dialect);
    if (slack === 0 && !this.data) return true;
    if (slack > MAX_SLACK || range.count > MAX_COUNT) return false;
    this.base = range.low - this.gap * at;
    const end = this.decodeFrom(this.reader.position - this.origin, at, range.count, slack);
    if (end > this.window.end) return false;
    this.reader.position = this.origin + end;
    return true;
  }

  /**
   * Goes down to the left, takes up the waiting right halves, and returns the position after the last codeword.
   * Each value lies `lift` or up to `slack` more above its least. A node splits the slack at its offset:
   * the left half keeps what lies below that, and the right half the rest.
   */
  private decodeFrom(start: number, first: number, wholeCount: number, wholeSlack: number): number {
    const { window, data, isBinary, isCentered } = this;
    const { isMsbFirst, end } = window;
    const stack = waiting;
    const base = +this.base;
    const gap = this.gap | 0;
    const widthBias = this.widthBias | 0;
    let position = start | 0;
    let at = first | 0;
    let count = wholeCount | 0;
    let slack = wholeSlack | 0;
    let lift = 0;
    let top = 0;
    for (;;) {
      while (count > 0 && (count < SHORT_RANGE || slack > 0)) {
        if (position > end) return FAILED;
        // Masks of all ones or none stand in for branches: whether a codeword is long is a coin toss.
        const hasBits = (0 - slack) >> 31;
        const width = 31 - Math.clz32((slack + widthBias) | 1);
        let offset = window.read(position, width + 1);
        let length = width + 1;
        if (!isBinary) {
          const head = isMsbFirst ? offset >>> 1 : offset & ((1 << width) - 1);
          const lastBit = isMsbFirst ? offset & 1 : offset >>> width;
          const shorts = (2 << width) - slack - 1;
          const isLong = (isCentered ? head + shorts - (1 << width) : shorts - head - 1) >> 31;
          offset = head + ((isCentered ? lastBit << width : head + lastBit - shorts) & isLong);
          length = width - isLong;
        }
        offset &= hasBits;
        if (offset > slack) return FAILED;
        position += length & hasBits;
        const half = halfOf(count);
        if (data !== undefined) data[at + half] = base + (gap * (at + half) + lift + offset);
        stack[top] = count - half - 1;
        stack[top + 1] = lift + offset;
        stack[top + 2] = slack - offset;
        top += 3;
        count = half;
        slack = offset;
      }
      if (data !== undefined) for (let to = at; to < at + count; to++) data[to] = base + (gap * to + lift);
      if (top === 0) return position;
      at += count + 1;
      top -= 3;
      count = stack[top];
      lift = stack[top + 1];
      slack = stack[top + 2];
    }
  }
}
