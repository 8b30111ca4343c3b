import type { BitReader } from '../../bits/reader';
import { BitWindow, MAX_WINDOW_READ } from '../shared/bit-window';
import { OFFSET_CODES, WHOLE_LEFTMOST } from './offset-codes';
import { type Dialect, type Range, halfOf, slackOf } from './tree';

/** With more slack than this, a codeword may not fit one read. */
const MAX_SLACK = 2 ** (MAX_WINDOW_READ - 1) - 1;
const MAX_COUNT = 2 ** 30;
/** A position that no window reaches. */
const FAILED = 2 ** 30 + 1;

/** The tuned loop: decodes whole ranges without explaining them, or only reads past them. */
export class RangeDecoder {
  private readonly window: BitWindow;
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
    this.window = new BitWindow(reader);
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
    const end = this.decodeFrom(this.reader.position - this.origin, at | 0, range.count | 0, 0, slack | 0);
    if (end > this.window.end) return false;
    this.reader.position = this.origin + end;
    return true;
  }

  /**
   * Recurses to the left, loops to the right, and returns the position after the last codeword.
   * Each value lies `lift` or up to `slack` more above its least. A node splits the slack at its offset:
   * the left half keeps what lies below that, and the right half the rest.
   */
  private decodeFrom(position: number, at: number, count: number, lift: number, slack: number): number {
    const { window, data, gap, base } = this;
    while (count > 0 && slack > 0) {
      if (position > window.end) return FAILED;
      const width = 31 - Math.clz32(slack + this.widthBias);
      let offset = window.read(position, width + 1);
      if (this.isBinary) {
        if (offset > slack) return FAILED;
        position += width + 1;
      } else {
        // Whether a codeword is long is a coin toss, so a mask of all ones or none stands in for a branch.
        const start = window.isMsbFirst ? offset >>> 1 : offset & ((1 << width) - 1);
        const lastBit = window.isMsbFirst ? offset & 1 : offset >>> width;
        const shorts = (2 << width) - slack - 1;
        const isLong = (this.isCentered ? start + shorts - (1 << width) : shorts - start - 1) >> 31;
        offset = start + ((this.isCentered ? lastBit << width : start + lastBit - shorts) & isLong);
        position += width - isLong;
      }
      const half = halfOf(count);
      if (half > 0) position = this.decodeFrom(position, at, half, lift, offset);
      at += half;
      lift += offset;
      if (data !== undefined) data[at] = base + (gap * at + lift);
      at++;
      count -= half + 1;
      slack -= offset;
    }
    if (data !== undefined) for (const end = at + count; at < end; at++) data[at] = base + (gap * at + lift);
    return position;
  }
}
