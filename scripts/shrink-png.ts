import { deflateSync, inflateSync } from 'node:zlib';
import { memorySource } from '../src/core/bits/source';
import { checksumOf } from '../src/core/formats/container/head';

/** The signature and the header chunk. */
const HEAD_BYTES = 33;
/** A chunk has its length and type before the data, and a CRC after it. */
const CHUNK_FRAME_BYTES = 12;

function paeth(left: number, above: number, corner: number): number {
  const distance = (neighbour: number): number => Math.abs(left + above - corner - neighbour);
  return [left, above, corner].reduce((best, other) => (distance(other) < distance(best) ? other : best));
}

/** Each row starts with the number of the filter that predicts its bytes. This makes them all 0, for none. */
function removeFilters(rows: Buffer, rowBytes: number, pixelBytes: number): void {
  for (let row = 0; row < rows.length; row += rowBytes) {
    for (let at = row + 1; at < row + rowBytes; at++) {
      const hasLeft = at - pixelBytes > row;
      const left = hasLeft ? rows[at - pixelBytes] : 0;
      const above = row > 0 ? rows[at - rowBytes] : 0;
      const corner = hasLeft && row > 0 ? rows[at - rowBytes - pixelBytes] : 0;
      rows[at] += [0, left, above, (left + above) >> 1, paeth(left, above, corner)][rows[row]];
    }
    rows[row] = 0;
  }
}

function chunkOf(type: string, data: Uint8Array): Buffer {
  const chunk = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)]);
  chunk.writeUInt32BE(data.length);
  chunk.writeUInt32BE(checksumOf(memorySource(chunk), 4, chunk.length - 4), chunk.length - 4);
  return chunk;
}

/** A browser's screenshot with the same pixels in fewer bytes: PNG's filters hide from deflate that glyphs repeat. */
export function shrinkPng(png: Buffer): Buffer {
  const compressed: Buffer[] = [];
  for (let at = HEAD_BYTES; at < png.length; at += CHUNK_FRAME_BYTES + png.readUInt32BE(at)) {
    if (png.toString('latin1', at + 4, at + 8) === 'IDAT')
      compressed.push(png.subarray(at + 8, at + 8 + png.readUInt32BE(at)));
  }
  const rows = inflateSync(Buffer.concat(compressed));
  const [width, height] = [png.readUInt32BE(16), png.readUInt32BE(20)];
  const rowBytes = rows.length / height;
  removeFilters(rows, rowBytes, (rowBytes - 1) / width);
  const pixels = chunkOf('IDAT', deflateSync(rows, { level: 9 }));
  return Buffer.concat([png.subarray(0, HEAD_BYTES), pixels, chunkOf('IEND', new Uint8Array(0))]);
}
