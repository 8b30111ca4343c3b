// What the numbers of some lists say about how they were stored, for detection.
import { IntList } from '../../int-list';
import { withOptions } from '../../layout/spec';
import { Code } from './code';
import type { Directory } from './directory';
import { type Fit, soundValues } from './fit';
import { List } from './list';
import { FREQUENCY, ID, POSITION } from './walk';

/** A list with a fault in it is still a sorted list. */
const LEAST_SORTED_SHARE = 0.9;
/** Fewer numbers than this may rise, or share a least value, by chance. */
const LEAST_WITNESSES = 8;

export interface Stored {
  /** The numbers of each part over all sampled lists. Ids and positions are given as gaps, however they are stored. */
  readonly parts: readonly IntList[];
  /** The bits of the lists that could be read, and of the others. */
  readonly soundBits: number;
  readonly faultyBits: number;
  readonly counts: readonly number[];
  /** The fit's code, with the gaps that the numbers suggest. */
  readonly likelyCode: Code;
}

/** The stretches of a part within which values rise: the ids of a list, or the positions of a posting. */
class Stretches {
  readonly numbers = new IntList();
  private readonly isFirst: boolean[] = [];

  add(values: IntList, lengths: Iterable<number>): void {
    this.numbers.append(values);
    for (const length of lengths) for (let at = 0; at < length; at++) this.isFirst.push(at === 0);
  }

  /** The numbers that have another before them in their stretch. */
  get later(): Float64Array {
    return this.numbers.numbers().filter((_, at) => !this.isFirst[at]);
  }

  get isSorted(): boolean {
    const { length } = this.later;
    const rises = this.numbers
      .numbers()
      .filter((number, at, all) => !this.isFirst[at] && number > all[at - 1]);
    return length >= LEAST_WITNESSES && rises.length >= LEAST_SORTED_SHARE * length;
  }

  get gaps(): IntList {
    if (!this.isSorted) return this.numbers;
    return IntList.view(
      this.numbers.numbers().map((number, at, all) => number - (this.isFirst[at] ? 0 : all[at - 1])),
    );
  }
}

export function storedIn({ code, directory }: Fit): Stored {
  const bare = new Code(withOptions(code.layout, { gaps: 'none' }), code.form);
  const parts = code.form.parts.map(() => new Stretches());
  const counts: number[] = [];
  let [soundBits, faultyBits] = [0, 0];
  for (const number of directory.sample()) {
    const list = new List(directory.area.source, bare, directory.placeOf(number));
    const read = parts.map((_, part) => soundValues(list, part)?.slice(0));
    const bits = list.place.end - list.place.start;
    if (!read.every((values) => values !== undefined)) {
      faultyBits += bits;
      continue;
    }
    soundBits += bits;
    counts.push(read[ID].length);
    for (const [part, values] of read.entries())
      parts[part].add(values, part === POSITION ? read[part - 1].numbers() : [values.length]);
  }
  return {
    parts: parts.map(({ gaps }) => gaps),
    soundBits,
    faultyBits,
    counts,
    likelyCode: withLikelyGaps(code, parts),
  };
}

/** Frequencies that rise as ids do are sums, or no frequencies at all. If they rise, this says so. */
export function doubtAboutFrequencies(code: Code, directory: Directory): string | undefined {
  if (code.form.parts.length === 1) return undefined;
  const frequencies = new Stretches();
  for (const number of directory.sample()) {
    const values = soundValues(new List(directory.area.source, code, directory.placeOf(number)), FREQUENCY);
    // One of two numbers is the larger too often by chance.
    if (values && values.length > 2) frequencies.add(values, [values.length]);
  }
  if (!frequencies.isSorted) return undefined;
  const { id, family } = code.layout.codec;
  const cause =
    family === 'plugin'
      ? `If ${id} adds up its numbers itself, let it emit them as they are stored, and put gaps=diff in the spec.`
      : 'The lists may hold ids only.';
  return `The frequencies rise through each list, as ids do. ${cause}`;
}

/** The least gap of all is 1, so the least number that is stored for many shows what was added to them. */
function withLikelyGaps(code: Code, parts: readonly Stretches[]): Code {
  const { layout, form } = code;
  const isSortedCodec = layout.codec.domain(layout.options).order !== 'any';
  if (isSortedCodec || layout.codec.traits?.takesGaps || parts[ID].isSorted) return code;
  const { later } = parts[ID];
  const times = (number: number): number => later.filter((stored) => stored === number).length;
  const isBiased = times(0) + times(1) === 0 && times(2) >= 2 * LEAST_WITNESSES;
  const gaps = times(0) > times(1) / LEAST_WITNESSES ? 'diff-1' : 'diff';
  const gapped = new Code(withOptions(layout, { gaps, bias: isBiased ? 1 : 0 }), form);
  return parts.at(POSITION)?.isSorted ? gapped.with({ positions: 'plain' }) : gapped;
}
