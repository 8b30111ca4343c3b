/** Bytes that lie together in memory, and the offset of the first one in their source. */
export interface Page {
  readonly start: number;
  readonly bytes: Uint8Array;
}

/** Random access to bytes that need not fit in memory. */
export interface ByteSource {
  readonly length: number;
  /** A page that holds the byte at `offset`, which must be below `length`. Pages never change. */
  page(offset: number): Page;
}

export function memorySource(bytes: Uint8Array): ByteSource {
  const whole: Page = { start: 0, bytes };
  return { length: bytes.length, page: () => whole };
}

/** Up to `length` bytes from `offset`: fewer where the source ends. Do not write to the result. */
export function readBytes(source: ByteSource, offset: number, length: number): Uint8Array {
  const wanted = Math.min(length, source.length - offset);
  if (!(wanted > 0) || offset < 0) return new Uint8Array(0);
  const first = source.page(offset);
  const inFirst = first.bytes.subarray(offset - first.start, offset - first.start + wanted);
  if (inFirst.length === wanted) return inFirst;

  const joined = new Uint8Array(wanted);
  let filled = 0;
  for (const chunk of chunksOf(source, offset, offset + wanted)) {
    joined.set(chunk, filled);
    filled += chunk.length;
  }
  return joined;
}

/** The bytes `[from, to)`, a page at a time. */
export function* chunksOf(source: ByteSource, from = 0, to = source.length): Generator<Uint8Array> {
  const end = Math.min(to, source.length);
  for (let offset = from; offset < end;) {
    const { start, bytes } = source.page(offset);
    const chunk = bytes.subarray(offset - start, Math.min(bytes.length, end - start));
    yield chunk;
    offset += chunk.length;
  }
}
