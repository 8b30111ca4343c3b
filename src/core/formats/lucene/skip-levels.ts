import type { Span } from '../../bits/span';
import { type Target, liesBefore } from '../../decode/cursor';
import { Damage } from '../../decode/diagnostic';
import type { Reader } from '../../decode/reader';
import type { QueryLog } from '../../decode/trace';
import { formatInt, plural } from '../../wording';
import type { List, ListOptions } from './list';
import { readLeb } from './numbers';
import { type Point, type SkipEntry, readSkipEntry } from './skip-entry';

/**
 * One level of skip data. An entry of level 0 covers a block, and one of each further level several entries of
 * the level below. Inline entries stand before what they cover; trailing ones follow the list, level by level.
 *
 *     inline     [ level 1 ] [ level 0 ] [ block ] [ level 0 ] [ block ] … [ tail ]
 *     trailing   [ block ] [ block ] … [ tail ] … [ size ] [ level 1 ] … [ level 0 ] …
 */
export interface SkipLevel {
  /** The number of blocks under each entry. */
  readonly blocks: number;
  /** The point before the stretch that is being read, and the entry of that stretch if it has one. */
  before: Point;
  entry: SkipEntry | undefined;
  /** The highest frequency met in that stretch. */
  topFrequency: number;
  /** For trailing data, in bits: the level, and its next entry. */
  start: number;
  end: number;
  next: number;
}

const SHAPES = { inline: { fanOut: 32, levels: 2 }, trailing: { fanOut: 8, levels: 10 } };

export function isTrailing({ files }: List): boolean {
  return files.version.skipData === 'trailing';
}

/** Trailing data has no entry for the end of the list. */
function coveredBlocks(list: List): number {
  return Math.floor((list.term.count - (isTrailing(list) ? 1 : 0)) / list.files.version.blockValues);
}

/** The bit at which trailing skip data starts. */
export function skipDataStart(r: Reader, { term }: List): number {
  return r.start + term.bytesBeforeSkipData * 8;
}

/** The levels at the start of a list, lowest first. Throws `Damage`. */
export function openLevels(r: Reader, { list, wanted }: ListOptions): SkipLevel[] {
  const { fanOut, levels: most } = SHAPES[list.files.version.skipData];
  const before = { id: list.files.version.idBefore, doc: r.start / 8, pos: 0, pay: 0 };
  const levels: SkipLevel[] = [];
  for (let blocks = 1; blocks <= coveredBlocks(list) && levels.length < most; blocks *= fanOut)
    levels.push({ blocks, before, entry: undefined, topFrequency: 0, start: 0, end: 0, next: 0 });
  if (!isTrailing(list)) return levels;

  const sizes = r.at(skipDataStart(r, list), { lane: 'skip' });
  if (levels.length > 1) r.explain?.unit('Skip data', { shape: 'block', caption: 'after the last posting' });
  for (let number = levels.length - 1; number >= 0; number--) {
    const bits = number === 0 ? sizes.remaining : 8 * readLevelSize(sizes, number, wanted !== 'ids');
    sizes.need(bits, 'a level of skip data');
    Object.assign(levels[number], {
      start: sizes.position,
      next: sizes.position,
      end: sizes.position + bits,
    });
    sizes.position += bits;
  }
  return levels;
}

function readLevelSize(r: Reader, level: number, echo: boolean): number {
  return r.coded(readLeb, `size of level ${level}`, (bytes) => ({
    role: 'pointer',
    label: `${formatInt(bytes)} B`,
    meaning: `its entries take ${plural(bytes, 'byte')}`,
    echo,
  }));
}

/** Reads the entry of a level whose stretch begins with this block, if there is one. Inline, `r` moves past it. */
function readIfDue(
  r: Reader,
  options: ListOptions,
  { blocks, before, next, end }: SkipLevel,
  level: number,
  firstBlock: number,
): SkipEntry | undefined {
  if (firstBlock % blocks !== 0 || firstBlock + blocks > coveredBlocks(options.list)) return undefined;
  const from = isTrailing(options.list) ? r.at(next, { end, lane: 'skip' }) : r;
  return readSkipEntry(from, options, { level, firstBlock, blocks, before });
}

