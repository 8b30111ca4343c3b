import { MSB_FIRST, type Packing } from '../bits/span';
import { writeVarint } from '../bits/varint';
import { BitWriter } from '../bits/writer';
import type { Cursor, CursorInput } from '../decode/cursor';
import type { Decoder } from '../decode/decoder';
import { openDecoder } from '../decode/decoder-cursor';
import type { Note } from '../decode/explainer';
import type { Reader } from '../decode/reader';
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

interface FramedBody {
  readonly frame: Frame;
  open(input: CursorInput): Cursor;
}

function countNote(count: number): Note {
  return { label: `count ${formatInt(count)}`, meaning: `the list holds ${plural(count, 'value')}` };
}

/** Reads the count of a frame that has a header, with a reader that goes top bit first and does not swap. */
export function readFrameCount(r: Reader, frame: Frame): number {
  r.explain?.unit('Header', { shape: 'word' });
  if (frame.header === 'varint') return Number(r.varint('count', (count) => countNote(Number(count))));
  return r.uint(frame.header === 'u64' ? 64 : 32, endianOf(frame), 'count', countNote);
}

const FRAME: Decoder<{ readonly bodyStart: number }, FramedBody> = {
  joinsSteps: true,
  start(r, { frame, open }) {
    if (frame.header !== 'none') {
      const header = r.at(r.position, { packing: MSB_FIRST });
      header.setCount(readFrameCount(header, frame));
      r.position = header.position;
    }
    const maxPadding = Math.max(frame.pad * 8, frame.word) - 1;
    r.embedBody(open({ reader: r.raw.repacked(frame.packing), count: r.count, maxPadding }));
    return { bodyStart: r.position };
  },
  afterEmbedded(r, { bodyStart }, { frame }) {
    const bodyEnd = r.position;
    const wordEnd = bodyStart + roundUp(bodyEnd - bodyStart, frame.word);
    const padEnd = r.start + roundUp(wordEnd - r.start, frame.pad * 8);
    // A seek can pass bits that are missing, and then the padding is where that shows.
    if (padEnd === bodyEnd && bodyEnd <= r.raw.end) return;
    const lastWord = r.at(bodyStart, { packing: frame.packing });
    lastWord.position = bodyEnd;
    // A container or a pasted bit string may end inside the last byte.
    const bits = Math.min(wordEnd, Math.max(lastWord.raw.end, wordEnd - 7)) - bodyEnd;
    if (bits > 0 || padEnd > wordEnd) r.explain?.unit('Padding');
    lastWord.padding(bits);
    r.position = lastWord.position;
    r.padding(padEnd - wordEnd);
  },
};

/** A cursor over a frame, whose codec's bits `open` reads. */
export function openFrame(input: CursorInput, frame: Frame, open: FramedBody['open']): Cursor {
  const reader = input.reader.repacked({ order: frame.packing.order, swap: 1 });
  return openDecoder(FRAME, { reader, count: input.count }, { frame, open });
}
