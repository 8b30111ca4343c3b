import type { IntList } from '../../int-list';
import { bitLength, powerOfTwo } from '../../integers';

/**
 * How plausible a list is, as the bits it takes to describe it. The model learns as it goes, and knows only
 * what real lists have in common: values of like size or in bursts, smooth in their leading bits, with runs,
 * perhaps sorted.
 * Read under the right layout, bytes give such a list. Under a wrong one they give a list that is no
 * cheaper to describe than the bytes were.
 */
const LENGTHS = 66;
/** The bits below the leading one that are modelled. All lower ones are taken to be noise. */
const LEADING_BITS = 2;
const LEADING_PATTERNS = 1 << LEADING_BITS;
/** Each estimate starts from a prior, which weighs as much as this many observed values. */
const LENGTH_INERTIA = 4;
const INERTIA_PER_SUCCESSOR = 4;
const BURST_INERTIA = 4;
const PATTERN_INERTIA = 12;
const EDGE_INERTIA = 8;
/** Gaps come in bursts of like size, which this many latest lengths show. */
const RECENT = 8;
/** A sorted list with a fault in it is still a sorted list. */
const LEAST_SORTED_SHARE = 0.9;
/** Differences must be this many bits shorter than the numbers, since they have signs and hide repeats. */
const LEAST_GAIN = 2.5;
const LEAST_EVEN = 16;
const LEAST_PAIRED = 200;
const [SHORT_RUN, LONG_RUN] = [4, 24];

/** Before anything is seen, short values are expected more than long ones, and few to pass 32 bits. */
const EXPECTED_LENGTHS = normalised(
  Array.from({ length: LENGTHS }, (_, length) => (length > 32 ? 1 / 32 : 1) / (8 + length) ** 2),
);

function normalised(weights: number[]): Float64Array {
  const total = weights.reduce((sum, weight) => sum + weight);
  return Float64Array.from(weights, (weight) => weight / total);
}

/** A plain array, which is much quicker to make than a typed one. A detection describes hundreds of lists. */
function filled(length: number, value = 0): number[] {
  return Array<number>(length).fill(value);
}

/** Chances for the bit length of each number, from those before it. */
class LengthModel {
  private readonly counts = filled(LENGTHS);
  /** For each length: how often each other followed it, in a row made when first needed. */
  private readonly successors: (number[] | undefined)[] = Array<undefined>(LENGTHS);
  private readonly distinctSuccessors = filled(LENGTHS);
  private seen = 0;
  /** How often a length repeated the one before it, beyond what chance explains. */
  private stays = 0.25;
  private previous = 0;
  private readonly recent = filled(RECENT);
  private readonly recentCounts = filled(LENGTHS);
  /** How often a length was one of the recent ones, beyond what the rest of the model explains. */
  private bursts = 1;

  next(length: number): number {
    const { counts, previous, seen } = this;
    const overall = (counts[length] + LENGTH_INERTIA * EXPECTED_LENGTHS[length]) / (seen + LENGTH_INERTIA);
    const stayShare = this.stays / (seen + 2);
    const byStaying = length === previous ? stayShare : 0;
    const expected = byStaying + (1 - stayShare) * overall;
    this.stays += byStaying / expected;

    const row = (this.successors[previous] ??= filled(LENGTHS + 1));
    const inertia = INERTIA_PER_SUCCESSOR * Math.max(0.25, this.distinctSuccessors[previous] - 1);
    const chance = (row[length] + inertia * expected) / (row[LENGTHS]++ + inertia);
    if (row[length]++ === 0) this.distinctSuccessors[previous]++;
    counts[length]++;
    this.previous = length;
    return this.withBursts(length, chance, this.seen++);
  }

  private withBursts(length: number, steadyChance: number, seen: number): number {
    const { recent, recentCounts } = this;
    const share = seen < RECENT ? 0 : this.bursts / (seen - RECENT + BURST_INERTIA);
    const byBurst = (share * recentCounts[length]) / RECENT;
    const chance = byBurst + (1 - share) * steadyChance;
    this.bursts += byBurst / chance;
    if (seen >= RECENT) recentCounts[recent[seen % RECENT]]--;
    recentCounts[(recent[seen % RECENT] = length)]++;
    return chance;
  }
}

/** Chances for the bits below the leading one, from earlier numbers of the same length. */
class DigitModel {
  private readonly latest = filled(LENGTHS);
  private readonly patterns = filled(LENGTHS * LEADING_PATTERNS);
  private readonly totals = filled(LENGTHS);
  /** For each length: how often a number repeated the last one of that length, beyond what chance explains. */
  private readonly repeats = filled(LENGTHS, 0.02);
  /** How many numbers were the least or greatest of their length, as test data often are, beyond chance. */
  private edges = 0.05;
  /** How many numbers were not repeats. */
  private fresh = 0;

  next(number: number, length: number): number {
    if (length <= 1) return 1;
    const modelled = Math.min(LEADING_BITS, length - 1);
    const noise = powerOfTwo(length - 1 - modelled);
    const pattern = length * LEADING_PATTERNS + (Math.floor(number / noise) % (1 << modelled));
    const total = this.totals[length]++;
    const ofPattern =
      (this.patterns[pattern]++ + PATTERN_INERTIA / (1 << modelled)) / (total + PATTERN_INERTIA);

    const repeatShare = this.repeats[length] / (total + 0.5);
    const byRepeating = number === this.latest[length] ? repeatShare : 0;
    const edgeShare = this.edges / (this.fresh + EDGE_INERTIA);
    const isEdge = number === powerOfTwo(length - 1) || number + 1 >= powerOfTwo(length);
    const byEdge = isEdge ? ((1 - repeatShare) * edgeShare) / 2 : 0;
    const chance = byRepeating + byEdge + ((1 - repeatShare) * (1 - edgeShare) * ofPattern) / noise;
    if (number !== this.latest[length]) {
      this.edges += byEdge / chance;
      this.fresh++;
    }
    this.repeats[length] += byRepeating / chance;
    this.latest[length] = number;
    return chance;
  }
}

