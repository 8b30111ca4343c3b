import type { Domain } from '../../codecs/codec';
import { type Int, add, lowBits, normalize, zigzagDecode } from '../../integers';

/** Lengths around the sizes of words, blocks and windows. */
export const EDGE_LENGTHS = [
  0, 1, 2, 3, 4, 5, 8, 27, 28, 29, 32, 33, 120, 127, 128, 129, 240, 255, 256, 257, 384, 512, 513, 1100,
];

/** What a test list is made of: stretches that are runs or numbers of one width, in turn until it is full. */
export interface Recipe {
  readonly length: number;
  readonly stretches: readonly { length: number; width: number; isRun: boolean; seed: bigint }[];
  readonly endsAtMax: boolean;
}

export function nextRandom(state: bigint): bigint {
  return BigInt.asUintN(64, state * 6364136223846793005n + 1442695040888963407n);
}

export function listFrom({ length, stretches, endsAtMax }: Recipe, domain: Domain): Int[] {
  const numbers: Int[] = [];
  for (let turn = 0; numbers.length < length; turn++) {
    const { length: size, width, isRun, seed } = stretches[turn % stretches.length];
    let state = seed;
    for (let made = 0; made < size && numbers.length < length; made++) {
      numbers.push(lowBits(normalize(state ^ (state >> 33n)), width));
      if (!isRun) state = nextRandom(state);
    }
  }
  const values = intoDomain(numbers, domain);
  if (endsAtMax && values.length > 0) values[values.length - 1] = domain.max;
  return values;
}

function intoDomain(numbers: Int[], { min, max, order }: Domain): Int[] {
  const clamp = (value: Int): Int => (value > max ? max : value < min ? min : value);
  if (order === 'any')
    return numbers.map((number) => clamp(min < 0 ? zigzagDecode(number) : add(number, min)));
  const values: Int[] = [];
  for (const gap of numbers) {
    const floor = values.length === 0 ? min : add(values[values.length - 1], order === 'increasing' ? 1 : 0);
    if (add(floor, gap) <= max) values.push(add(floor, gap));
  }
  return values;
}
