import { isDecompressed, shownOffset } from './decompressed';

/** Which end of a byte a stream starts at. */
export type BitOrder = 'msb' | 'lsb';
export type ByteOrder = 'little' | 'big';

/**
 * How a stream of bits is laid into bytes. A little-endian word, read from its top bit down,
 * is an `msb` stream whose bytes are reversed in groups:
 *
 *     file    a5 95 43 50          swap = 4
 *     stream  50 43 95 a5  =  0101 0000010 0001110 0101011 0100101
 */
export interface Packing {
  readonly order: BitOrder;
  /** The size of the groups whose bytes are reversed; 1 for none. */
  readonly swap: number;
}

export const MSB_FIRST: Packing = { order: 'msb', swap: 1 };
export const LSB_FIRST: Packing = { order: 'lsb', swap: 1 };

/** Consecutive bits of a stream. Offsets count from the start of the file and may pass 2^32. */
export interface Span extends Packing {
  readonly start: number;
  readonly length: number;
  /** A byte at which a reversed group starts. */
  readonly origin: number;
}

/** One bit of a file. Bit 7 is the most significant of its byte. */
export interface BitAddress {
  readonly byte: number;
  readonly bit: number;
}

/** Whole bytes, in file order. */
export function byteSpan(offset: number, bytes: number): Span {
  return { start: offset * 8, length: bytes * 8, order: 'msb', swap: 1, origin: 0 };
}

/** `length` bits, `offset` bits into a span. In a word, the offset counts from the top bit. */
export function subSpan(span: Span, offset: number, length: number): Span {
  return { ...span, start: span.start + offset, length };
}

/** The `length` bits of a word that `word >>> shift` brings to the bottom. */
export function wordField(word: Span, shift: number, length: number): Span {
  return subSpan(word, word.length - shift - length, length);
}

/** Where the file keeps a byte of the stream. The mapping is its own inverse. */
export function fileByte(streamByte: number, swap: number, origin: number): number {
  if (swap === 1) return streamByte;
  const inGroup = (streamByte - origin) % swap;
  return streamByte - inGroup + (swap - 1 - inGroup);
}

export function addressOf(span: Span, offset = 0): BitAddress {
  const position = span.start + offset;
  const inByte = position % 8;
  return {
    byte: fileByte((position - inByte) / 8, span.swap, span.origin),
    bit: span.order === 'msb' ? 7 - inByte : inByte,
  };
}

/** A bit's offset in its file or decompressed page: 8 × its byte, plus its place in that byte in the stream's order. */
export function bitOffsetOf(span: Span, offset = 0): number {
  return shownOffset(addressOf(span, offset).byte) * 8 + ((span.start + offset) % 8);
}

export function liesInDecompressedPage(span: Span): boolean {
  return isDecompressed(span.start / 8);
}

/** A span as programs are given it. One in a decompressed page says so, and counts from the start of that page. */
export function shownSpan(span: Span): Span & { readonly isDecompressed?: true } {
  if (!liesInDecompressedPage(span)) return span;
  return {
    ...span,
    start: shownOffset(span.start / 8) * 8,
    origin: shownOffset(span.origin),
    isDecompressed: true,
  };
}

/** How far into the span a bit of the file lies; undefined when it lies outside. */
export function offsetWithin(span: Span, address: BitAddress): number | undefined {
  if (address.byte < span.origin) return undefined;
  const inByte = span.order === 'msb' ? 7 - address.bit : address.bit;
  const offset = fileByte(address.byte, span.swap, span.origin) * 8 + inByte - span.start;
  return offset >= 0 && offset < span.length ? offset : undefined;
}

/** The file's bytes `[from, to)` that a span touches, counting a reversed group whole. */
export function byteRangeOf(span: Span): { from: number; to: number } {
  const first = Math.floor(span.start / 8);
  if (span.length === 0) return { from: first, to: first };
  const last = Math.ceil((span.start + span.length) / 8) - 1;
  return {
    from: first - ((first - span.origin) % span.swap),
    to: last - ((last - span.origin) % span.swap) + span.swap,
  };
}

/** Exact for spans of one packing, and to the byte for others. */
export function spansOverlap(left: Span, right: Span): boolean {
  if (left.order === right.order && left.swap === right.swap) {
    return Math.max(left.start, right.start) < Math.min(left.start + left.length, right.start + right.length);
  }
  const leftBytes = byteRangeOf(left);
  const rightBytes = byteRangeOf(right);
  return Math.max(leftBytes.from, rightBytes.from) < Math.min(leftBytes.to, rightBytes.to);
}
