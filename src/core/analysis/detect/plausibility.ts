import type { IntList } from '../../int-list';
import { bitLength, powerOfTwo } from '../../integers';

/**
 * How plausible a list is, as the bits it takes to describe it. The model learns as it goes, and knows only
 * what real lists have in common: values of like size, smooth in their leading bits, with runs, perhaps sorted.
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
const PATTERN_INERTIA = 12;
const EDGE_INERTIA = 8;
/** A sorted list with a fault in it is still a sorted list. */
const LEAST_SORTED_SHARE = 0.9;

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
    this.seen++;
    this.previous = length;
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

function bitsOfNumbers(numbers: Float64Array, asGaps: boolean): number {
  const lengths = new LengthModel();
  const digits = new DigitModel();
  let bits = 0;
  for (let index = 0; index < numbers.length; index++) {
    const number = Math.abs(asGaps && index > 0 ? numbers[index] - numbers[index - 1] : numbers[index]);
    const length = Math.min(bitLength(number), LENGTHS - 1);
    bits -= Math.log2(lengths.next(length) * digits.next(number, length));
  }
  return bits;
}

export interface Plausibility {
  readonly bits: number;
  /** Whether the list is cheapest to describe by its gaps. */
  readonly isSorted: boolean;
}

export function plausibilityOf(values: IntList): Plausibility {
  const numbers = values.numbers();
  let rises = 0;
  let falls = 0;
  for (let index = 1; index < numbers.length; index++) {
    if (numbers[index] < numbers[index - 1]) falls++;
    else if (numbers[index] > numbers[index - 1]) rises++;
  }
  const isSorted = rises > 1 && rises >= (rises + falls) * LEAST_SORTED_SHARE;
  // The model sees only magnitudes, so the signs of a list that has any cost a bit each.
  const signBits = !isSorted && numbers.some((number) => number < 0) ? numbers.length : 0;
  return { bits: bitsOfNumbers(numbers, isSorted) + signBits, isSorted };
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
