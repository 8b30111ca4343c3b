import type { Target } from '../../../decode/cursor';
import { PartsCursor } from '../../../decode/parts-cursor';
import { Sink } from '../../../decode/sink';
import type { QueryLog } from '../../../decode/trace';
import { formatInt } from '../../../wording';
import { defineComposite } from './composite';
import { readPageDirectory } from './fastpfor128-directory';
import { PageCursor } from './fastpfor128-page';
import { PAGE_VALUES, writeFastPfor128 } from './fastpfor128-writer';

/**
 * A page of up to 65,536 values:
 *
 *     [ distance ] [ slots of every block ] [ size ] [ metadata ] [ mask ] [ count ] [ high parts ] …
 *                                                      └ by block: width, exceptions,  └ an array for each
 *                                                        widest value, positions         width in the mask
 */
class PagesCursor extends PartsCursor {
  protected openPart(out: Sink): PageCursor | undefined {
    if (this.left === 0) return undefined;
    out.trace?.unit(`Page ${formatInt(this.index / PAGE_VALUES)}`, { shape: 'block' });
    const directory = readPageDirectory(this.reader, out);
    return new PageCursor({ reader: this.reader.fork(), count: Math.min(PAGE_VALUES, this.left) }, directory);
  }

  protected closePart(page: PageCursor, out: Sink): void {
    page.checkSizes(out);
    this.leave(page);
  }

  protected override resumeAfter(page: PageCursor): void {
    this.leave(page);
  }

  protected override skipParts(target: Target, log?: QueryLog): void {
    if (target.kind !== 'index') return;
    const lastIndex = Math.min(target.index, this.index + this.left - 1);
    while ((this.part ? this.partStart : this.index) + PAGE_VALUES <= lastIndex) {
      if (!this.part) this.partStart = this.index;
      const page = this.part instanceof PageCursor ? this.part : this.openPart(new Sink());
      if (!page) return;
      const { slots, metadata, arrays } = page.directory;
      const spans = [slots, metadata, ...arrays.values()].map(({ span }) => span);
      log?.step(
        `The sizes of its parts give the end of page ${formatInt(this.partStart / PAGE_VALUES)}: skip it.`,
        spans,
      );
      this.leave(page);
    }
  }

  private leave(page: PageCursor): void {
    this.part = undefined;
    this.index = this.partStart + (page.count ?? 0);
    this.reader.position = page.directory.end;
  }
}

export const fastpfor128 = defineComposite({
  id: 'fastpfor-fastpfor128',
  title: 'FastPFor',
  summary:
    'FastPFor’s fastpfor128: patched blocks whose exceptions are pooled by width in each page, then a VByte tail.',
  counts: 'values',
  writeBlocks: writeFastPfor128,
  openBlocks: (input) => new PagesCursor(input),
});
