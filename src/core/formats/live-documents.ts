import { BitReader } from '../bits/reader';
import type { ByteSource } from '../bits/source';
import type { ByteOrder } from '../bits/span';
import { unlessDamaged } from '../decode/diagnostic';
import type { Deletions } from '../decode/stream';

/** A bit for each of a segment's documents, in 64-bit words from the byte `from` on. A deleted one has a zero. */
export class LiveDocuments implements Deletions {
  constructor(
    private readonly source: ByteSource,
    private readonly from: number,
    private readonly documents: number,
    private readonly endian: ByteOrder,
  ) {}

  has(id: number): boolean {
    return id >= 0 && id < this.documents && unlessDamaged(() => this.bitsFrom(id).read(1)) === 0;
  }

  /** Throws `Damage`. */
  countDeleted(): number {
    return this.documents - this.bitsFrom(0).countOnes(this.documents);
  }

  private bitsFrom(id: number): BitReader {
    const packing = { order: 'lsb', swap: this.endian === 'big' ? 8 : 1 } as const;
    return new BitReader(this.source, this.from * 8 + id, undefined, packing, this.from);
  }
}
