import type { Decoder } from '../../decode/decoder';
import { Damage, unlessDamaged } from '../../decode/diagnostic';
import type { Reader } from '../../decode/reader';
import { formatBitCount, formatInt, plural } from '../../wording';
import { readBlockIds, skipBlockIds } from './gaps';
import type { List, ListOptions } from './list';
import { readPatched, skipPatched } from './patched';
import type { PositionsWalk } from './positions';
import { checkAgainstIds, checkAgainstPositions, checkImpacts } from './skip-checks';
import {
  type SkipLevel,
  enterBlock,
  hop,
  isTrailing,
  leaveStretch,
  openLevels,
  pointAfter,
  skipDataStart,
} from './skip-levels';
import { emitFrequency, emitTailFrequencies, emitTailIds, readTail, tail } from './tail';

interface State {
  lastId: number;
  /** The sum of the frequencies so far, and their size. */
  occurrences: number;
  frequencyBits: number;
  /** Undefined before the first block, and empty once trailing skip data has proved unreadable. */
  levels: SkipLevel[] | undefined;
  hasHopped: boolean;
  /** How far the positions have been held against the skip data; undefined where they are not. */
  walk: PositionsWalk | undefined;
}

/** The ids or the frequencies of a list in the `.doc` file: full blocks of both, and then the tail. */
export const POSTINGS: Decoder<State, ListOptions> = {
  state: (_r, { list, wanted }) => ({
    lastId: list.files.version.idBefore,
    occurrences: 0,
    frequencyBits: 0,
    levels: undefined,
    hasHopped: false,
    walk: wanted === 'frequencies' && list.info.hasPositions ? { blocks: 0, pos: 0, pay: 0 } : undefined,
  }),
  endsItself: true,

  unit(r, state, options) {
    const isBlock = r.left >= options.list.files.version.blockValues;
    (isBlock ? readBlock : readRest)(r, state, options);
    if (options.wanted === 'ids') checkId(r, options.list, state.lastId);
    if (!isBlock || r.left === 0) finishList(r, state, options);
  },

  seek(r, state, options, target, log) {
    if (r.isFinished || (target.kind === 'value' && options.wanted !== 'ids')) return;
    const { index } = r;
    if (r.left < options.list.files.version.blockValues) return;
    const levels = state.levels ?? unlessDamaged(() => openLevels(r, options)) ?? [];
    hop(r, options, levels, target, log);
    if (r.index === index) return;
    Object.assign(state, { levels, lastId: levels[0].before.id, hasHopped: true, walk: undefined });
  },

  progress: (r, { frequencyBits }) => r.position - frequencyBits,
};

/** The same decoder for the frequencies, whose cost is counted in their own bits. */
export const FREQUENCIES_OF_POSTINGS: Decoder<State, ListOptions> = {
  ...POSTINGS,
  progress: (r, { frequencyBits }) => r.start + frequencyBits,
};

function readBlock(r: Reader, state: State, options: ListOptions): void {
  const { list, wanted } = options;
  const { version } = list.files;
  const block = r.index / version.blockValues;
  const levels = readSkipEntries(r, state, options, block);
  r.explain?.unit(`Block ${formatInt(block)}`, { shape: 'block', caption: wanted });
  if (wanted === 'ids') state.lastId = readBlockIds(r, version, state.lastId);
  else skipBlockIds(r.raw, version);

  const start = r.position;
  let topFrequency = list.info.hasFrequencies ? 0 : 1;
  if (wanted === 'ids' || wanted === 'size') {
    if (list.info.hasFrequencies) skipPatched(r.raw, version);
    r.skipTo((block + 1) * version.blockValues);
  } else {
    const frequencies = readPatched(r, version);
    let sum = 0;
    for (let slot = 0; slot < version.blockValues; slot++) {
      sum += emitFrequency(r, frequencies[slot]);
      if (frequencies[slot] > topFrequency) topFrequency = frequencies[slot];
    }
    state.occurrences += sum;
  }
  state.frequencyBits += r.position - start;
  for (const level of levels) level.topFrequency = Math.max(level.topFrequency, topFrequency);
  leaveBlock(r, state, options, levels, block);
}

