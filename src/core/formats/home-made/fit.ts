// Tests a way of reading a file against its data. Lists that end exactly where they should are the evidence.
import { Sink } from '../../decode/sink';
import { decodeUntil } from '../../decode/stream';
import type { IntList } from '../../int-list';
import { Code } from './code';
import type { Directory } from './directory';
import { FORMS, FORM_OPTIONS, type FormOptions, parseForm, withFormOptions } from './form';
import { List } from './list';
import { FREQUENCY, ID } from './walk';

const BATCH_VALUES = 2 ** 10;
/** Runs take less than a bit a value, but a count beyond this is not worth testing. */
const MAX_VALUES_PER_BIT = 16;
const MAX_TESTED_VALUES = 2 ** 21;
/** A hole may only mean that a lexicon has rows for some of the lists. */
const WEIGHT_OF_HOLE = 0.5;
const LISTS_TO_SHOW_A_HABIT = 4;

const out = new Sink();

export interface Fit {
  readonly code: Code;
  readonly directory: Directory;
  /** The number of lists that were tested, and how many of them disagree with the data. */
  readonly tried: number;
  readonly faults: number;
  /** The same for fits that give the same values. */
  readonly digest: number;
}

export function faultShare({ faults, tried }: Fit): number {
  return tried === 0 ? 1 : faults / tried;
}

/** The values of a part, if it is sound. They are overwritten by the next call. */
export function soundValues(list: List, part: number): IntList | undefined {
  const { place, code } = list;
  const most = Math.min((place.end - place.start + 8) * MAX_VALUES_PER_BIT, MAX_TESTED_VALUES);
  if ((list.countOf(part) ?? 0) > most) return undefined;
  const cursor = list.open(part);
  const takesAnyPadding = code.form.options.padding === 'any';
  out.values.truncate(0);
  while (!cursor.done) {
    out.diagnostics.length = 0;
    decodeUntil(cursor, out, cursor.index + BATCH_VALUES);
    const isFaulty = out.diagnostics.some(
      ({ severity, kind }) =>
        severity !== 'note' && kind !== 'spare-slots' && !(takesAnyPadding && kind === 'padding'),
    );
    if (isFaulty || cursor.index > most) return undefined;
  }
  return part === FREQUENCY && out.values.numbers().some((frequency) => frequency < 1)
    ? undefined
    : out.values;
}

/** Gives up once the share of faults has passed `hopeless` for a few lists. */
export function fitOf(code: Code, directory: Directory, hopeless = 0.9): Fit {
  const leastFaults = hopeless < 0.5 ? 2 : 12;
  let [tried, faults, digest] = [0, 0, 0];
  for (const number of directory.sample()) {
    tried++;
    const list = new List(directory.area.source, code, directory.placeOf(number));
    let isSound = true;
    // The last part meets the end of the list, where most wrong readings fail.
    for (let part = code.form.parts.length - 1; part >= 0 && isSound; part--) {
      const values = soundValues(list, part);
      isSound = values !== undefined;
      for (const value of values?.numbers() ?? []) digest = (Math.imul(digest, 31) + value + part) | 0;
    }
    if (!isSound) faults++;
    else if (directory.isOutOfPlace?.(number, code)) faults += WEIGHT_OF_HOLE;
    if (faults >= leastFaults && faults > hopeless * tried)
      return { code, directory, tried, faults: tried, digest };
  }
  // Where a list's end cannot be found, all after it are lost.
  if (directory.findMoreLists && directory.diagnostics.length > 0) faults = Math.max(faults, 1);
  return { code, directory, tried, faults, digest };
}

/** Whether the first number of a list or two could be its count. */
export function mayStartWithCount(code: Code, directory: Directory): boolean {
  if (code.hasHeader || code.storesCount) return false;
  const counted = new Code(code.layout, withFormOptions(parseForm(FORMS[0].id), { count: 'first' }));
  return directory
    .sample()
    .slice(0, 2)
    .some((list) => {
      const { count, ...place } = directory.placeOf(list);
      const stored =
        new List(directory.area.source, counted, { ...place, count: undefined }).countOf(ID) ?? 0;
      return count === undefined ? stored > 0 && stored <= place.end - place.start : stored === count;
    });
}

/** The code, and then the same with each mixture of the options that it leaves open and that the data can show. */
export function variantsOf(code: Code, has: { counts: boolean; repeats: boolean }): Code[] {
  const { form, frame, transform } = code;
  const hasSeveralParts = form.parts.length > 1;
  const open: { [Name in keyof FormOptions]: readonly FormOptions[Name][] } = {
    runs: form.isInTurn ? FORM_OPTIONS.runs.slice(1) : [],
    count: frame.header !== 'none' ? (hasSeveralParts ? ['numbers'] : []) : has.counts ? ['first'] : [],
    lists: has.repeats && code.startsOnAnyBit ? ['bits'] : [],
    freqs: hasSeveralParts && (transform.bias || transform.zigzag === 'on') ? ['plain'] : [],
  };
  let variants = [code];
  for (const [name, values] of Object.entries(open)) {
    if (name in form.options) continue;
    variants = [
      ...variants,
      ...values.flatMap((value) => variants.map((known) => known.with({ [name]: value }))),
    ];
  }
  return variants;
}

/** The first variant, unless another has less than half its faults. */
export function bestFit(variants: readonly Code[], directoryOf: (code: Code) => Directory): Fit {
  let best = fitOf(variants[0], directoryOf(variants[0]));
  const challenge = (code: Code): void => {
    // In some codes, zeros between two runs read as part of the next number. That every list has them shows more.
    const winsTies = code.form.options.runs === 'aligned' && best.code.form.options.runs === undefined;
    if (best.faults === 0 && !winsTies) return;
    const fit = fitOf(code, directoryOf(code));
    const isTied =
      winsTies &&
      fit.faults <= best.faults &&
      fit.digest !== best.digest &&
      fit.tried >= LISTS_TO_SHOW_A_HABIT;
    if (faultShare(fit) < faultShare(best) / 2 || (isTied && faultShare(fit) < 0.5)) best = fit;
  };
  variants.slice(1).forEach(challenge);
  // Ones after most lists are the writer's habit. After a few, they show a wrong count.
  const isHabit = best.faults >= Math.max(LISTS_TO_SHOW_A_HABIT, best.tried / 2);
  if (isHabit && !variants[0].form.options.padding)
    for (const code of variants) challenge(code.with({ padding: 'any' }));
  return best;
}
