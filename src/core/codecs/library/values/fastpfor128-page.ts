import type { Span } from '../../../bits/span';
import type { Decoder } from '../../../decode/decoder';
import { type Damage, type DiagnosticKind, unlessDamaged } from '../../../decode/diagnostic';
import type { Describe } from '../../../decode/explainer';
import type { Reader } from '../../../decode/reader';
import { formatBitCount, formatInt, plural } from '../../../wording';
import { beginBlock, hopBlocks, widthNote } from '../../block/blocks';
import { MAX_WIDTH, checkWidth } from '../../block/packed-block';
import { type Patch, exceptionsNote, patchNote, readPatchedSlots } from '../../block/patches';
import type { PageDirectory, PageArea } from './fastpfor128-directory';

interface PageState {
  readonly directory: PageDirectory;
  readonly metadata: Reader;
  readonly highParts: Reader;
  /** By width, the bits taken so far from each array of high parts. */
  readonly taken: number[];
}

function wrongSize(
  r: Reader,
  kind: DiagnosticKind,
  what: string,
  region: PageArea,
  expected: string,
): Damage {
  const sides = { expected, found: formatBitCount(region.end - region.start), span: region.span };
  return r.damage(kind, `The size that a page gives its ${what} is not what its blocks use.`, sides);
}

function readMetadata({ metadata, directory }: PageState, name: string, note: Describe): number {
  if (metadata.position < directory.metadata.end) return metadata.uint(8, 'little', name, note);
  throw wrongSize(metadata, 'count', 'metadata', directory.metadata, 'more');
}

function readBlockHeader(state: PageState): { width: number; exceptions: number; highWidth: number } {
  const { metadata } = state;
  const width = readMetadata(state, 'width', (width) => widthNote(width, state.directory.blockValues));
  checkWidth(width, metadata.last);
  const exceptions = readMetadata(state, 'exceptions', exceptionsNote);
  if (exceptions === 0) return { width, exceptions, highWidth: 0 };

  const widest = readMetadata(state, 'widest value', (widest) => ({
    role: 'header',
    label: `max ${widest}`,
    meaning: `the largest value has ${plural(widest, 'bit')}, so high parts have ${widest} − ${width} = ${widest - width}`,
  }));
  checkWidth(widest, metadata.last);
  if (widest > width) return { width, exceptions, highWidth: widest - width };
  const sides = { expected: `more than ${plural(width, 'bit')}`, found: plural(widest, 'bit') };
  throw metadata.damage(
    'block-maximum',
    'A block has exceptions, yet its largest value is said to fit a slot.',
    sides,
  );
}

/** Where the next `count` high parts of a width start. `span` is what asked for them. */
function findHighParts(
  { directory, taken, highParts }: PageState,
  width: number,
  count: number,
  span: Span,
): number {
  const array = directory.arrays.get(width);
  if (array && array.start + taken[width] + count * width <= array.end) return array.start + taken[width];
  const sides = { expected: 'another high part', found: 'none', span: array?.span ?? span };
  throw highParts.damage('count', `The page has no ${width}-bit high part left for an exception.`, sides);
}

function readPatch(state: PageState, highWidth: number): Patch {
  const { blockValues } = state.directory;
  const slot = readMetadata(state, 'position', (slot) => {
    const implied = highWidth === 1 ? '; its high part has one bit, so it is 1' : '';
    return patchNote(slot, blockValues, `@${slot}`, `an exception is in slot ${slot}${implied}`);
  });
  const span = state.metadata.last;
  if (highWidth === 1) return { slot, high: 1, span };

  state.highParts.position = findHighParts(state, highWidth, 1, span);
  state.taken[highWidth] += highWidth;
  const high = state.highParts.bits(highWidth, 'high part', (high) => {
    const meaning = `${formatInt(high)}, the next in the page’s array of ${highWidth}-bit high parts`;
    return patchNote(slot, blockValues, formatInt(high), meaning);
  });
  return { slot, high, span };
}

function skipBlock(r: Reader, state: PageState): Span {
  const { metadata } = state;
  const start = metadata.position;
  const { width, exceptions, highWidth } = readBlockHeader(state);
  const span = metadata.span(start);
  if (highWidth > 1) findHighParts(state, highWidth, exceptions, span);
  metadata.skip(exceptions * 8);
  r.skip(width * state.directory.blockValues);
  if (highWidth > 1) state.taken[highWidth] += exceptions * highWidth;
  return span;
}

/** Reports each region of the page that its blocks did not use up. */
function checkSizes(r: Reader, { directory, metadata, taken }: PageState): void {
  const check = (kind: DiagnosticKind, what: string, region: PageArea, end: number): void => {
    if (end !== region.end)
      r.reportProblem(wrongSize(r, kind, what, region, formatBitCount(end - region.start)).problem);
  };
  check('offset', 'slots', directory.slots, r.position);
  check('count', 'metadata', directory.metadata, metadata.position);
  for (const [width, array] of directory.arrays)
    check('count', `${width}-bit high parts`, array, array.start + taken[width]);
}

/** The blocks of one page. Each draws on three places at once: slots, metadata and an array of high parts. */
export const PAGE: Decoder<PageState, PageDirectory> = {
  endsItself: true,
  state: (r, directory) => ({
    directory,
    metadata: r.at(directory.metadata.start, { lane: 'metadata' }),
    highParts: r.at(r.position, { lane: 'high parts' }),
    taken: Array<number>(MAX_WIDTH + 1).fill(0),
  }),
  unit(r, state) {
    if (r.left === 0) {
      checkSizes(r, state);
      r.finish();
      return;
    }
    const count = beginBlock(r, state.directory.blockValues);
    const { width, exceptions, highWidth } = readBlockHeader(state);
    const patches: Patch[] = [];
    while (patches.length < exceptions) patches.push(readPatch(state, highWidth));
    readPatchedSlots(r, { width, lanes: 1 }, count, patches);
  },
  seek: (r, state, _directory, target, log) =>
    hopBlocks(
      r,
      target,
      log,
      () => {
        const start = state.metadata.position;
        // Damage met by a seek would end the list, while after `unit` reading goes on at the next page.
        const header = unlessDamaged(() => skipBlock(r, state));
        if (!header) state.metadata.position = start;
        return header;
      },
      state.directory.blockValues,
    ),
  progress: (r, { metadata, taken }) =>
    taken.reduce((sum, bits) => sum + bits, r.position + metadata.position - metadata.start),
};
