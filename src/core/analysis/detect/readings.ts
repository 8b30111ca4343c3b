import { ALIASES } from '../../codecs/aliases';
import { COMMON_LAYOUTS } from '../../codecs/common-layouts';
import type { OptionValues } from '../../codecs/options';
import { countSourceOf } from '../../layout/layout';
import { type Layout, layoutOf, parseLayout, withOptions } from '../../layout/spec';
import { splitSpec } from '../../layout/spec-text';
import { plural } from '../../wording';
import type { Preview } from './candidate';
import { LEAST_BUDGET_BYTES } from './contest';
import { likenessOfTrials } from './likeness';
import type { Subject } from './subject';
import { Trial } from './trial';

const MAX_READINGS = 6;
const MAX_FAULTY_READINGS = 1;
const SIGNED_FORMS: readonly OptionValues[] = [{ signed: 'on' }, { zigzag: 'on' }];
const SHOWN_VALUES = 8;

function readWhole(layout: Layout, subject: Subject, count: number | undefined): Trial {
  const trial = new Trial(layout, subject, { count, budget: LEAST_BUDGET_BYTES });
  trial.advance({ bits: Infinity, values: subject.bits });
  return trial;
}

function isSound({ isFlawless }: Trial): boolean {
  return isFlawless;
}

/**
 * A few bytes fit many layouts, and hardly show which. So the readings are those that the bytes do speak for, then
 * those of the most common layouts, then any others; and a faulty one only where there is room.
 */
export function readingsOfFewBytes(
  subject: Subject,
  count: number | undefined,
  { likely, others }: { readonly likely: readonly Trial[]; readonly others: readonly Trial[] },
): Trial[] {
  const common = COMMON_LAYOUTS.map(([spec]) => readWhole(parseLayout(spec), subject, count));
  // Signed varints are met as often as most layouts, and no bytes can show them.
  const signed = SIGNED_FORMS.map((form) => readWhole(withOptions(common[0].layout, form), subject, count));
  common.splice(1, 0, ...signed.filter(({ isFlawless }) => isFlawless));
  const all = [...likely, ...common, ...others].filter(({ list }) => list.length > 0);
  const sound = [...likely, ...all.filter(isSound)];
  const faulty = all.filter((trial) => !sound.includes(trial) && trial.hasReadMost);
  const readings: Trial[] = [];
  for (const trial of [...sound, ...faulty]) {
    const isRepeat = readings.some((other) => likenessOfTrials(trial, other) === 'same');
    const isSpare =
      readings.filter((other) => !isSound(other)).length >= MAX_FAULTY_READINGS && !isSound(trial);
    if (!isRepeat && !isSpare) readings.push(trial);
  }
  // The most common layout of all is the one that its owner most likely meant, so what is wrong with it is shown.
  const kept = readings.slice(0, MAX_READINGS);
  return readings.includes(common[0]) && !kept.includes(common[0]) ? [...kept.slice(0, -1), common[0]] : kept;
}

/** "LEB128, or varint", "Variable byte, groups high-first". */
function titleOf({ codec, spec }: Layout): string {
  const options = [...splitSpec(spec).given].map(([name, value]) =>
    value === 'on' ? name : `${name} ${value}`,
  );
  const aliases = [...ALIASES].filter(
    ([, alias]) => alias.id === codec.id && layoutOf(codec, alias.options).spec === spec,
  );
  const title = [codec.title, ...options].join(', ');
  const words = aliases.map(([word]) => word).filter((word) => !word.includes(codec.id));
  return words.length > 0 ? `${title} (${words.join(', ')})` : title;
}

function endingOf(trial: Trial): string {
  const { faults, layout, isFinished, isEndInDoubt } = trial;
  if (trial.isCut && faults.length === 1) return 'cut off';
  if (faults.length === 1 && faults[0].kind === 'trailing') return 'bytes left over';
  if (faults.length > 0) return plural(faults.length, 'problem');
  if (!isFinished) return 'sound where read';
  return isEndInDoubt && countSourceOf(layout) !== 'stored' ? 'may end in padding' : 'ends exactly';
}

export function previewOf(trial: Trial): Preview {
  const { list, layout, faults } = trial;
  return {
    title: titleOf(layout),
    values: Array.from(list.slice(0, SHOWN_VALUES), String),
    goesOn: list.length > SHOWN_VALUES || trial.isCut,
    ending: endingOf(trial),
    isSound: faults.length === 0,
  };
}