function enter(level: SkipLevel, entry: SkipEntry): void {
  level.entry = entry;
  level.next = entry.span.start + entry.span.length;
}

/** Reads the entries whose stretches begin with this block. Throws `Damage`. */
export function enterBlock(r: Reader, options: ListOptions, levels: SkipLevel[], block: number): void {
  for (let number = levels.length - 1; number >= 0; number--) {
    const entry = readIfDue(r, options, levels[number], number, block);
    if (entry) enter(levels[number], entry);
  }
}

export function pointAfter({ id, doc, pos, pay }: SkipEntry): Point {
  return { id: id.value, doc: doc.value, pos: pos?.value ?? 0, pay: pay?.value ?? 0 };
}

export function leaveStretch(level: SkipLevel, after: Point): void {
  level.before = after;
  level.entry = undefined;
  level.topFrequency = 0;
}

/** Moves `r` over the stretches that lie before the target, always by the highest level that can. */
export function hop(
  r: Reader,
  options: ListOptions,
  levels: SkipLevel[],
  target: Target,
  log?: QueryLog,
): void {
  const { blockValues } = options.list.files.version;
  const hops: { level: number; count: number; spans: Span[]; block: number; id: number }[] = [];
  try {
    for (let made; (made = hopOnce(r, options, levels, target));) {
      if (!log) continue;
      const same = hops.at(-1)?.level === made.level ? hops.pop() : undefined;
      const spans = same?.spans ?? [];
      spans.push(...made.spans);
      const reached = { block: r.index / blockValues, id: levels[0].before.id };
      hops.push({ level: made.level, count: (same?.count ?? 0) + 1, spans, ...reached });
    }
  } catch (error) {
    // Reading on meets the same damage, and reports it.
    if (!(error instanceof Damage)) throw error;
  }
  for (const { level, count, spans, block, id } of hops) {
    const passed = `${plural(count, 'entry', 'entries')} of ${plural(levels[level].blocks, 'block')}`;
    const place =
      (block + 1) * blockValues > options.list.term.count ? 'the tail' : `block ${formatInt(block)}`;
    log?.step(`Skip data, level ${level}: hop over ${passed}, past id ${formatInt(id)}, to ${place}.`, spans);
  }
}

/** Changes nothing unless it hops, so that the entries of the block that it stops at are still explained. */
function hopOnce(
  r: Reader,
  options: ListOptions,
  levels: SkipLevel[],
  target: Target,
): { level: number; spans: Span[] } | undefined {
  const { files, term } = options.list;
  const { blockValues } = files.version;
  const block = r.index / blockValues;
  const ahead = r.at(r.position);
  const read = new Map<SkipLevel, SkipEntry>();
  for (let number = levels.length - 1; number >= 0; number--) {
    const level = levels[number];
    const due = readIfDue(ahead, options, level, number, block);
    if (due) read.set(level, due);
    const entry = due ?? level.entry;
    const endIndex = (block - (block % level.blocks) + level.blocks) * blockValues;
    if (!entry || endIndex >= term.count || !liesBefore(target, endIndex, entry.id.value)) continue;
    const position = entry.doc.value * 8;
    if (position <= r.position || position >= r.raw.end) return undefined;

    const resumed = entry.below ? placesBelow(r, levels, number, entry.below.value) : [];
    for (const [entered, fresh] of read) enter(entered, fresh);
    resumed.forEach((next, below) => (levels[below].next = next));
    for (const left of levels) {
      if ((endIndex / blockValues) % left.blocks === 0) leaveStretch(left, pointAfter(entry));
    }
    r.position = position;
    r.skipTo(endIndex);
    return { level: number, spans: [...new Set([...read.values(), entry])].map(({ span }) => span) };
  }
  return undefined;
}

/** Where each lower level of trailing data goes on after an entry that points at `byte` of the level below it. */
function placesBelow(r: Reader, levels: readonly SkipLevel[], level: number, byte: number): number[] {
  const places: number[] = [];
  for (let number = level - 1, offset = byte; number >= 0; number--) {
    const raw = r.raw.fork(levels[number].start + offset * 8, levels[number].end);
    if (number > 0) offset = readLeb(raw);
    places[number] = raw.position;
  }
  return places;
}
