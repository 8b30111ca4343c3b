// One part of a column: the pages of each row group in turn, each read by the cursor of its encoding.
import type { Decoder } from '../../decode/decoder';
import { type Problem, mismatch, unlessDamaged } from '../../decode/diagnostic';
import type { Reader } from '../../decode/reader';
import { formatInt, plural } from '../../wording';
import { Body } from './body';
import type { Chunk, Column } from './chunk';
import { dictionaryPageOf } from './dictionary';
import { explainHeader, explainLead, explainPassedBody } from './explain-page';
import type { Page } from './page';
import { PageCursor, placed, progressAt } from './page-cursor';
import { COLUMN_VALUES, type ColumnPart, holdsIndices, knownCount } from './parts';

export interface ColumnOptions {
  readonly column: Column;
  readonly part: ColumnPart;
  readonly count: number | undefined;
}

/** A place between pages. */
export interface Place {
  chunk: number;
  /** The place of the next page in that chunk. */
  page: number;
  /** The indexes of the first value of that chunk, and of that page. */
  chunkFirst: number;
  pageFirst: number;
}

interface ColumnState extends Place {
  /** Whether the page before that place is being read. */
  isInPage: boolean;
  /** Whether damage has cost the chunk values. */
  hasLost: boolean;
  progress: number;
}

export const FIRST_PLACE: Readonly<Place> = { chunk: 0, page: 0, chunkFirst: 0, pageFirst: 0 };

/** The last place at or before the value `index` and the byte `byte` that can be reached without reading a page body. */
export function placeBefore(
  { column, part }: ColumnOptions,
  from: Place,
  index: number,
  byte = Infinity,
): Place {
  let { chunk: number, page: next, chunkFirst, pageFirst } = from;
  while (number < column.chunks.length) {
    const chunk = column.chunks[number];
    const chunkEnd = chunkFirst + (part.countIn?.(chunk) ?? NaN);
    if (chunkEnd >= pageFirst && chunkEnd <= index && chunk.end <= byte) {
      [number, next, chunkFirst, pageFirst] = [number + 1, 0, chunkEnd, chunkEnd];
      continue;
    }
    const page = unlessDamaged(() => chunk.pageAt(next) ?? 'end');
    if (page === 'end') {
      [number, next, chunkFirst] = [number + 1, 0, pageFirst];
      continue;
    }
    const count = page && page.end <= byte ? knownCount(part, chunk, page) : undefined;
    if (count === undefined || pageFirst + count > index) break;
    [next, pageFirst] = [next + 1, pageFirst + count];
  }
  return { chunk: number, page: next, chunkFirst, pageFirst };
}

/** What is wrong with the sizes and the checksum of a page, short of decompressing it. */
export function problemsOfPage({ page, isPacked }: Body): Problem[] {
  const stored = page.end - page.bodyStart;
  if (isPacked || stored === page.size) return page.checkChecksum();
  const message = 'The two sizes of a page that is not compressed differ.';
  const sides = { expected: stored, found: page.size };
  return [...page.checkChecksum(), page.problem('header', message, sides, 'uncompressed_page_size')];
}

/** For a chunk whose page headers have all been read. */
export function checkEntries(chunk: Chunk): Problem[] {
  const { entries: expected, entriesFound: found } = chunk;
  const message = 'The pages hold another number of entries than the footer says.';
  return found === expected ? [] : [mismatch('count', message, { expected, found }, chunk.endSpan)];
}

/** The levels decide how many values there are. A stated number that differs only misleads a jump. */
function checkNulls(
  r: Reader,
  chunk: Chunk,
  page: Page | undefined,
  stated: number | undefined,
  found: number,
): void {
  if (stated === undefined || stated === found) return;
  const { entries } = page ?? chunk;
  const isInHeader = page?.nulls !== undefined;
  const message = `The ${isInHeader ? 'header gives' : 'statistics give'} another number of nulls than the levels.`;
  const sides = { expected: entries - found, found: entries - stated, severity: 'warning' } as const;
  const problem =
    page?.problem('count', message, sides, isInHeader ? 'num_nulls' : 'statistics') ??
    mismatch('count', message, sides, chunk.endSpan);
  r.reportProblem(placed(chunk.nameOf(page), problem));
}

