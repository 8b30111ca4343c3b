import type { Cursor, CursorInput } from '../../../decode/cursor';
import type { Decoder } from '../../../decode/decoder';
import { openDecoder } from '../../../decode/decoder-cursor';
import type { Reader } from '../../../decode/reader';
import { formatInt } from '../../../wording';
import { BLOCK_VALUES } from '../../block/blocks';
import { defineComposite } from './composite';
import { type PageDirectory, type PageForm, readPageDirectory } from './fastpfor128-directory';
import { PAGE } from './fastpfor128-page';
import { PAGE_VALUES, writePages } from './fastpfor128-writer';

/**
 * FastPFor (Lemire and Boytsov, "Decoding billions of integers per second through vectorization", 2015).
 * A page of up to 65,536 values:
 *
 *     [ distance ] [ slots of every block ] [ size ] [ metadata ] [ mask ] [ count ] [ high parts ] …
 *                                                      └ by block: width, exceptions,  └ an array for each
 *                                                        widest value, positions         width in the mask
 */
interface OpenPage {
  readonly directory: PageDirectory;
  /** The index after its last value. */
  readonly endIndex: number;
}

function openPage(r: Reader, form: PageForm): OpenPage {
  r.explain?.unit(`Page ${formatInt(r.index / PAGE_VALUES)}`, { shape: 'block' });
  const directory = readPageDirectory(r, form);
  return { directory, endIndex: r.index + Math.min(PAGE_VALUES, r.left) };
}

function leavePage(r: Reader, state: { page?: OpenPage }, page: OpenPage): void {
  r.skipTo(page.endIndex);
  r.position = page.directory.end;
  state.page = undefined;
}

const PAGES: Decoder<{ page?: OpenPage }, PageForm> = {
  joinsSteps: true,
  unit(r, state, form) {
    const { directory, endIndex } = (state.page = openPage(r, form));
    r.embed(openDecoder(PAGE, { reader: r.raw.fork(), count: endIndex - r.index }, directory));
  },
  afterEmbedded(r, state) {
    if (state.page) leavePage(r, state, state.page);
  },
  recover(r, state, _options, problem) {
    if (!state.page) return false;
    r.reportProblem(problem);
    leavePage(r, state, state.page);
    return true;
  },
  seek(r, state, form, target, log) {
    if (target.kind !== 'index') return;
    const lastIndex = Math.min(target.index, r.index + r.left - 1);
    for (let first = r.embedded?.first ?? r.index; first + PAGE_VALUES <= lastIndex; first = r.index) {
      const page = state.page ?? openPage(r, form);
      const { slots, metadata, arrays } = page.directory;
      const spans = [slots, metadata, ...arrays.values()].map(({ span }) => span);
      log?.step(
        `The sizes of its parts give the end of page ${formatInt(first / PAGE_VALUES)}: skip it.`,
        spans,
      );
      leavePage(r, state, page);
    }
  },
};

export function openPages(input: CursorInput, form: PageForm): Cursor {
  return openDecoder(PAGES, input, form);
}

export const fastpfor128 = defineComposite({
  id: 'fastpfor-fastpfor128',
  title: 'FastPFor',
  algorithm: 'FastPFor',
  summary:
    'FastPFor’s fastpfor128: patched blocks whose exceptions are pooled by width in each page, then a VByte tail.',
  counts: 'values',
  writeBlocks: (out, numbers) => writePages(out, numbers, BLOCK_VALUES),
  openBlocks: (input) => openPages(input, { blockValues: BLOCK_VALUES }),
});
