import { type ByteSource, type Page, memorySource } from './source';

interface Piece {
  readonly source: ByteSource;
  readonly from: number;
  readonly length: number;
}

/** Stretches of other sources read as one. An edit makes a new one, which shares every unchanged byte. */
class PieceSource implements ByteSource {
  readonly length: number;
  private readonly starts: number[] = [];

  constructor(readonly pieces: readonly Piece[]) {
    let length = 0;
    for (const piece of pieces) {
      this.starts.push(length);
      length += piece.length;
    }
    this.length = length;
  }

  page(offset: number): Page {
    let low = 0;
    let high = this.pieces.length - 1;
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if (this.starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    const { source, from, length } = this.pieces[low];
    const shift = this.starts[low] - from;
    const { start, bytes } = source.page(offset - shift);
    const first = Math.max(start, from);
    return {
      start: first + shift,
      bytes: bytes.subarray(first - start, Math.min(bytes.length, from + length - start)),
    };
  }
}

function piecesOf(source: ByteSource): readonly Piece[] {
  return source instanceof PieceSource ? source.pieces : [{ source, from: 0, length: source.length }];
}

export function joinSources(sources: readonly ByteSource[]): ByteSource {
  return new PieceSource(sources.flatMap(piecesOf).filter(({ length }) => length > 0));
}

/** The bytes `[from, to)` as a source of their own. */
export function sliceSource(source: ByteSource, from: number, to = source.length): ByteSource {
  const kept: Piece[] = [];
  let start = 0;
  for (const piece of piecesOf(source)) {
    const skipped = Math.max(0, from - start);
    const length = Math.min(piece.length, to - start) - skipped;
    if (length > 0) kept.push({ source: piece.source, from: piece.from + skipped, length });
    start += piece.length;
  }
  return new PieceSource(kept);
}

/** The source with the bytes `[from, to)` replaced. */
export function spliceSource(source: ByteSource, from: number, to: number, bytes: Uint8Array): ByteSource {
  return joinSources([sliceSource(source, 0, from), memorySource(bytes), sliceSource(source, to)]);
}
