import { brotliCompressSync, constants, deflateRawSync, deflateSync } from 'node:zlib';
import { drawList } from './lists';
import type { Random } from './random';

type Maker = (length: number, random: Random, distribution: string) => Uint8Array;

/** Measurements of one kind: fractions, a random walk, prices with two decimals, or whole numbers. */
function measurements(length: number, random: Random, distribution: string): number[] {
  const scale = 10 ** (random.below(7) - 2);
  let level = scale * random.fraction();
  const next = random.pick<(whole: number) => number>([
    () => scale * random.fraction(),
    () => scale * (random.fraction() + random.fraction() - 1),
    () => (level += (scale * (random.fraction() - 0.5)) / 100),
    (whole) => whole / 100,
    (whole) => whole,
  ]);
  return drawList(distribution, length, random).map(next);
}

function floats(Type: typeof Float32Array | typeof Float64Array): Maker {
  return (length, random, distribution) => {
    const numbers = measurements(Math.ceil(length / Type.BYTES_PER_ELEMENT), random, distribution);
    const bytes = new Uint8Array(Type.from(numbers).buffer);
    return random.below(4) === 0 ? bytes.reverse() : bytes;
  };
}

/** Bytes that hold no list of integers under any layout. */
export const NOISE: Readonly<Record<string, Maker>> = {
  random: (length, random) => random.bytes(length),
  compressed(length, random, distribution) {
    const numbers = drawList(distribution, length, random);
    const plain =
      random.below(2) === 0 ? numbers.join('\n') : new Uint8Array(Uint32Array.from(numbers).buffer);
    const brotli = (): Uint8Array =>
      brotliCompressSync(plain, { params: { [constants.BROTLI_PARAM_QUALITY]: 4 } });
    return random.pick([() => deflateSync(plain), () => deflateRawSync(plain), brotli])();
  },
  float32: floats(Float32Array),
  float64: floats(Float64Array),
};
