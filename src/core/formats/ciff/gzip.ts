// The gzip file format, RFC 1952: one or more members, each a deflate stream with its CRC-32 and size.
import {
  ZStream,
  Z_NO_FLUSH,
  Z_OK,
  Z_STREAM_END,
  zlibInflate,
  zlibInflateInit2,
  zlibInflateReset,
} from 'pako';
import { type ByteSource, readBytes } from '../../bits/source';
import { byteSpan } from '../../bits/span';
import { MemorySpool, type Spool } from '../../bits/spool';
import { type DiagnosticKind, mismatch } from '../../decode/diagnostic';
import { Sink } from '../../decode/sink';
import { InputError } from '../../errors';
import { formatHex, formatInt, formatSize } from '../../wording';
import type { Work } from '../../work';
import type { Unpacked } from '../format';

/** Where there is no disk for a temporary file. Inflating this much takes about a second. */
export const MAX_INFLATED_IN_MEMORY = 128_000_000;
const CHUNK_BYTES = 1 << 16;
/** Tells zlib to expect a gzip member (16) with the largest window (15). */
const GZIP_WINDOW_BITS = 16 + 15;

export function isGzip(source: ByteSource, offset = 0): boolean {
  const [first, second, method] = readBytes(source, offset, 3);
  return first === 0x1f && second === 0x8b && method === 8;
}

/** One pass over a gzip file. Problems are placed in the inflated bytes, as everything in the file is. */
class Inflation {
  /** The bytes read and written so far. */
  offset = 0;
  length = 0;
  private readonly problems = new Sink();
  private readonly zlib = new ZStream();

  constructor(
    private readonly packed: ByteSource,
    private readonly spool: Spool,
  ) {
    zlibInflateInit2(this.zlib, GZIP_WINDOW_BITS);
    this.zlib.output = new Uint8Array(CHUNK_BYTES);
  }

  /** Pauses after each chunk. */
  *run(): Generator<void> {
    for (let member = 1; yield* this.inflateMember(member); member++) {
      yield* this.skipZeros();
      if (this.offset === this.packed.length) return;
      if (isGzip(this.packed, this.offset)) continue;
      const found = `${formatSize(this.packed.length - this.offset)} more`;
      const message = `Byte ${formatInt(this.offset)} of the gzip file starts no member, so the rest is not read.`;
      this.report('trailing', message, 'a gzip member, zeros or the end', found);
      return;
    }
  }

  finish(): Unpacked {
    return { source: this.spool.finish(), problems: this.problems.diagnostics };
  }

  /** Returns whether the end of the member was found. */
  private *inflateMember(member: number): Generator<void, boolean> {
    const { zlib } = this;
    zlibInflateReset(zlib);
    let status = Z_OK as number;
    while (status === Z_OK) {
      status = this.inflateChunk();
      yield;
    }
    if (status === Z_STREAM_END) return true;

    const which = `Gzip member ${formatInt(member)}`;
    if (zlib.msg === 'incorrect data check') {
      const message = `${which} does not inflate to the CRC-32 that it ends with.`;
      this.report('checksum', message, formatHex(this.lastWord(), 8), formatHex(zlib.adler >>> 0, 8));
      // zlib stops before the size, which follows the CRC-32.
      this.offset = Math.min(this.offset + 4, this.packed.length);
      return true;
    }
    if (zlib.msg === 'incorrect length check') {
      const message = `${which} does not inflate to the size that it ends with.`;
      this.report('count', message, this.lastWord(), zlib.total_out % 2 ** 32);
      return true;
    }
    const message = `${which} is cut short or damaged near byte ${formatInt(this.offset)} of the file. What could be inflated is shown.`;
    this.report('truncated', message, 'more compressed data', zlib.msg || 'the end of the file');
    return false;
  }

  private inflateChunk(): number {
    const { zlib, packed, offset } = this;
    const { start, bytes } =
      offset < packed.length ? packed.page(offset) : { start: offset, bytes: new Uint8Array(0) };
    zlib.input = bytes.subarray(offset - start, offset - start + CHUNK_BYTES);
    zlib.next_in = zlib.next_out = 0;
    zlib.avail_in = zlib.input.length;
    zlib.avail_out = CHUNK_BYTES;
    const status = zlibInflate(zlib, Z_NO_FLUSH);
    this.offset += zlib.next_in;
    this.length += zlib.next_out;
    this.spool.write(zlib.output.subarray(0, zlib.next_out));
    return status;
  }

  /** Tapes, archivers and downloads that reserve room leave zeros after a member. */
  private *skipZeros(): Generator<void> {
    while (readBytes(this.packed, this.offset, 1)[0] === 0) {
      const bytes = readBytes(this.packed, this.offset, CHUNK_BYTES);
      const firstOther = bytes.findIndex((byte) => byte !== 0);
      this.offset += firstOther < 0 ? bytes.length : firstOther;
      yield;
    }
  }

  private lastWord(): number {
    return readBytes(this.packed, this.offset - 4, 4).reduceRight((word, byte) => word * 256 + byte, 0);
  }

  private report(
    kind: DiagnosticKind,
    message: string,
    expected: number | string,
    found: number | string,
  ): void {
    this.problems.report(mismatch(kind, message, { expected, found }, byteSpan(this.length, 0)));
  }
}

/** At least `enough` inflated bytes, where there are that many, for a bounded amount of reading. */
export function inflateStart(packed: ByteSource, enough: number): ByteSource {
  const inflation = new Inflation(packed, new MemorySpool());
  const chunks = inflation.run();
  while (inflation.length < enough && inflation.offset < 2 * enough && !chunks.next().done);
  return inflation.finish().source;
}

export function* inflateWhole(packed: ByteSource, spool: Spool, limit = Infinity): Work<Unpacked> {
  const inflation = new Inflation(packed, spool);
  for (const chunks = inflation.run(); !chunks.next().done;) {
    if (inflation.length > limit) {
      throw new InputError(
        `This gzipped CIFF file inflates to more than the limit of ${formatSize(limit)}. Unpack it with gunzip: a plain CIFF file may have any size.`,
      );
    }
    yield inflation.offset / packed.length;
  }
  return inflation.finish();
}
