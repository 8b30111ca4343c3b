import type { BitReader } from '../../bits/reader';
import { type Cursor, type Target, liesBefore } from '../../decode/cursor';
import type { Decoder } from '../../decode/decoder';
import { openDecoder } from '../../decode/decoder-cursor';
import { unlessDamaged } from '../../decode/diagnostic';
import type { Reader } from '../../decode/reader';
import { constant } from '../../decode/state';
import type { QueryLog } from '../../decode/trace';
import type { Int } from '../../integers';
import { formatInt } from '../../wording';

/** What a directory says about one chunk of a list: a partition, block or container. */
export interface Entry {
  readonly number: number;
  /** The index of the chunk's first value. */
  readonly first: number;
  readonly count: number;
  /** No value of the chunk lies above this. */
  readonly max: number;
  /** The chunk's bits are `[start, end)`. The last chunk's `end` may be Infinity. */
  readonly start: number;
  readonly end: number;
}

/** The tables in front of a list's chunks. It never changes, so checkpoints share it. Its entries are plain data. */
export interface Directory<Item extends Entry = Entry> {
  /** The number of values in all chunks. */
  readonly count: number;
  /** The entry after `previous`, or the first; undefined after the last. Explains nothing. */
  next(previous: Item | undefined): Item | undefined;
  /** Explains the entry, and opens its chunk. `r` is at the chunk's start, and the cursor may keep `r.raw`. */
  open(entry: Item, r: Reader): Cursor;
  /** Checks a finished chunk against its entry, with `r` at its end. `last` is undefined if that value was skipped. */
  close?(entry: Item, last: Int | undefined, r: Reader): void;
  /** The last entry from `from` on whose values all lie before the target, as those of `from` do. */
  lastBefore(target: Target, from: Item, log?: QueryLog): Item;
}

export interface DirectoryState {
  readonly directory: Directory;
  /** The entry of the current chunk or, between chunks, of the one just passed. */
  entry: Entry | undefined;
}

/** The state for `CHUNKS`. A codec spreads that decoder into its own, and returns this from `start`. */
export function enterDirectory(r: Reader, directory: Directory): DirectoryState {
  r.count = directory.count;
  return { directory: constant(directory), entry: undefined };
}

/** Decodes the chunks that a directory lists, skips by it, and goes on at the next chunk after damage. */
export const CHUNKS: Decoder<DirectoryState> = {
  endsItself: true,
  unit(r, state) {
    const entry = state.directory.next(state.entry);
    if (!entry) {
      r.finish();
      return;
    }
    state.entry = entry;
    r.position = entry.start;
    r.embed(state.directory.open(entry, r.at(entry.start)));
  },
  afterEmbedded(r, { directory, entry }, _options, { last }) {
    if (entry) directory.close?.(entry, last, r);
  },
  recover(r, state, _options, problem) {
    const { entry } = state;
    if (!entry || !canLeave(r, entry)) return false;
    r.reportProblem(problem);
    const end = r.embedded?.cursor.end ?? r.position;
    if (end < entry.end) {
      r.explain?.unit('Not decoded', { shape: 'block' });
      r.at(end).skip(entry.end - end, 'unread', {
        role: 'unread',
        label: 'unread',
        meaning: problem.message,
      });
    }
    leave(r, state, entry);
    return true;
  },
  seek(r, state, _options, target, log) {
    const passed = lastToSkip(r, state, target, log);
    if (passed) leave(r, state, passed);
  },
  access(r, state, _options, index, log) {
    const { directory } = state;
    const passed = lastToSkip(r, state, { kind: 'index', index }, log);
    const current = passed ? undefined : r.embedded?.cursor;
    const entry = current ? state.entry : unlessDamaged(() => directory.next(passed ?? state.entry));
    if (!entry || index < entry.first || index >= entry.first + entry.count) return undefined;
    const chunk = current ?? unlessDamaged(() => directory.open(entry, r.at(entry.start)));
    if (entry.first > 0) {
      const difference = `${formatInt(index)} − ${formatInt(entry.first)} = ${formatInt(index - entry.first)}`;
      log?.step(`From here on, count within this part: ${difference}.`, []);
    }
    return chunk?.access?.(index - entry.first, log);
  },
};

const CHUNKS_OF_DIRECTORY: Decoder<DirectoryState, Directory> = { ...CHUNKS, state: enterDirectory };

/** `CHUNKS` as a cursor of its own, for a directory that lies inside something else. */
export function openDirectory(reader: BitReader, directory: Directory): Cursor {
  return openDecoder(CHUNKS_OF_DIRECTORY, { reader: reader.fork() }, directory);
}

/** The entry of the last chunk that can be skipped on the way to the target, if any can. */
function lastToSkip(
  r: Reader,
  { directory, entry }: DirectoryState,
  target: Target,
  log?: QueryLog,
): Entry | undefined {
  const current = r.embedded ? entry : unlessDamaged(() => directory.next(entry));
  if (!current || !endsBefore(current, target) || !canLeave(r, current)) return undefined;
  const passed = unlessDamaged(() => directory.lastBefore(target, current, log));
  return passed && endsBefore(passed, target) && canLeave(r, passed) ? passed : undefined;
}

/** Whether another chunk follows the entry's, further on in the list and within the data. */
function canLeave(r: Reader, { first, count, end }: Entry): boolean {
  return first + count > r.index && first + count < r.index + r.left && end <= r.raw.end;
}

function leave(r: Reader, state: DirectoryState, entry: Entry): void {
  state.entry = entry;
  r.skipTo(entry.first + entry.count);
  r.position = entry.end;
}

export function endsBefore(entry: Entry, target: Target): boolean {
  return liesBefore(target, entry.first + entry.count, entry.max);
}

/** Binary search for the last number in `[first, last]` that passes `test`, which `first` does. */
export function lastPassing(first: number, last: number, test: (number: number) => boolean): number {
  let low = first;
  let high = last;
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (test(middle)) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** `lastBefore` for a directory that can only be read in order. It never passes the last entry. */
export function hopBefore<Item extends Entry>(directory: Directory<Item>, target: Target, from: Item): Item {
  let passed = from;
  for (let next = directory.next(passed); next; next = directory.next(passed)) {
    if (!endsBefore(next, target) || next.first + next.count >= directory.count) break;
    passed = next;
  }
  return passed;
}
