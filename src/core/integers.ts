/** An exact integer: a number whenever it is a safe one, and a bigint only beyond that. */
export type Int = number | bigint;

export const MAX_UINT32 = 0xffff_ffff;
export const MAX_UINT64 = 0xffff_ffff_ffff_ffffn;

const MAX_SAFE = BigInt(Number.MAX_SAFE_INTEGER);
const POWERS_OF_TWO = Float64Array.from({ length: 128 }, (_, exponent) => 2 ** exponent);

/** 2^exponent for 0..127, from a table because `**` is slow in decoding loops. */
export function powerOfTwo(exponent: number): number {
  return POWERS_OF_TWO[exponent];
}

/** Gives every integer one representation, so that `===` compares two `Int`s. */
export function normalize(value: bigint): Int {
  return value >= -MAX_SAFE && value <= MAX_SAFE ? Number(value) : value;
}

export function add(left: Int, right: Int): Int {
  if (typeof left === 'number' && typeof right === 'number' && Number.isSafeInteger(left + right)) {
    return left + right;
  }
  return normalize(BigInt(left) + BigInt(right));
}

export function subtract(left: Int, right: Int): Int {
  return add(left, -right);
}

export function shiftLeft(value: Int, bits: number): Int {
  if (typeof value === 'number' && Number.isSafeInteger(value * powerOfTwo(bits))) {
    return value * powerOfTwo(bits);
  }
  return normalize(BigInt(value) << BigInt(bits));
}

export function shiftRight(value: Int, bits: number): Int {
  return typeof value === 'number' ? Math.floor(value / powerOfTwo(bits)) : normalize(value >> BigInt(bits));
}

/** The lowest `bits` bits of a value that is not negative. */
export function lowBits(value: Int, bits: number): Int {
  if (typeof value === 'bigint') return normalize(BigInt.asUintN(bits, value));
  return value - Math.floor(value / powerOfTwo(bits)) * powerOfTwo(bits);
}

/** The number of bits up to the highest one; 0 for zero. */
export function bitLength(value: Int): number {
  if (typeof value === 'bigint') return value === 0n ? 0 : value.toString(2).length;
  if (value <= MAX_UINT32) return 32 - Math.clz32(value);
  return 32 + bitLength(Math.floor(value / 2 ** 32));
}

export function maxOfWidth(bits: number): Int {
  return subtract(shiftLeft(1, bits), 1);
}

export function roundUp(value: number, multiple: number): number {
  return Math.ceil(value / multiple) * multiple;
}

/** 0, −1, 1, −2 … become 0, 1, 2, 3 … */
export function zigzagEncode(value: Int): Int {
  return value < 0 ? subtract(shiftLeft(-value, 1), 1) : shiftLeft(value, 1);
}

export function zigzagDecode(value: Int): Int {
  const half = shiftRight(value, 1);
  return lowBits(value, 1) === 0 ? half : subtract(-1, half);
}
