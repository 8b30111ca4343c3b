import { bitsOf } from '../../src/core/bits/reader';
import { memorySource } from '../../src/core/bits/source';
import type { Field } from '../../src/core/decode/recorder';
import { type Stream, decodeStream } from '../../src/core/decode/stream';
import { type Window, windowsOf } from '../../src/core/decode/window';
import { IntList } from '../../src/core/int-list';
import type { Int } from '../../src/core/integers';
import { encodeValues, encodedStream, rawStream } from '../../src/core/layout/layout';
import { parseLayout } from '../../src/core/layout/spec';

export function encode(spec: string, values: Iterable<Int>): Uint8Array {
  return encodeValues(parseLayout(spec), IntList.from(values)).bytes;
}

/** The encoded bits in stream order, without the padding of the last byte. */
export function encodeBits(spec: string, values: Iterable<Int>): string {
  const layout = parseLayout(spec);
  const { bytes, bitLength } = encodeValues(layout, IntList.from(values));
  const order = layout.codec.packing?.(layout.options).order ?? 'msb';
  return bitsOf(memorySource(bytes), { start: 0, length: bitLength, order, swap: 1, origin: 0 });
}

export function streamOfValues(spec: string, values: readonly Int[]): Stream {
  const layout = parseLayout(spec);
  return encodedStream(layout, encodeValues(layout, IntList.from(values)), values.length);
}

export function streamOfBytes(spec: string, bytes: ArrayLike<number>, count?: number): Stream {
  return rawStream(parseLayout(spec), memorySource(Uint8Array.from(bytes)), { count });
}

/** Bytes from zeros and ones, top bit first; anything else in the text is ignored. */
export function bytesOfBits(text: string): Uint8Array {
  const groups = text.replace(/[^01]/g, '').match(/.{1,8}/g) ?? [];
  return Uint8Array.from(groups, (group) => parseInt(group.padEnd(8, '0'), 2));
}

export function valuesOf(stream: Stream): Int[] {
  return [...decodeStream(stream).values];
}

/** The kinds of the stream's errors and warnings. */
export function problemsOf(stream: Stream): string[] {
  const { diagnostics } = decodeStream(stream);
  return diagnostics.filter(({ severity }) => severity !== 'note').map(({ kind }) => kind);
}

export function fieldsOf(from: Stream | Window[]): Field[] {
  const windows = Array.isArray(from) ? from : [...windowsOf(from)];
  return windows.flatMap((window) => window.units.flatMap((unit) => unit.fields));
}

export { pagedSource, requireCovered as assertCovered } from '../../src/core/analysis/properties/properties';
