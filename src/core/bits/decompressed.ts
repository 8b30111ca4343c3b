// A list may run through many pages that are each decompressed alone. Their bytes get addresses of their own, far
// beyond any file, so that spans stay plain numbers and no two bits share one. People are shown offsets in the page.
import type { ByteSource } from './source';

const FIRST_ADDRESS = 2 ** 44;
const ROOM_OF_A_PAGE = 2 ** 27;
/** So many fit below 2^53 bits. */
export const DECOMPRESSED_PAGES = 2 ** 22;

/** A file that also holds the bytes at such addresses. */
export interface DecompressingSource extends ByteSource {
  decompressedAt(byte: number): ByteSource | undefined;
}

export function startOfDecompressedPage(number: number): number {
  return FIRST_ADDRESS + number * ROOM_OF_A_PAGE;
}

export function decompressedPageAt(byte: number): number {
  return Math.floor((byte - FIRST_ADDRESS) / ROOM_OF_A_PAGE);
}

export function isDecompressed(byte: number): boolean {
  return byte >= FIRST_ADDRESS;
}

/** The offset of a byte in its file, or in its decompressed page. */
export function shownOffset(byte: number): number {
  return isDecompressed(byte) ? byte % ROOM_OF_A_PAGE : byte;
}

/** The source that has the byte at that address. */
export function sourceAt(source: ByteSource | DecompressingSource, byte: number): ByteSource {
  return (isDecompressed(byte) && 'decompressedAt' in source && source.decompressedAt(byte)) || source;
}