function openPage(r: Reader, state: ColumnState, part: ColumnPart, body: Body): void {
  const { chunk, page } = body;
  const isOfValues = part.section === 'values' && page.isData;
  if (r.explain) explainHeader(r.explain, body, part);
  const doubts = problemsOfPage(body).map((problem) => placed(chunk.nameOf(page), problem));
  for (const doubt of doubts) r.reportProblem(doubt);
  const dictionary = part === COLUMN_VALUES && holdsIndices(page) ? dictionaryPageOf(chunk) : undefined;
  for (const doubt of dictionary?.checkChecksum() ?? []) doubts.push(placed(chunk.nameOf(dictionary), doubt));

  let start: number | undefined;
  try {
    const count = isOfValues ? body.countValues() : page.entries;
    if (isOfValues) checkNulls(r, chunk, page, chunk.statedValuesOf(page), count);
    state.pageFirst = r.index + count;
    if (count === 0 && body.section(part.section).remaining === 0) return;
    const cursor = part.open(body, count);
    start = cursor.reader.position;
    r.embed(new PageCursor(cursor, body, part, doubts));
  } finally {
    const { explain } = r;
    if (explain) unlessDamaged(() => explainLead(explain, body, part.section, start));
  }
}

/** Shows a dictionary page to a reader of the values or indices that refer to it. */
function passDictionary(r: Reader, part: ColumnPart, body: Body): void {
  if (r.explain) explainHeader(r.explain, body, part);
  if (r.explain) explainPassedBody(r.explain, body);
  for (const problem of problemsOfPage(body)) r.reportProblem(placed(body.chunk.nameOf(body.page), problem));
}

function leaveChunk(r: Reader, state: ColumnState, part: ColumnPart, chunk: Chunk): void {
  // After damage, the next row group starts at the index that a jump would give it.
  if (state.hasLost) r.skipTo(Math.max(r.index, state.chunkFirst + (part.countIn?.(chunk) ?? 0)));
  const next = { chunk: state.chunk + 1, page: 0, chunkFirst: r.index, pageFirst: r.index, hasLost: false };
  Object.assign(state, next);
}

function closeChunk(r: Reader, state: ColumnState, part: ColumnPart, chunk: Chunk): void {
  const problems = checkEntries(chunk);
  for (const problem of problems) r.reportProblem(placed(chunk.nameOf(), problem));
  if (part === COLUMN_VALUES && problems.length === 0 && !state.hasLost)
    checkNulls(r, chunk, undefined, chunk.statedValues, r.index - state.chunkFirst);
  leaveChunk(r, state, part, chunk);
}

/** A unit is the header of a page. */
export const COLUMN: Decoder<ColumnState, ColumnOptions> = {
  endsItself: true,
  state: (r) => ({ ...FIRST_PLACE, isInPage: false, hasLost: false, progress: r.position }),

  unit(r, state, { column, part, count }) {
    r.count = count;
    state.isInPage = false;
    while (state.chunk < column.chunks.length) {
      const chunk = column.chunks[state.chunk];
      const page = chunk.pageAt(state.page);
      if (!page) {
        closeChunk(r, state, part, chunk);
        continue;
      }
      state.page++;
      state.progress = progressAt(chunk, page.end);
      if (part.isInPage(page)) {
        state.isInPage = true;
        state.pageFirst = r.index + (knownCount(part, chunk, page) ?? 0);
        openPage(r, state, part, new Body(chunk, page));
        return;
      }
      if (page.kind === 'dictionary page' && part.section === 'values')
        passDictionary(r, part, new Body(chunk, page));
    }
    r.position = r.raw.end;
    r.finish();
  },

  /** Damage in a page costs the rest of that page, and damage in a header the rest of the chunk. */
  recover(r, state, { column, part }, problem) {
    const chunk = column.chunks[state.chunk];
    const page = state.isInPage ? chunk.pageAt(state.page - 1) : undefined;
    r.reportProblem(placed(chunk.nameOf(page), problem));
    state.hasLost = true;
    r.skipTo((state.pageFirst = Math.max(r.index, state.pageFirst)));
    if (!page) leaveChunk(r, state, part, chunk);
    return true;
  },

  seek(r, state, options, target, log) {
    if (target.kind !== 'index' || target.index < state.pageFirst) return;
    const place = placeBefore(options, state, target.index);
    if (place.pageFirst <= r.index) return;
    const groups = place.chunk - state.chunk;
    const passed = `${plural(groups, 'row group')} and ${plural(place.page - (groups ? 0 : state.page), 'page')}`;
    log?.step(
      `The footer and the page headers give counts: pass ${passed}, to value ${formatInt(place.pageFirst)}.`,
      [],
    );
    Object.assign(state, place, { isInPage: false, hasLost: state.hasLost && groups === 0 });
    r.skipTo(place.pageFirst);
  },

  progress: (_r, state) => state.progress,
};
