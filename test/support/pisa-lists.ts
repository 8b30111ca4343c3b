import { Random } from '../../scripts/detection/random';
import type { PisaContent, Postings } from './pisa-writer';

/** Stretches of postings, each with its largest gap and largest frequency. */
export type Stretches = readonly (readonly [count: number, gap: number, frequency: number])[];

export function inventPostings(stretches: Stretches, random: Random): Postings {
  const values: number[] = [];
  const frequencies: number[] = [];
  for (const [count, gap, frequency] of stretches) {
    for (let made = 0; made < count; made++) {
      values.push((values.at(-1) ?? -1) + 1 + random.below(gap));
      frequencies.push(1 + random.below(1 + random.below(frequency)));
    }
  }
  return { values, frequencies };
}

export function inventIndex(documents: number, lists: readonly Stretches[]): PisaContent {
  const random = new Random(documents);
  return { documents, lists: lists.map((stretches) => inventPostings(stretches, random)) };
}

// prettier-ignore
const FOREST_LISTS: Record<string, Stretches> = {
  acorn: [[40, 200, 4]],
  badger: [[3, 2000, 3]],
  birch: [[128, 30, 5], [72, 60, 2]],
  fern: [[100, 6, 3], [3, 900, 40], [150, 8, 3], [2, 2500, 1], [90, 12, 6]],
  leaf: [[300, 3, 9], [260, 1, 2], [440, 14, 4]],
  lynx: [[1, 9000, 1]],
  moss: [[256, 40, 3]],
  oak: [[200, 4, 12], [4, 700, 90], [400, 20, 3]],
  owl: [[17, 700, 2]],
  pine: [[127, 90, 4]],
  root: [[129, 70, 6]],
  wren: [[9, 1500, 1]],
};

/** The sample `samples/pisa/forest.idx`, in `block_optpfor`. */
export const FOREST = {
  ...inventIndex(10_000, Object.values(FOREST_LISTS)),
  terms: Object.keys(FOREST_LISTS),
};
