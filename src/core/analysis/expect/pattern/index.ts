import { orderOf } from '../../../layout/domain';
import { formatInt, plural } from '../../../wording';
import type { Work } from '../../../work';
import type { IndexRange } from '../../diff/hunks';
import { faultsOf } from '../faults';
import type { Mismatch } from '../mismatch';
import type { Pattern } from '../report';
import { type Attribute, attributesOfEncoding, attributesOfNumbers } from './attributes';
import { describeBits } from './bits';
import { type Description, describeFaults } from './describe';

/** With a larger share of wrong numbers, the decoder may have lost its place, and the bits tell more. */
const GARBLED_SHARE = 0.25;
const BLOCK_SIZES = [1024, 512, 256, 128, 64, 32, 16, 8, 4];

/** What is missing from the end of the list, or stands after it. */
function describeEnd({ faults: { excess, quantity }, expected, found }: Mismatch): string[] {
  const { values, damage, isWhole } = found;
  if (excess === 0) return [];
  if (excess < 0) {
    if (damage)
      return [
        `Decoding stops at index ${formatInt(values.length)}, ${plural(-excess, 'value')} before the end.`,
      ];
    const block = BLOCK_SIZES.find(
      (size) => values.length > 0 && values.length === expected.length - (expected.length % size),
    );
    const why = block ? `: those after the last whole block of ${block}` : '';
    return [`The list ends ${plural(-excess, 'value')} early${why}.`];
  }
  const last = quantity.found.get(values.length - 1);
  const extra = Array.from({ length: Math.min(excess, 1024) }, (_, at) =>
    quantity.found.get(values.length - 1 - at),
  );
  const what = extra.every((number) => number === last)
    ? `, ${excess > 1 ? 'each ' : ''}with the ${quantity.noun} ${formatInt(last)}`
    : '';
  const block = BLOCK_SIZES.find((size) => excess < size && values.length % size === 0);
  const why = block && isWhole ? `, which fills a block of ${block}` : '';
  return [`The list goes on for ${isWhole ? '' : 'at least '}${plural(excess, 'more value')}${what}${why}.`];
}

function* describeNumbers(mismatch: Mismatch): Work<Description> {
  const { faults, quantities, values, gaps, stored, encodings, expected, payload } = mismatch;
  const attributes: Attribute[] = [];
  if (encodings?.read)
    attributes.push(...attributesOfEncoding(encodings.read.correct.fields, stored.expected));
  const { min, max } = payload?.layout?.codec.domain(payload.layout.options) ?? {
    min: -Infinity,
    max: Infinity,
  };
  attributes.push({
    rarity: 0,
    of: (index) => (stored.expected.get(index) < min || stored.expected.get(index) > max ? 1 : undefined),
    describe: () => 'lies outside what the codec can hold',
  });

  const ofGaps =
    orderOf(expected) === 'any' ? [] : [...attributesOfNumbers(gaps.expected, 'has a gap that is', 3)];
  let first: Description | undefined;
  for (const quantity of new Set([faults.quantity, ...quantities])) {
    if (first && quantity === gaps && stored !== gaps) continue;
    const other =
      quantity === values ? ofGaps : attributesOfNumbers(expected, 'belongs to a value that is', 2);
    const description = yield* describeFaults(first ? yield* faultsOf(quantity) : faults, {
      attributes: [...attributes, ...other],
      valueAt: quantity === values ? undefined : (index) => expected.get(index),
    });
    if (description.isTelling && (!first || quantity !== values)) return description;
    first ??= description;
  }
  return first ?? { sentences: [], isTelling: false };
}

/** The found values that differ. A value that is left out marks the one that took its place. */
function placesOf({ faults: { hunks, excess }, found: { values } }: Mismatch): IndexRange[] {
  const places = hunks.map(({ right: { from, to } }) => ({ from, to: Math.max(to, from + 1) }));
  return excess > 0 ? [...places, { from: values.length - excess, to: values.length }] : places;
}

/** What can be said of the differences without knowing their cause. */
export function* patternOf(mismatch: Mismatch): Work<Pattern> {
  const { faults, encodings, found, expected } = mismatch;
  const numbers = yield* describeNumbers(mismatch);
  const isGarbled =
    found.damage !== undefined ||
    (faults.count > GARBLED_SHARE * expected.length && faults.count > 2 && !numbers.isTelling);
  const isInPadding = encodings?.read?.differing.some(({ note }) => note.role === 'padding') ?? false;
  const bits =
    encodings && (isGarbled || faults.count > 1 || isInPadding)
      ? yield* describeBits(encodings, isGarbled)
      : { sentences: [] };

  const ofNumbers = [...numbers.sentences, ...describeEnd(mismatch)];
  const count = faults.count || Math.abs(faults.excess);
  const leads = bits.differing !== undefined && (isGarbled || bits.differing < count);
  const isEnough = count === 0 || (numbers.isTelling && !found.damage);
  const sentences = leads
    ? [...bits.sentences, ...ofNumbers.slice(0, 1)]
    : [...ofNumbers, ...(isEnough ? [] : bits.sentences)];
  return {
    text: sentences.join(' '),
    differing: (leads ? bits.differing : undefined) ?? count,
    places: placesOf(mismatch),
  };
}
