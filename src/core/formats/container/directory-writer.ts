import { type ByteSource, readBytes } from '../../bits/source';
import type { Spool } from '../../bits/spool';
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
  private readonly entry = new Uint8Array(2 * WIDE);
  private readonly view = new DataView(this.entry.buffer);
  private streams = 0;
  private largest = 0;

  constructor(private readonly spool: Spool) {}

  add(end: number, count: number): void {
    this.put(0, end);
    this.put(WIDE, count);
    this.spool.write(this.entry);
    this.streams++;
    this.largest = Math.max(this.largest, end, count);
  }

  finish(): Directory {
    const { streams } = this;
    const wide = this.spool.finish();
    return this.largest > MAX_UINT32
      ? { streams, entryWidth: WIDE, entries: wide }
      : { streams, entryWidth: NARROW, entries: lowHalvesOf(wide) };
  }

  private put(offset: number, number: number): void {
    this.view.setUint32(offset, number, true);
    this.view.setUint32(offset + NARROW, number / 2 ** 32, true);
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
      for (let at = 0; at < bytes.length; at++) bytes[at] = numbers[2 * at - (at % NARROW)];
      return (latest = { start, bytes });
    },
  };
}
