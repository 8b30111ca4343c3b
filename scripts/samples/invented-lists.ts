import { IntList } from '../../src/core/int-list';

/** Numbers in [0, 1) that are the same on every run. */
export function randomFrom(seed: number): () => number {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return state / 2 ** 32;
  };
}

/** Increasing ids that come in stretches, as a real term's do: runs, clusters, and long gaps between them. */
export function postingList(length: number, typicalGap: number, seed: number): IntList {
  const random = randomFrom(seed);
  const ids = new IntList();
  for (let id = 0; ids.length < length; ) {
    const kind = random();
    const meanGap = kind < 0.08 ? 0 : typicalGap * (kind < 0.35 ? 0.15 : kind < 0.85 ? 1 : 3);
    for (let left = 6 + random() * 50; left > 0 && ids.length < length; left--) {
      const outlier = random() < 0.02 ? 12 : 1;
      id += 1 + Math.floor(-Math.log(1 - random()) * meanGap * outlier);
      ids.push(id);
    }
  }
  return ids;
}
