import type { Span } from '../../bits/span';
import type { BitWriter } from '../../bits/writer';
import { writeVarint } from '../../bits/varint';
import type { Note } from '../../decode/explainer';
import type { Reader } from '../../decode/reader';
import type { Int } from '../../integers';
import type { Encoded } from '../../layout/frame';
import type { Layout } from '../../layout/spec';
import { formatInt, plural } from '../../wording';
import { checksumOfBytes } from './head';

/**
 *     [ layout ] [ count ] [ base ] [ bit length ] [ the layout's bytes ] [ CRC-32 of all that ]
 *       four varints
 */
export interface Segment {
  readonly layout: Layout;
  readonly count: number;
  /** Subtracted from every value before it was encoded. */
  readonly base: Int;
  readonly encoded: Encoded;
}

/** A segment as it lies in a file. Positions are in bits. */
export interface SegmentHeader {
  readonly layoutNumber: number;
  readonly count: number;
  readonly base: Int;
  readonly bitLength: number;
  readonly spans: Readonly<Record<'layout' | 'count' | 'base' | 'bitLength', Span>>;
  readonly start: number;
  readonly payloadStart: number;
  readonly checksumStart: number;
  readonly end: number;
}

/** Returns the number of bytes that it wrote. */
export function writeSegment(
  out: BitWriter,
  { count, base, encoded }: Segment,
  layoutNumber: number,
): number {
  const start = out.length / 8;
  writeVarint(out, layoutNumber);
  writeVarint(out, count);
  writeVarint(out, base);
  writeVarint(out, encoded.bitLength);
  out.bytes(encoded.bytes);
  out.word(checksumOfBytes(out.toBytes(start)), 4);
  return out.length / 8 - start;
}

/** Leaves the reader at the payload. `specOf` puts a layout's number in words, for a reader that explains. */
export function readSegmentHeader(r: Reader, specOf?: (layoutNumber: number) => string): SegmentHeader {
  const start = r.position;
  const layoutNumber = Number(
    r.varint('layout', (number) => ({
      role: 'header',
      label: `layout ${number}`,
      meaning: `entry ${number} of the layout table: ${specOf?.(Number(number))}`,
    })),
  );
  const layoutSpan = r.last;
  const count = Number(r.varint('count', countNote));
  const countSpan = r.last;
  const base = r.varint('base', baseNote);
  const baseSpan = r.last;
  const bitLength = Number(r.varint('bit length', bitLengthNote));
  const spans = { layout: layoutSpan, count: countSpan, base: baseSpan, bitLength: r.last };
  const payloadStart = r.position;
  const checksumStart = payloadStart + Math.ceil(bitLength / 8) * 8;
  const end = checksumStart + 32;
  return { layoutNumber, count, base, bitLength, spans, start, payloadStart, checksumStart, end };
}

function countNote(count: Int): Note {
  const meaning = `the segment holds ${plural(Number(count), 'value')}`;
  return { role: 'header', label: `count ${formatInt(count)}`, meaning };
}

function baseNote(base: Int): Note {
  const meaning =
    base === 0 ? 'nothing is added to the values' : `${formatInt(base)} is added to every value`;
  return { role: 'header', label: `base ${formatInt(base)}`, meaning };
}

function bitLengthNote(bits: Int): Note {
  const meaning = `the values take ${plural(Number(bits), 'bit')}`;
  return { role: 'header', label: `bit length ${formatInt(bits)}`, meaning };
}
