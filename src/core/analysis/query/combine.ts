import type { Stream } from '../../decode/stream';
import { InputError } from '../../errors';
import type { IndexFile } from '../../formats/format';
import { type Int, add } from '../../integers';
import type { Work } from '../../work';
import { type ListCost, SortedReader } from './sorted-reader';

const DEFAULT_CAP = 1000;
const ROUNDS_PER_YIELD = 256;

export interface Operand {
  readonly stream: Stream;
  /** Starts a sentence about the list: "List 12 (water)". */
  readonly subject: string;
}

export interface CombineOptions {
  /** The most values to keep in the result. */
  readonly cap?: number;
  /** Receives every value of the result, in order. */
  readonly onValue?: (value: Int) => void;
}

export interface Combination {
  readonly count: number;
  /** The first values, each of them once. */
  readonly values: string[];
  readonly isCapped: boolean;
  /** In the order of the operands. */
  readonly costs: ListCost[];
}

/** The same id is another document in each segment, so a combination across them would mean nothing. */
export function requireOneSegment(file: IndexFile, lists: readonly number[]): void {
  const segments = [...new Set(lists.map((list) => file.segmentOf?.(list)))];
  if (segments.length < 2) return;
  throw new InputError(
    `AND and OR need lists of one segment, because ids count from 0 in each. These are of ${segments.join(' and ')}.`,
  );
}

/** The values in all of the sorted lists, or in any. Throws an `InputError` where one is damaged or unsorted. */
export function* combine(
  operator: 'and' | 'or',
  operands: readonly Operand[],
  { cap = DEFAULT_CAP, onValue }: CombineOptions = {},
): Work<Combination> {
  if (operands.length < 2) throw new InputError(`${operator.toUpperCase()} needs two lists or more.`);
  const readers = operands.map(({ stream, subject }) => new SortedReader(stream, subject));
  const values: string[] = [];
  let count = 0;
  // Every value below the bound has been dealt with.
  let bound: Int = -Infinity;
  const isOver = (): boolean =>
    operator === 'and' ? readers.some(({ hasEnded }) => hasEnded) : readers.every(({ hasEnded }) => hasEnded);

  for (let round = 1; !isOver(); round++) {
    const next: MergeRound = operator === 'and' ? andRound(readers, bound) : orRound(readers, bound);
    bound = next.isInResult ? add(next.value, 1) : next.value;
    if (next.isInResult) {
      if (count++ < cap) values.push(String(next.value));
      onValue?.(next.value);
    }
    if (round % ROUNDS_PER_YIELD === 0) yield Math.min(...readers.map(({ progress }) => progress));
  }
  return { count, values, isCapped: count > cap, costs: readers.map(({ cost }) => cost) };
}

/** A round takes at most one step in each list, and ends with the least value that may still be in the result. */
interface MergeRound {
  readonly value: Int;
  readonly isInResult: boolean;
}

function andRound(readers: SortedReader[], bound: Int): MergeRound {
  let highest = bound;
  for (const reader of readers) {
    reader.approach(highest, highest > 0);
    if (reader.value === undefined) return { value: highest, isInResult: false };
    highest = reader.value;
  }
  return { value: highest, isInResult: readers[0].value === highest };
}

function orRound(readers: SortedReader[], bound: Int): MergeRound {
  let lowest: Int | undefined;
  for (const reader of readers) {
    reader.approach(bound, false);
    const { value } = reader;
    if (value === undefined && !reader.hasEnded) return { value: bound, isInResult: false };
    if (value !== undefined && (lowest === undefined || value < lowest)) lowest = value;
  }
  return { value: lowest ?? bound, isInResult: lowest !== undefined };
}
