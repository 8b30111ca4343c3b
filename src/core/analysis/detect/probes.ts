import { IntList } from '../../int-list';
import { countSourceOf } from '../../layout/layout';
import { type Layout, withOptions } from '../../layout/spec';
import { LEAST_BUDGET_BYTES } from './contest';
import { Subject } from './subject';
import { FAULT_BITS, Trial } from './trial';

/**
 * The start of a file may not be like the rest. Most byte, word and bit codes fall into step wherever they start,
 * so they are also tried on short stretches across the file, and at any place where there is reason to look.
 */
const PROBE_BYTES = 160;
const SPREAD_PROBES = 8;
/** No word or padding is longer. Places are aligned from the end, since a header would shift them from the start. */
const ALIGNMENT = 16;
const BYTES_BEFORE_DOUBT = 48;
const TESTED_PLACE = 256;
const TESTED_VALUES = 8;

/** What one layout makes of all the probes. */
export interface Probed {
  readonly values: IntList;
  /** The cost of the faults, and of the bits that were left unread. */
  readonly faultBits: number;
  /** The faults beyond where its main trial stopped. */
  readonly faults: Trial['faults'];
}

function stretchAt(subject: Subject, place: number): Subject {
  const fromEnd = Math.ceil(Math.max(PROBE_BYTES, subject.bytes - place) / ALIGNMENT) * ALIGNMENT;
  const offset = subject.offset + Math.max(0, subject.bytes - fromEnd);
  return new Subject(subject.source, offset, Math.min(subject.end, (offset + PROBE_BYTES) * 8));
}

function read(layout: Layout, stretch: Subject): Trial {
  const trial = new Trial(layout, stretch, { budget: LEAST_BUDGET_BYTES, isMidStream: true });
  trial.advance({ bits: Infinity, values: 8 * PROBE_BYTES });
  return trial;
}

/** Whether the layout, started inside what the trial has read, soon gives the same values. */
function fallsIntoStep(bare: Layout, { subject, values }: Trial): boolean {
  if (!['implied', 'approximate'].includes(countSourceOf(bare))) return false;
  const test = read(bare, stretchAt(subject, TESTED_PLACE));
  if (test.statedCount !== undefined || test.values.length <= TESTED_VALUES) return false;
  const run = test.values.numbers().subarray(-TESTED_VALUES - 1, -1);
  const all = values.numbers();
  return all.some((first, from) => first === run[0] && run.every((number, at) => all[from + at] === number));
}

/** Stretches from byte `from` to the end, and one at each byte in `doubts`. */
export function stretchesOf(subject: Subject, from: number, doubts: readonly number[]): Subject[] {
  const step = (subject.bytes - from) / SPREAD_PROBES;
  const spread = Array.from({ length: SPREAD_PROBES }, (_, at) => from + (at + 1) * step - PROBE_BYTES);
  const places = [...spread, ...doubts.map((place) => place - BYTES_BEFORE_DOUBT)];
  return places.sort((left, right) => left - right).map((place) => stretchAt(subject, place));
}

/** Undefined for a layout that can only be read from its start. */
export function probe(trial: Trial, stretches: readonly Subject[]): Probed | undefined {
  const bare = withOptions(trial.layout, { header: 'none' });
  if (!fallsIntoStep(bare, trial)) return undefined;
  const values = new IntList();
  const faults: Trial['faults'] = [];
  let faultBits = 0;
  for (const stretch of stretches) {
    const later = read(bare, stretch);
    values.append(later.values);
    const isLast = stretch.end === trial.subject.end;
    const own = later.faults.filter(({ span }) => isLast || span.start + span.length < stretch.end);
    faultBits += FAULT_BITS * own.length + Math.max(0, stretch.bits - 8 * later.place);
    if (!trial.isFinished && stretch.offset >= trial.subject.offset + trial.place) faults.push(...own);
  }
  return { values, faults, faultBits };
}
