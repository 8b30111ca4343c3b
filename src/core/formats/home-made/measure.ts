// Finds out by decoding what neither the lexicon nor a header says about a list.
import type { BitReader } from '../../bits/reader';
import type { Cursor } from '../../decode/cursor';
import { unlessDamaged } from '../../decode/diagnostic';
import { Sink } from '../../decode/sink';
import { decodeUntil } from '../../decode/stream';
import type { IntList } from '../../int-list';
import type { Code } from './code';
import { openNumbers } from './run-cursor';
import { ID, POSITION, Walk } from './walk';

const BATCH_NUMBERS = 2 ** 14;
/** Runs take less than a bit a number, but a count beyond these is damage, and would never be reached. */
const MAX_NUMBERS_PER_BIT = 16;
const ALWAYS_PASSED = 2 ** 22;

const scratch = new Sink();

export interface Measure {
  /** Undefined where damage hides it. */
  readonly postings: number | undefined;
  readonly numbers: number | undefined;
  /** Whether the last frequency is zero. */
  readonly endsEmpty?: boolean;
}

/** Decodes until `take` returns false, asking for `wanted()` numbers at a time. False means damage. */
function pass(cursor: Cursor, take?: (batch: IntList) => boolean, wanted = () => BATCH_NUMBERS): boolean {
  const limit = ALWAYS_PASSED + cursor.reader.remaining * MAX_NUMBERS_PER_BIT;
  for (let goesOn = true; goesOn && !cursor.done;) {
    scratch.values.truncate(0);
    scratch.diagnostics.length = 0;
    const stop = cursor.index + Math.min(wanted(), BATCH_NUMBERS);
    const isSound = unlessDamaged(() => decodeUntil(cursor, scratch, stop)) !== undefined;
    goesOn = take?.(scratch.values) ?? true;
    if ((!isSound && goesOn) || cursor.index > limit) return false;
  }
  return true;
}

/** The bit after a run; undefined where it is damaged. */
export function measureEnd(code: Code, body: BitReader, numbers?: number): number | undefined {
  const cursor = openNumbers(code, body, numbers);
  return pass(cursor) ? cursor.end : undefined;
}

/** Counts the postings that fill a list's place, leaving out zeros at its end that can only be unused slots. */
export function countPostings(code: Code, body: BitReader, maxPadding: number): number | undefined {
  const cursor = openNumbers(code, body, undefined, maxPadding);
  if (code.storesCount) {
    pass(
      cursor,
      () => cursor.count === undefined,
      () => 1,
    );
    const numbers = cursor.count ?? (cursor.done ? cursor.index : undefined);
    return numbers && Math.ceil(numbers / (code.hasTwoRuns ? 1 : code.form.parts.length));
  }
  let [total, aboveZero, used] = [0, 0, 0];
  const isSound = pass(cursor, ({ data, length }) => {
    for (let at = 0; at < length && code.hasSpareSlots; at++) {
      if (data[at] === 0 && total + at > 0) continue;
      aboveZero++;
      used = total + at + 1;
    }
    total += length;
    return true;
  });
  // Parts in turn cannot be told apart without a count, so for them a damaged list gets the likeliest one.
  if (!isSound) return code.form.isInTurn ? Math.ceil(total / 2) : undefined;
  if (code.hasSpareSlots && code.endsAboveZero) total = code.hasTwoRuns ? aboveZero : used;
  return Math.ceil(total / code.form.parts.length);
}

/** Measures a list with positions, given its postings, its numbers, or neither. */
export function measurePositions(code: Code, body: BitReader, maxPadding: number, given: Measure): Measure {
  const { postings: wanted = Infinity } = given;
  const cursor = openNumbers(code, body, given.numbers, given.postings === undefined ? maxPadding : 0);
  const walk = new Walk(code);
  let [numbers, used] = [0, 0];
  let whole = { postings: 0, numbers: 0 };
  const take = (batch: IntList): boolean => {
    for (let at = 0; at < batch.length && walk.postings < wanted; at++) {
      const isPosition = walk.next === POSITION;
      walk.take(batch.get(at));
      numbers++;
      if (batch.data[at] !== 0) used = numbers;
      if (isPosition && walk.next === ID) whole = { postings: walk.postings, numbers };
    }
    return walk.postings < wanted;
  };
  const atLeast = (): number => Math.max(1, 2 * (wanted - walk.postings - 1) + walk.positionsLeft);
  const isSound = wanted === 0 || pass(cursor, take, atLeast);
  if (walk.postings === wanted)
    return { postings: wanted, numbers: given.numbers ?? numbers, endsEmpty: walk.frequency === 0 };
  if (!isSound) return given;
  if (given.postings === undefined && code.hasSpareSlots && used <= whole.numbers) return whole;
  if (given.postings === undefined && walk.next === ID) return { postings: walk.postings, numbers };
  // Asking for one more number than there is makes the codec say where the list breaks off.
  return { postings: given.postings, numbers: numbers + 1 };
}
