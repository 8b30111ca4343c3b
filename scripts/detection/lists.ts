import type { Random } from './random';

/** Chooses the parameters of one list, and returns what draws its numbers. */
type Distribution = (random: Random) => () => number;

function geometric(random: Random, mean: number): number {
  return Math.floor(-Math.log(1 - random.fraction()) * mean);
}

function normal(random: Random): number {
  return Math.sqrt(-2 * Math.log(1 - random.fraction())) * Math.cos(2 * Math.PI * random.fraction());
}

/** The distributions that the detector's constants were chosen on. */
export const TUNING_DISTRIBUTIONS: Record<string, Distribution> = {
  geometric(random) {
    const mean = 2 ** (1 + 11 * random.fraction());
    return () => 1 + geometric(random, mean);
  },
  uniform(random) {
    const limit = 2 ** (3 + 21 * random.fraction());
    return () => random.below(limit);
  },
  clustered(random) {
    const far = 2 ** (5 + 8 * random.fraction());
    let isInCluster = true;
    return () => {
      if (random.below(40) === 0) isInCluster = !isInCluster;
      return 1 + geometric(random, isInCluster ? 1 : far);
    };
  },
  outliers(random) {
    const limit = 2 ** (2 + random.below(6));
    return () => (random.below(20) === 0 ? random.below(2 ** (10 + random.below(14))) : random.below(limit));
  },
};

/** Distributions that are only ever measured on. */
export const HELD_OUT_DISTRIBUTIONS: Record<string, Distribution> = {
  zipf(random) {
    const exponent = 0.4 + 1.2 * random.fraction();
    return () => Math.min(2 ** 24, Math.floor((1 - random.fraction()) ** (-1 / exponent)));
  },
  lognormal(random) {
    const [centre, spread] = [1 + 8 * random.fraction(), 0.5 + 1.5 * random.fraction()];
    return () => Math.round(Math.exp(centre + spread * normal(random)));
  },
  periodic(random) {
    const period = 10 ** (1 + random.below(4));
    return () => Math.max(0, Math.round(period * (1 + 0.05 * normal(random))));
  },
  drifting(random) {
    let scale = 3 + 8 * random.fraction();
    return () => {
      scale = Math.max(0, Math.min(18, scale + 0.3 * normal(random)));
      return geometric(random, 2 ** scale);
    };
  },
  runs(random) {
    const limit = 2 ** (4 + random.below(10));
    let left = 0;
    return () => {
      if (left-- > 0) return 1;
      left = geometric(random, 12);
      return random.below(limit);
    };
  },
};

export const DISTRIBUTIONS = { ...TUNING_DISTRIBUTIONS, ...HELD_OUT_DISTRIBUTIONS };

export function drawList(distribution: string, length: number, random: Random): number[] {
  return Array.from({ length }, DISTRIBUTIONS[distribution](random));
}