function hasLongRuns(numbers: Float64Array): boolean {
  let deepInRuns = 0;
  for (let at = 1, run = 0; at < numbers.length; at++) {
    run = numbers[at] === numbers[at - 1] ? run + 1 : 0;
    if (run > LONG_RUN) deepInRuns++;
  }
  return deepInRuns > numbers.length / 4;
}

function bitsOfNumbers(numbers: Float64Array): number {
  const lengths = new LengthModel();
  const digits = new DigitModel();
  const skipsRuns = hasLongRuns(numbers);
  let bits = 0;
  for (let index = 0, run = 0; index < numbers.length; index++) {
    const number = Math.abs(numbers[index]);
    const length = Math.min(bitLength(number), LENGTHS - 1);
    bits -= Math.log2(lengths.next(length) * digits.next(number, length));
    run = numbers[index] === numbers[index - 1] ? run + 1 : 0;
    if (!skipsRuns || run < SHORT_RUN) continue;
    // The rest of a run is told by its length, and does not teach the models.
    const from = index;
    while (numbers[index + 1] === numbers[from]) index++;
    bits += 2 + 1.3 * Math.log2(1 + index - from);
  }
  return bits;
}

function differencesOf(numbers: Float64Array): Float64Array {
  return numbers.map((number, at) => (at > 0 ? number - numbers[at - 1] : number));
}

/** The model sees only magnitudes, so the signs of a list that has many cost a bit each. */
function signBitsOf(numbers: Float64Array, leastShare: number): number {
  let [negative, positive] = [0, 0];
  for (let at = 0; at < numbers.length; at++) {
    if (numbers[at] < 0) negative++;
    else if (numbers[at] > 0) positive++;
  }
  return negative > leastShare * (negative + positive) ? negative + positive : 0;
}

/** A quick estimate of the cost of a number, by which to choose among the forms of a list. */
function meanLength(numbers: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < numbers.length; at++) sum += bitLength(Math.abs(numbers[at]));
  return sum / numbers.length;
}

/** Gaps and frequencies often take turns. Where half are zeros, the numbers are rather the halves of wider ones. */
function bitsOfPairs(numbers: Float64Array): number {
  if (numbers.length < LEAST_PAIRED) return Infinity;
  const halves = [0, 1].map((parity) =>
    numbers.subarray(numbers.length >> 1).map((_, at) => numbers[2 * at + parity] ?? 0),
  );
  const [even, odd] = halves.map(meanLength);
  const takeTurns = Math.min(even, odd) >= 0.9 && Math.abs(even - odd) > 0.25;
  return takeTurns ? bitsOfNumbers(halves[0]) + bitsOfNumbers(halves[1]) : Infinity;
}

export interface Plausibility {
  readonly bits: number;
  /** Whether the list is cheapest to describe by its gaps, and nearly all of them are positive. */
  readonly isSorted: boolean;
}

/** Describes the list as it is, in pairs, by its differences, or by their differences, as suits steady times. */
export function plausibilityOf(values: IntList, { mayBePairs = false } = {}): Plausibility {
  const stored = values.numbers();
  // Zigzag makes every number even where none is negative.
  const numbers =
    stored.length >= LEAST_EVEN && stored.every((number) => number % 2 === 0)
      ? stored.map((number) => number / 2)
      : stored;
  // The lowest bits of the widest values are lost in a floating-point number, and are taken to be noise.
  const lostBits = values.hasWideValues
    ? stored.reduce((sum, number) => sum + Math.max(0, bitLength(Math.abs(number)) - 53), 0)
    : 0;
  const gaps = differencesOf(numbers);
  const signBits = signBitsOf(gaps, 1 - LEAST_SORTED_SHARE);
  const isSorted = signBits === 0 && numbers.length > 2 && numbers[numbers.length - 1] > numbers[0];
  if (!isSorted && meanLength(gaps) + LEAST_GAIN >= meanLength(numbers))
    return {
      bits:
        Math.min(bitsOfNumbers(numbers), mayBePairs ? bitsOfPairs(numbers) : Infinity) +
        signBitsOf(numbers, 0) +
        lostBits,
      isSorted,
    };
  const second = differencesOf(gaps);
  const isSteady = meanLength(second) + LEAST_GAIN < meanLength(gaps);
  const bits = isSteady ? bitsOfNumbers(second) + signBitsOf(second, 0) : bitsOfNumbers(gaps) + signBits;
  return { bits: bits + lostBits, isSorted };
}

/** The bits for each bit of `bytes` when they are described by how common each byte is, with no layout. */
export function rateAsPlainBytes(bytes: Uint8Array): number {
  const counts = new Uint32Array(256);
  let bits = 0;
  for (let seen = 0; seen < bytes.length; seen++) {
    bits -= Math.log2((counts[bytes[seen]]++ + 0.25) / (seen + 64));
  }
  return bits / (bytes.length * 8);
}
