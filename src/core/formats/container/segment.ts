import type { BitReader } from '../../bits/reader';
import { memorySource } from '../../bits/source';
import type { Span } from '../../bits/span';
import { BitWriter } from '../../bits/writer';
import { readVarint, readVarintInt, writeVarint } from '../../bits/varint';
import type { Int } from '../../integers';
import type { Encoded } from '../../layout/frame';
import type { Layout } from '../../layout/spec';
import { checksumOf } from './head';

/**
 *     [ layout ] [ count ] [ base ] [ bit length ] [ the layout's bytes ] [ CRC-32 of all that ]
 *       four varints
 */
export interface Segment {
  readonly layout: Layout;
  readonly count: number;
  /** Taken from every value before the layout saw it. */
  readonly base: Int;
  readonly encoded: Encoded;
}

/** A segment as it lies in a file. Positions are in bits. */
export interface SegmentHeader {
  readonly layoutNumber: number;
  readonly count: number;
  readonly base: Int;
  readonly bitLength: number;
  readonly spans: {
    readonly layout: Span;
    readonly count: Span;
    readonly base: Span;
    readonly bitLength: Span;
  };
  readonly start: number;
  readonly payloadStart: number;
  readonly checksumStart: number;
  readonly end: number;
}

export function writeSegment({ count, base, encoded }: Segment, layoutNumber: number): Uint8Array {
  const out = new BitWriter('msb', Infinity);
  for (const number of [layoutNumber, count, base, encoded.bitLength]) writeVarint(out, number);
  out.bytes(encoded.bytes);
  out.word(checksumOf(memorySource(out.toBytes())), 4);
  return out.toBytes();
}

/** Leaves the reader at the payload. May throw `Damage`. */
export function readSegmentHeader(reader: BitReader): SegmentHeader {
  const start = reader.position;
  const layoutNumber = readVarint(reader);
  const layoutSpan = reader.last;
  const count = readVarint(reader);
  const countSpan = reader.last;
  const base = readVarintInt(reader);
  const baseSpan = reader.last;
  const bitLength = readVarint(reader);
  const spans = { layout: layoutSpan, count: countSpan, base: baseSpan, bitLength: reader.last };
  const payloadStart = reader.position;
  const checksumStart = payloadStart + Math.ceil(bitLength / 8) * 8;
  return {
    layoutNumber,
    count,
    base,
    bitLength,
    spans,
    start,
    payloadStart,
    checksumStart,
    end: checksumStart + 32,
  };
}