function readSkipEntries(r: Reader, state: State, options: ListOptions, block: number): SkipLevel[] {
  try {
    enterBlock(r, options, (state.levels ??= openLevels(r, options)), block);
  } catch (error) {
    // The blocks can be read without skip data that lies after them.
    if (!(error instanceof Damage) || !isTrailing(options.list)) throw error;
    if (options.wanted === 'ids')
      r.reportProblem({ ...error.problem, message: `The skip data cannot be read. ${error.message}` });
    state.levels = [];
  }
  return state.levels;
}

/** Checks the entries whose stretches end with this block. The highest goes first, since it looks at the one below. */
function leaveBlock(
  r: Reader,
  state: State,
  { list, wanted }: ListOptions,
  levels: SkipLevel[],
  block: number,
): void {
  for (let number = levels.length - 1; number >= 0; number--) {
    const level = levels[number];
    const { entry } = level;
    if (!entry || (block + 1) % level.blocks !== 0) continue;
    const { walk, occurrences, lastId } = state;
    if (wanted === 'ids') checkAgainstIds(r, levels, number, lastId);
    if (wanted === (list.info.hasFrequencies ? 'frequencies' : 'ids'))
      checkImpacts(r, level, number, !state.hasHopped);
    if (walk && !checkAgainstPositions(r, list, { entry, level: number }, walk, occurrences))
      state.walk = undefined;
    // Counting on from what was decoded keeps one wrong entry from making all later ones look wrong.
    const stated = pointAfter(entry);
    leaveStretch(level, { ...stated, id: wanted === 'ids' ? lastId : stated.id, doc: r.position / 8 });
  }
}

function readRest(r: Reader, state: State, { list, wanted }: ListOptions): void {
  const count = r.left;
  if (r.index > 0)
    r.explain?.unit('Tail', { shape: 'block', caption: `the last ${plural(count, 'posting')}` });
  try {
    readTail(r.raw, list, count);
  } finally {
    // What was read before any damage is still emitted.
    state.frequencyBits += tail.frequencyBits;
    if (wanted === 'ids') state.lastId = emitTailIds(r, list, state.lastId);
    else if (wanted === 'size') r.skipTo(r.index + count);
    else state.occurrences += emitTailFrequencies(r);
  }
}

export function checkId(r: Reader, { files }: List, id: number): void {
  if (id >= 0 && id < files.documents) return;
  const expected = files.documents === Infinity ? '0 or more' : `0 to ${formatInt(files.documents - 1)}`;
  const sides = { expected, found: id, span: r.span(r.position, 0) };
  r.report('overflow', 'An id is not that of a document of the segment.', sides);
}

function finishList(r: Reader, state: State, { list, wanted, isEndKnown }: ListOptions): void {
  r.finish();
  const { occurrences } = list.term;
  if (wanted === 'frequencies' && !state.hasHopped && state.occurrences !== occurrences) {
    const sides = { expected: occurrences, found: state.occurrences, span: r.span(r.position, 0) };
    r.report('count', 'The frequencies do not add up to the sum in the term dictionary.', sides);
  }
  if (wanted === 'ids' && isTrailing(list) && list.term.count > list.files.version.blockValues)
    passSkipData(r, list, state.levels ?? []);
  // Bytes that are left over are for the ids to report.
  if (wanted !== 'ids' || !isEndKnown) r.position = r.raw.end;
}

function passSkipData(r: Reader, list: List, levels: readonly SkipLevel[]): void {
  const start = skipDataStart(r, list);
  if (r.position !== start) {
    const message = 'The term dictionary disagrees with the byte at which the skip data starts.';
    r.report('skip-pointer', message, {
      expected: r.position / 8,
      found: start / 8,
      span: r.span(r.position, 0),
    });
  }
  for (const { next, end } of levels.slice(1)) {
    if (next === end) continue;
    const sides = {
      expected: 'its end',
      found: `${formatBitCount(end - next)} more`,
      span: r.span(next, end - next),
    };
    r.report('skip-pointer', 'A level of the skip data goes on after its last entry.', sides);
  }
  r.position = levels.at(0)?.next ?? r.raw.end;
}
