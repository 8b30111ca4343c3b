import { joinSources } from './pieces';
import { type ByteSource, memorySource } from './source';

const CHUNK_BYTES = 2 ** 20;

/** Collects output of unknown size, to be read back as a source. */
export interface Spool {
  /** Copies the bytes. */
  write(bytes: Uint8Array): void;
  finish(): ByteSource;
}

/** Gathers small writes into chunks, which stay in memory unless a subclass keeps them elsewhere. */
export class MemorySpool implements Spool {
  private readonly kept: ByteSource[] = [];
  private chunk = new Uint8Array(4096);
  private filled = 0;

  write(bytes: Uint8Array): void {
    for (let taken = 0; taken < bytes.length;) {
      if (this.filled === this.chunk.length) {
        this.flush();
        this.chunk = new Uint8Array(CHUNK_BYTES);
      }
      const piece = bytes.subarray(taken, taken + this.chunk.length - this.filled);
      this.chunk.set(piece, this.filled);
      this.filled += piece.length;
      taken += piece.length;
    }
  }

  finish(): ByteSource {
    this.flush();
    return joinSources(this.kept);
  }

  protected keep(chunk: Uint8Array): void {
    this.kept.push(memorySource(chunk));
  }

  private flush(): void {
    this.keep(this.chunk.subarray(0, this.filled));
    this.filled = 0;
  }
}
