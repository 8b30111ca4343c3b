// Two of Roaring's three containers. The third is the bitmap of bitvector.ts.
import { MAX_STEP_VALUES, type Target, liesBefore } from '../../decode/cursor';
import type { Decoder } from '../../decode/decoder';
import { type Damage, unlessDamaged } from '../../decode/diagnostic';
import type { Reader } from '../../decode/reader';
import type { QueryLog } from '../../decode/trace';
import { formatInt, plural } from '../../wording';
import { lastPassing } from '../shared/directory-cursor';
import { CHUNK_VALUES, readLowWords } from './keyed-groups';
import { UNIT_WORDS, bulkArray } from './roaring-bulk';
import { describeOffset, rangeText } from './subset';

export interface Container {
  readonly base: number;
  readonly count: number;
  readonly runs: number;
}

const RUN_BITS = 32;

/** A sorted array of the low 16 bits of the values. */
export const ARRAY: Decoder<unknown, Container> = {
  unit(r, _state, { base }) {
    const count = Math.min(r.left, UNIT_WORDS - (r.index % UNIT_WORDS));
    readLowWords(r, base, 16, count, r.index === 0 ? -1 : valueAt(r, base, r.index - 1));
    if (r.left === 0) r.finish();
  },
  bulk: bulkArray,
  seek(r, _state, { base }, target, log) {
    const last = r.index + Math.min(r.left, Math.floor(r.remaining / 16)) - 1;
    if (last <= r.index) return;
    const index =
      target.kind === 'value'
        ? lastPassing(r.index, last, (index) => valueAt(r, base, index - 1, log) < target.value)
        : Math.max(r.index, Math.floor(Math.min(target.index, last) / UNIT_WORDS) * UNIT_WORDS);
    r.skipTo(index);
    r.position = r.start + index * 16;
  },
  access: (r, _state, { base }, index, log) => valueAt(r, base, index, log),
};

function valueAt(r: Reader, base: number, index: number, log?: QueryLog): number {
  const word = r.raw.fork(r.start + index * 16);
  const low = word.word(2);
  log?.step(`Word ${formatInt(index)} of the array gives ${describeOffset(base, low)}.`, [word.last]);
  return base + low;
}

interface Run {
  readonly number: number;
  /** The index of its first value in the container. */
  readonly first: number;
  readonly start: number;
  readonly length: number;
}

/**
 *     [ u16 start ] [ u16 length − 1 ]     for each run of consecutive values
 *
 * A unit ends after every 256th value, inside a run if need be. The state is the run that was read last.
 */
export const RUNS: Decoder<{ run: Run }, Container> = {
  state: () => ({ run: { number: -1, first: 0, start: 0, length: 0 } }),
  unit(r, state, container) {
    for (const stop = r.index + Math.min(r.left, r.room); r.index < stop;) {
      if (r.index === state.run.first + state.run.length) state.run = readCheckedRun(r, container, state.run);
      const { first, start, length } = state.run;
      const count = Math.min(stop, first + length) - r.index;
      if (r.explain) explainRun(r.at(r.position - RUN_BITS), container.base, state.run, count);
      r.emitRun(container.base + start + r.index - first, count);
    }
    if (r.left > 0) return;
    if (state.run.number + 1 < container.runs) throw wrongTotal(r, container, 'more');
    r.finish();
  },
  seek(r, state, container, target, log) {
    const wanted = target.kind === 'index' ? Math.min(target.index, container.count - 1) : 0;
    const landing =
      target.kind === 'index' ? { ...target, index: wanted - (wanted % MAX_STEP_VALUES) } : target;
    const run = findRun(r, container, state.run, landing, log);
    if (!run) return;
    const index =
      landing.kind === 'index'
        ? landing.index
        : run.first + Math.max(0, landing.value - container.base - run.start);
    if (index <= r.index || index >= container.count) return;
    // A run that is still to begin is left for `unit` to read.
    state.run = index > run.first ? run : { ...run, number: run.number - 1, length: 0 };
    r.position = r.start + (state.run.number + 1) * RUN_BITS;
    r.skipTo(index);
  },
  access(r, state, container, index, log) {
    const run = findRun(r, container, state.run, { kind: 'index', index }, log);
    if (!run) return undefined;
    const start = container.base + run.start;
    log?.step(`Count on from the start of the run: ${describeOffset(start, index - run.first)}.`, []);
    return start + index - run.first;
  },
};

function readRun(r: Reader, container: Container, previous: Run): Run {
  const number = previous.number + 1;
  const first = previous.first + previous.length;
  if (number === container.runs) throw wrongTotal(r, container, first);
  const run = { number, first, start: r.raw.word(2), length: r.raw.word(2) + 1 };
  if (first + run.length <= container.count) return run;
  throw wrongTotal(r, container, `at least ${formatInt(first + run.length)}`);
}

function readCheckedRun(r: Reader, container: Container, previous: Run): Run {
  const run = readRun(r, container, previous);
  const least = previous.start + previous.length;
  if (run.start >= least && run.start + run.length <= CHUNK_VALUES) return run;
  const expected = `a run within ${formatInt(least)}–65,535`;
  const found = rangeText(run.start, run.length);
  const sides = { expected, found, span: r.span(r.position - RUN_BITS) };
  if (run.start < least) r.report('unsorted', 'A run starts before the last one ends.', sides);
  else r.report('overflow', 'A run goes past the end of its container.', sides);
  return run;
}

/** Explains the next `count` values of a run. One that began in an earlier unit shows its bits again. */
function explainRun(r: Reader, base: number, { number, first, start, length }: Run, count: number): void {
  const note = { governs: count, echo: r.index > first };
  r.explain?.unit(`Run ${formatInt(number)}`, { caption: rangeText(base + start + r.index - first, count) });
  r.uint(16, 'little', 'run start', {
    ...note,
    role: 'low',
    label: formatInt(start),
    meaning: describeOffset(base, start),
  });
  const meaning = `${formatInt(length - 1)} + 1: ${plural(length, 'value')} in a row`;
  r.uint(16, 'little', 'run length', { ...note, role: 'length', label: `× ${formatInt(length)}`, meaning });
}

/** The first run from `from` on that does not lie before the target. */
function findRun(
  r: Reader,
  container: Container,
  from: Run,
  target: Target,
  log?: QueryLog,
): Run | undefined {
  const { base } = container;
  const ahead = r.at(r.position);
  const isBefore = ({ first, start, length }: Run): boolean =>
    length === 0 || liesBefore(target, first + length, base + start + length - 1);
  if (!isBefore(from)) return from;
  return unlessDamaged(() => {
    let run = from;
    while (isBefore(run)) run = readRun(ahead, container, run);
    log?.step(
      `Add up the lengths of the runs: run ${formatInt(run.number)} holds ${rangeText(base + run.start, run.length)}, from value ${formatInt(run.first)} of the container on.`,
      [ahead.span(r.position)],
    );
    return run;
  });
}

function wrongTotal(r: Reader, { count }: Container, found: number | string): Damage {
  const sides = { expected: plural(count, 'value'), found, span: r.span(r.position - 16) };
  return r.damage('count', 'The runs of a container do not add up to its cardinality.', sides);
}
