import { placeOf } from '../../decode/diagnostic';
import { countSourceOf } from '../../layout/layout';
import { formatInt, formatSize, plural } from '../../wording';
import type { Evidence } from './candidate';
import type { Finalist } from './finalists';
import type { Likeness } from './likeness';
import { isCountConfirmed } from './signs';
import { storesSortedLists } from './traits';
import type { Trial } from './trial';

const SHOWN_FAULTS = 2;
const SHOWN_TWINS = 2;
const TWIN_TEXTS: Readonly<Record<Exclude<Likeness, 'same'>, string>> = {
  bias: 'numbers that differ by one',
  zigzag: 'signed numbers',
  sign: 'the other signedness',
  gaps: 'gaps in place of values, or values in place of gaps',
};

function supporting(text: string): Evidence {
  return { text, supports: true };
}

function opposing(text: string): Evidence {
  return { text, supports: false };
}

/** How far the layout decodes, and what is wrong on the way. */
export function decodingEvidence(trial: Trial): Evidence[] {
  const { faults, layout } = trial;
  const evidence = faults
    .slice(0, SHOWN_FAULTS)
    .map(({ span, message }) => opposing(`At ${placeOf(span)}: ${message}`));
  if (faults.length > SHOWN_FAULTS) evidence.push(opposing(`${plural(faults.length, 'fault')} in all.`));

  const read = formatSize(Math.floor(trial.bitsRead / 8));
  if (trial.isFlawless) evidence.push(supporting('Decodes to the last byte.'));
  else if (faults.length === 0) evidence.push(supporting(`The first ${read} decode without a fault.`));
  else if (trial.hasReadMost) evidence.push(supporting(`Apart from that, ${read} decode.`));

  if (isCountConfirmed(trial)) {
    evidence.push(supporting(`The stored count, ${formatInt(trial.values.length)}, agrees with the data.`));
  }
  const isPadded =
    Number(layout.options.pad) > 1 || layout.codec.family === 'word' || 'endian' in layout.options;
  if (trial.isFlawless && isPadded) evidence.push(supporting('All padding is zero.'));
  return evidence;
}

export function contentEvidence(finalist: Finalist): Evidence[] {
  const { trial, reencoding, probed } = finalist;
  const evidence = decodingEvidence(trial);
  const later = probed?.faults.at(0);
  if (later) evidence.push(opposing(`At ${placeOf(later.span)}: ${later.message}`));
  else if (probed && !trial.isFinished) evidence.push(supporting('Samples from across the rest decode too.'));
  if (reencoding?.isSame)
    evidence.push(supporting('The codes are canonical: re-encoding gives the same bytes.'));
  else if (reencoding) evidence.push(opposing('Re-encoding the values gives other bytes.'));
  return [...evidence, valueEvidence(finalist), ...caveatsOf(finalist).map(opposing)];
}

export function caveatsOf({ trial, twins }: Finalist): string[] {
  const caveats = twins
    .filter(
      (twin) =>
        twin.trial.faults.length <= trial.faults.length && twin.trial.layout.codec.family === 'library',
    )
    .flatMap(({ trial: { layout }, likeness }) =>
      likeness === 'same' || layout.codec === trial.layout.codec
        ? []
        : [`${layout.spec} fits as well, and gives ${TWIN_TEXTS[likeness]}.`],
    )
    .slice(0, SHOWN_TWINS);
  if (trial.spareSlots > 0 && countSourceOf(trial.layout) === 'approximate') {
    const slots = plural(trial.spareSlots, 'empty slot');
    caveats.push(
      `The count is not stored. It is guessed by leaving out ${slots} at the end as padding, which could be values.`,
    );
  }
  return caveats;
}

function valueEvidence({ trial, head: { values }, plausibility: { isSorted }, saving }: Finalist): Evidence {
  const numbers = values.numbers();
  let least = 0;
  let greatest = 0;
  for (let index = 1; index < numbers.length; index++) {
    if (numbers[index] < numbers[least]) least = index;
    if (numbers[index] > numbers[greatest]) greatest = index;
  }
  const extremes = [least, greatest].map((index) => formatInt(values.get(index)));
  const which = values.length < trial.list.length ? 'the first ' : '';
  const range = `${which}${plural(values.length, 'value')} from ${extremes.join(' to ')}`;
  // A layout for sorted lists gives a sorted list whatever the bytes.
  const storesSorted = storesSortedLists(trial.layout);
  if (saving > 0) {
    return supporting(`Plausible values: ${range}${isSorted && !storesSorted ? ', in order' : ''}.`);
  }
  if (isCountConfirmed(trial)) return supporting(`It gives ${range}.`);
  return opposing(`The values are no more regular than the bytes themselves: ${range}.`);
}
