import { deflateSync, inflateSync } from 'node:zlib';
import { memorySource } from '../src/core/bits/source';
import { checksumOf } from '../src/core/formats/container/head';

const SIGNATURE_BYTES = 8;
/** The signature and the header chunk. */
const HEAD_BYTES = 33;
/** A chunk has its length and type before the data, and a CRC after it. */
const CHUNK_FRAME_BYTES = 12;
const COLOURS = 64;
const INDEXED_COLOUR = 3;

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

function distanceBetween(one: number, other: number): number {
  return [16, 8, 0].reduce((sum, shift) => sum + (((one >> shift) & 255) - ((other >> shift) & 255)) ** 2, 0);
}

/** Takes, one by one, the colour that the palette so far serves worst. Returns it with each colour's nearest entry. */
function paletteFor(pixels: readonly number[]): { palette: number[]; entryOf: Map<number, number> } {
  const counts = new Map<number, number>();
  for (const colour of pixels) counts.set(colour, (counts.get(colour) ?? 0) + 1);
  const colours = Array.from(counts, ([colour, count]) => ({ colour, count, error: 3 * 256 ** 2, entry: 0 }));
  const palette: number[] = [];
  while (palette.length < COLOURS) {
    const worst = colours.reduce((one, other) =>
      other.count * other.error > one.count * one.error ? other : one,
    );
    for (const known of colours) {
      const error = distanceBetween(known.colour, worst.colour);
      if (error < known.error) Object.assign(known, { error, entry: palette.length });
    }
    palette.push(worst.colour);
  }
  return { palette, entryOf: new Map(colours.map(({ colour, entry }) => [colour, entry])) };
}

/** A browser's screenshot in a few colours and without filters, which hide from deflate that glyphs repeat. */
export function shrinkPng(png: Buffer): Buffer {
  const compressed: Buffer[] = [];
  for (let at = HEAD_BYTES; at < png.length; at += CHUNK_FRAME_BYTES + png.readUInt32BE(at)) {
    if (png.toString('latin1', at + 4, at + 8) === 'IDAT')
      compressed.push(png.subarray(at + 8, at + 8 + png.readUInt32BE(at)));
  }
  const rows = inflateSync(Buffer.concat(compressed));
  const [width, height] = [png.readUInt32BE(16), png.readUInt32BE(20)];
  const rowBytes = rows.length / height;
  const pixelBytes = (rowBytes - 1) / width;
  removeFilters(rows, rowBytes, pixelBytes);
  const pixels = Array.from({ length: width * height }, (_, at) =>
    rows.readUIntBE(at * pixelBytes + Math.floor(at / width) + 1, 3),
  );
  const { palette, entryOf } = paletteFor(pixels);
  const indexed = Buffer.alloc((width + 1) * height);
  pixels.forEach((colour, at) => (indexed[at + Math.floor(at / width) + 1] = entryOf.get(colour) ?? 0));

  const header = Buffer.from(png.subarray(SIGNATURE_BYTES + 8, HEAD_BYTES - 4));
  header[9] = INDEXED_COLOUR;
  return Buffer.concat([
    png.subarray(0, SIGNATURE_BYTES),
    chunkOf('IHDR', header),
    chunkOf('PLTE', Uint8Array.from(palette.flatMap((colour) => [colour >> 16, colour >> 8, colour]))),
    chunkOf('IDAT', deflateSync(indexed, { level: 9 })),
    chunkOf('IEND', new Uint8Array(0)),
  ]);
}
