import type { BitReader } from '../bits/reader';
import { MSB_FIRST, type Packing } from '../bits/span';
import { BitWriter } from '../bits/writer';
import { readVarint, writeVarint } from '../codecs/shared/varint';
import type { Cursor, CursorInput } from '../decode/cursor';
import { readPadding } from '../decode/padding';
import { PartsCursor } from '../decode/parts-cursor';
import type { Sink } from '../decode/sink';
import { roundUp } from '../integers';
import { formatInt, plural } from '../wording';

/**
 * What encoders put around a codec's bits:
 *
 *     [ header: the count ] [ the codec's bits ] [ zeros, to a multiple of `pad` bytes ]
 */
export interface Frame {
  readonly header: 'none' | 'u32' | 'u32be' | 'u64' | 'varint';
  readonly pad: number;
  readonly packing: Packing;
  /** The size in bits of the words that the codec's bits fill. The last one is written whole. */
  readonly word: number;
}

export interface Encoded {
  readonly bytes: Uint8Array;
  /** The length without the zeros that fill the last byte. */
  readonly bitLength: number;
}

export function writeFrame(frame: Frame, count: number, body: BitWriter): Encoded {
  if (frame.word > 8) body.align(frame.word);
  const bytes = body.toBytes();
  const { swap } = frame.packing;
  if (swap > 1) for (let at = 0; at < bytes.length; at += swap) bytes.subarray(at, at + swap).reverse();
  if (frame.header === 'none' && frame.pad === 1) return { bytes, bitLength: body.length };

  const out = new BitWriter(body.order);
  if (frame.header === 'varint') writeVarint(out, count);
  else if (frame.header !== 'none') out.word(count, frame.header === 'u64' ? 8 : 4, endianOf(frame));
  out.append(body);
  if (frame.pad > 1) out.align(frame.pad * 8);
  return { bytes: out.toBytes(), bitLength: out.length };
}

function endianOf(frame: Frame): 'big' | 'little' {
  return frame.header === 'u32be' ? 'big' : 'little';
}

/** Reads the count of a frame with a header, from a reader that does not swap. */
export function readFrameCount(frame: Frame, reader: BitReader): number {
  if (frame.header === 'varint') return readVarint(reader);
  return reader.word(frame.header === 'u64' ? 8 : 4, endianOf(frame));
}

export class FrameCursor extends PartsCursor {
  private readonly start: number;

  constructor(
    input: CursorInput,
    private readonly frame: Frame,
    private readonly openBody: (input: CursorInput) => Cursor,
  ) {
    super({ ...input, reader: input.reader.repacked({ order: frame.packing.order, swap: 1 }) });
    this.start = input.reader.position;
  }

  override step(out: Sink): void {
    super.step(out);
    this.count ??= this.part?.count;
  }

  protected openPart(out: Sink): Cursor {
    if (this.frame.header !== 'none') this.readHeader(out);
    const slack = Math.max(this.frame.pad * 8, this.frame.word) - 1;
    return this.openBody({ reader: this.reader.repacked(this.frame.packing), count: this.count, slack });
  }

  protected closePart(body: Cursor, out: Sink): void {
    this.done = true;
    this.count ??= body.count;
    const reader = body.reader.fork(body.end);
    const bodyStart = this.reader.position;
    const wordEnd = bodyStart + roundUp(body.end - bodyStart, this.frame.word);
    const padEnd = this.start + roundUp(wordEnd - this.start, this.frame.pad * 8);
    // A container or a pasted bit string may end inside the last byte.
    const bits = Math.min(wordEnd, Math.max(reader.end, wordEnd - 7)) - body.end;
    if (bits > 0 || padEnd > wordEnd) out.trace?.unit('Padding');
    this.reader.position = body.end;
    readPadding(reader, bits, out);
    this.reader.position = reader.position;
    readPadding(this.reader, padEnd - wordEnd, out);
  }

  private readHeader(out: Sink): void {
    const reader = this.reader.repacked(MSB_FIRST);
    const stored = readFrameCount(this.frame, reader);
    this.reader.position = reader.position;
    out.trace?.unit('Header', { shape: 'word' });
    out.trace?.field(reader.last, {
      role: 'header',
      name: 'count',
      label: `count ${formatInt(stored)}`,
      meaning: `the list holds ${plural(stored, 'value')}`,
    });
    if (this.count !== undefined && this.count !== stored) {
      out.report({
        kind: 'count',
        message: 'The stored count disagrees with the count that was given.',
        expected: formatInt(this.count),
        found: formatInt(stored),
        span: reader.last,
      });
    }
    this.count ??= stored;
  }
}
