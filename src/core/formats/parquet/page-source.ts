import {
  DECOMPRESSED_PAGES,
  type DecompressingSource,
  decompressedPageAt,
  startOfDecompressedPage,
} from '../../bits/decompressed';
import { BitReader } from '../../bits/reader';
import { type ByteSource, type Page as SourcePage, readBytes } from '../../bits/source';
import { LSB_FIRST, byteSpan } from '../../bits/span';
import { Damage, mismatch } from '../../decode/diagnostic';
import { messageOf } from '../../errors';
import { formatInt, formatSize, plural } from '../../wording';
import { decompress } from './decompress';
import type { Page } from './page';

/** The most that one page may take in memory. It must not exceed the room that bits/decompressed.ts gives to one. */
const MAX_PAGE_BYTES = 128_000_000;
/** The pages that were used last are kept up to this size, and always a dictionary and a page that refers to it. */
const KEPT_BYTES = 2 ** 24;
const MIN_KEPT_PAGES = 2;

/** Whether there are bytes to decompress. */
export function isPacked(page: Page, compressor: string): boolean {
  return compressor !== 'UNCOMPRESSED' && page.isCompressed && page.packedStart < page.end;
}

/** The file, and its pages decompressed one at a time. No reader keeps a page alive once it is forked. */
export class PageSource implements DecompressingSource {
  readonly length: number;
  private readonly kept = new Map<Page, Uint8Array>();
  private keptBytes = 0;
  private readonly addressed = new Map<number, { page: Page; source: ByteSource }>();

  constructor(private readonly file: ByteSource) {
    this.length = file.length;
  }

  page(offset: number): SourcePage {
    return this.file.page(offset);
  }

  decompressedAt(offset: number): ByteSource | undefined {
    return this.addressed.get(decompressedPageAt(offset))?.source;
  }

  /** A reader of the body, after the levels of a version 2 page. Throws `Damage` if that cannot be decompressed. */
  readerOf(page: Page, compressor: string): BitReader {
    if (!isPacked(page, compressor))
      return new BitReader(this, page.packedStart * 8, page.end * 8, LSB_FIRST);
    this.bytesOf(page, compressor);
    const { start, source } = this.addressOf(page, compressor);
    return new BitReader(source, start * 8, undefined, LSB_FIRST);
  }

  /** The same bytes, in memory. */
  bytesOf(page: Page, compressor: string): Uint8Array {
    const { kept } = this;
    let bytes = kept.get(page);
    if (!bytes) this.keptBytes += (bytes = this.load(page, compressor)).length;
    kept.delete(page);
    kept.set(page, bytes);
    for (const [oldest, { length }] of kept) {
      if (this.keptBytes <= KEPT_BYTES || kept.size <= MIN_KEPT_PAGES) break;
      kept.delete(oldest);
      this.keptBytes -= length;
    }
    return bytes;
  }

  private load(page: Page, compressor: string): Uint8Array {
    const { packedStart, end, unpackedSize } = page;
    const largest = Math.max(unpackedSize, end - packedStart);
    if (largest > MAX_PAGE_BYTES) {
      const sides = { expected: `at most ${formatSize(MAX_PAGE_BYTES)}`, found: plural(largest, 'byte') };
      const message = 'The page is larger than the limit for one that must be held in memory.';
      throw new Damage(page.problem('overflow', message, sides, 'uncompressed_page_size'));
    }
    const stored = readBytes(this.file, packedStart, end - packedStart);
    try {
      return isPacked(page, compressor) ? decompress(compressor, stored, unpackedSize) : stored;
    } catch (error) {
      const sides = { expected: plural(unpackedSize, 'byte'), found: messageOf(error).replace(/\.$/, '') };
      const message = `The body cannot be decompressed with ${compressor}.`;
      throw new Damage(mismatch('truncated', message, sides, byteSpan(packedStart, stored.length)));
    }
  }

  /** The address follows from the page's offset where it can, so that it is the same when the file is read again. */
  private addressOf(page: Page, compressor: string): { start: number; source: ByteSource } {
    const { addressed } = this;
    let number = page.start % DECOMPRESSED_PAGES;
    if (addressed.size === DECOMPRESSED_PAGES) {
      const sides = { expected: `at most ${formatInt(DECOMPRESSED_PAGES)}`, found: 'more' };
      throw new Damage(
        page.problem('overflow', 'The file has more compressed pages than can be read.', sides, 'type'),
      );
    }
    while ((addressed.get(number)?.page ?? page) !== page) number = (number + 1) % DECOMPRESSED_PAGES;
    const start = startOfDecompressedPage(number);
    const source = addressed.get(number)?.source ?? {
      length: start + page.unpackedSize,
      page: () => ({ start, bytes: this.bytesOf(page, compressor) }),
    };
    addressed.set(number, { page, source });
    return { start, source };
  }
}
