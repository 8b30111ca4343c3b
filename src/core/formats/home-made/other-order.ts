// Ids and frequencies take the same bits whether they alternate or follow each other, so a wrong form meets no damage.
// Only the sizes of the numbers show it: under the right form, each part has numbers of its own kind.
import { bitLength } from '../../integers';
import { withOptions } from '../../layout/spec';
import { Code } from './code';
import type { Directory } from './directory';
import { soundValues } from './fit';
import { FORMS } from './form';
import { List } from './list';
import { FREQUENCY, ID } from './walk';

const ENOUGH_POSTINGS = 2 ** 14;
/** What the other order must save, in all and for each posting, to be more than chance or a drift along the lists. */
const LEAST_SAVED_BITS = 24;
const LEAST_SAVED_BITS_PER_POSTING = 0.2;

/** If the numbers speak for the other order of ids and frequencies, this says so. */
export function doubtAboutOrder({ layout, form }: Code, directory: Directory): string | undefined {
  const other = FORMS.find(({ id, parts }) => id !== form.id && parts.length === form.parts.length);
  if (!other) return undefined;
  const bare = new Code(withOptions(layout, { gaps: 'none' }), form);
  let [postings, saved] = [0, 0];
  for (const number of directory.sample()) {
    if (postings >= ENOUGH_POSTINGS) break;
    const list = new List(directory.area.source, bare, directory.placeOf(number));
    const [ids, frequencies] = [ID, FREQUENCY].map((part) => soundValues(list, part)?.numbers().map(sizeOf));
    if (!ids || frequencies?.length !== ids.length) continue;
    const count = ids.length;
    const stored = (at: number): number =>
      form.isInTurn
        ? at < count
          ? ids[at]
          : frequencies[at - count]
        : (at % 2 ? frequencies : ids)[at >> 1];
    const otherIds = ids.map((_, at) => stored(form.isInTurn ? 2 * at : at));
    const otherFrequencies = ids.map((_, at) => stored(form.isInTurn ? 2 * at + 1 : count + at));
    saved += entropyOf(ids) + entropyOf(frequencies) - entropyOf(otherIds) - entropyOf(otherFrequencies);
    postings += count;
  }
  if (saved < LEAST_SAVED_BITS + LEAST_SAVED_BITS_PER_POSTING * postings) return undefined;
  return `The numbers look like ${other.summary}, so the values may all be wrong. The form may be "${other.id}".`;
}

function sizeOf(number: number): number {
  return bitLength(Math.abs(number));
}

/** The bits that it takes to state the sizes, given how often each occurs. */
function entropyOf(sizes: Float64Array): number {
  const counts = new Map<number, number>();
  for (const size of sizes) counts.set(size, (counts.get(size) ?? 0) + 1);
  return [...counts.values()].reduce((bits, count) => bits + count * Math.log2(sizes.length / count), 0);
}
