import { type ByteSource, readBytes } from '../../bits/source';
import type { Lane } from '../../bits/spool-lanes';
import { MAX_UINT32 } from '../../integers';

const WIDE = 8;
const NARROW = 4;
const PAGE_NUMBERS = 2 ** 13;

/** For each stream: where it ends, in bytes from the first segment, and its number of values. */
export interface Directory {
  readonly streams: number;
  /** The size of each number: 4 or 8. */
  readonly entryWidth: number;
  readonly entries: ByteSource;
}

/** Spools wide entries, since only the last one tells whether narrow ones will do. */
export class DirectoryWriter {
  private streams = 0;
  private largest = 0;

  constructor(private readonly lane: Lane) {}

  add(end: number, count: number): void {
    const out = this.lane.writer();
    out.word(end, WIDE);
    out.word(count, WIDE);
    this.streams++;
    this.largest = Math.max(this.largest, end, count);
  }

  finish(): Directory {
    const { streams } = this;
    const wide = this.lane.finish();
    return this.largest > MAX_UINT32
      ? { streams, entryWidth: WIDE, entries: wide }
      : { streams, entryWidth: NARROW, entries: lowHalvesOf(wide) };
  }
}

/** The first four of every eight bytes. */
function lowHalvesOf(wide: ByteSource): ByteSource {
  let latest = { start: -1, bytes: new Uint8Array(0) };
  return {
    length: wide.length / 2,
    page(offset) {
      const start = offset - (offset % (PAGE_NUMBERS * NARROW));
      if (start === latest.start) return latest;
      const numbers = readBytes(wide, 2 * start, PAGE_NUMBERS * WIDE);
      const bytes = new Uint8Array(numbers.length / 2);
      for (let at = 0; at < bytes.length; at++) bytes[at] = numbers[2 * at - (at & (NARROW - 1))];
      return (latest = { start, bytes });
    },
  };
}
