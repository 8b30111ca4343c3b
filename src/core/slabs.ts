/**
 * Small arrays cut from larger blocks of zeros. A typed array with a buffer of its own takes about a microsecond
 * to make and to collect, which is more than decoding a short list does. Never hand on such an array's `buffer`.
 */
const SLAB_BYTES = 2 ** 14;
const MAX_SMALL_BYTES = 2 ** 10;
const FEW_BYTES = 16;

let slab = new ArrayBuffer(SLAB_BYTES);
let used = 0;

/** The offset of `bytes` fresh bytes in the current slab. */
function take(bytes: number): number {
  if (used + bytes > SLAB_BYTES) [slab, used] = [new ArrayBuffer(SLAB_BYTES), 0];
  const offset = used;
  used += (bytes + 7) & ~7;
  return offset;
}

export function allocateFloats(length: number): Float64Array {
  if (!(length * 8 <= MAX_SMALL_BYTES)) return new Float64Array(length);
  const offset = take(length * 8);
  return new Float64Array(slab, offset, length);
}

export function allocateBytes(length: number): Uint8Array {
  if (!(length <= MAX_SMALL_BYTES)) return new Uint8Array(length);
  const offset = take(length);
  return new Uint8Array(slab, offset, length);
}

/** Like `target.set(bytes, at)`, which takes longer to start than a few bytes take to copy. */
export function copyBytes(bytes: Uint8Array, target: Uint8Array, at: number): void {
  if (bytes.length > FEW_BYTES) target.set(bytes, at);
  else for (let index = 0; index < bytes.length; index++) target[at + index] = bytes[index];
}
