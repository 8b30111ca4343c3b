import { MAX_UINT32 } from '../integers';

const CHUNK_BITS = 12;
const IN_CHUNK = 2 ** CHUNK_BITS - 1;

/**
 * Where each of possibly millions of records starts, in four bytes each up to 4 GB. It grows in chunks, so it leaves no
 * old copies of itself to be collected.
 */
export class Offsets {
  length = 0;
  last = 0;
  private readonly chunks: (Uint32Array | Float64Array)[] = [];

  constructor(first: number) {
    this.push(first);
  }

  push(offset: number): void {
    const chunk = this.length >>> CHUNK_BITS;
    this.chunks[chunk] ??= new Uint32Array(2 ** CHUNK_BITS);
    if (offset > MAX_UINT32 && this.chunks[chunk] instanceof Uint32Array)
      this.chunks[chunk] = Float64Array.from(this.chunks[chunk]);
    this.chunks[chunk][this.length++ & IN_CHUNK] = this.last = offset;
  }

  at(record: number): number {
    return this.chunks[record >>> CHUNK_BITS][record & IN_CHUNK];
  }
}
