import { placeOf } from '../../decode/diagnostic';
import { countSourceOf } from '../../layout/layout';
import { formatInt, formatSize, plural } from '../../wording';
import type { Evidence } from './candidate';
import { type Assessment, isCountConfirmed } from './assessment';
import { storesSortedLists } from './traits';
import type { Trial } from './trial';

const SHOWN_FAULTS = 2;
/** Values that take more than this share of their stored size to describe are as good as noise. */
const NOISE_SHARE = 0.98;

function supporting(text: string): Evidence {
  return { text, supports: true };
}

function opposing(text: string): Evidence {
  return { text, supports: false };
}

/** How far the layout decodes, and what is wrong on the way. */
export function decodingEvidence(trial: Trial): Evidence[] {
  const { faults, layout, subject } = trial;
  const evidence = faults
    .slice(0, SHOWN_FAULTS)
    .map(({ span, message }) => opposing(`At ${placeOf(span)}: ${message}`));
  if (faults.length > SHOWN_FAULTS) evidence.push(opposing(`${plural(faults.length, 'fault')} in all.`));

  const read = formatSize(Math.floor(trial.bitsRead / 8));
  if (trial.isFlawless) evidence.push(supporting('Decodes to the last byte.'));
  else if (faults.length === 0) evidence.push(supporting(`The first ${read} decode without a fault.`));
  else if (trial.bitsRead * 2 > subject.bits) evidence.push(supporting(`Apart from that, ${read} decode.`));

  if (isCountConfirmed(trial)) {
    evidence.push(supporting(`The stored count, ${formatInt(trial.values.length)}, agrees with the data.`));
  }
  const isPadded =
    Number(layout.options.pad) > 1 || layout.codec.family === 'word' || 'endian' in layout.options;
  if (trial.isFlawless && isPadded) evidence.push(supporting('All padding is zero.'));
  return evidence;
}

export function contentEvidence(assessment: Assessment): Evidence[] {
  const { trial, isCanonical } = assessment;
  const evidence = decodingEvidence(trial);
  if (isCanonical) evidence.push(supporting('The codes are canonical: re-encoding gives the same bytes.'));
  else if (isCanonical === false) evidence.push(opposing('Re-encoding the values gives other bytes.'));
  if (trial.spareSlots > 0 && countSourceOf(trial.layout) === 'approximate') {
    const slots = plural(trial.spareSlots, 'empty slot');
    evidence.push(opposing(`The count is not stored. It is guessed by leaving out ${slots} at the end.`));
  }
  return [...evidence, valueEvidence(assessment)];
}

function valueEvidence({ trial, values, valueBits, isSorted }: Assessment): Evidence {
  const numbers = values.numbers();
  let least = 0;
  let greatest = 0;
  for (let index = 1; index < numbers.length; index++) {
    if (numbers[index] < numbers[least]) least = index;
    if (numbers[index] > numbers[greatest]) greatest = index;
  }
  const extremes = [least, greatest].map((index) => formatInt(values.get(index)));
  const range = `${plural(values.length, 'value')} from ${extremes.join(' to ')}`;
  // A layout for sorted lists gives a sorted list whatever the bytes.
  const storesSorted = storesSortedLists(trial.layout);
  if (valueBits < trial.bitsRead * NOISE_SHARE) {
    return supporting(`Plausible values: ${range}${isSorted && !storesSorted ? ', in order' : ''}.`);
  }
  if (isCountConfirmed(trial)) return supporting(`It gives ${range}.`);
  return opposing(`The values are no more regular than random bytes would give: ${range}.`);
}
