/** An exact integer: a number whenever it is a safe one, and a bigint only beyond that. */
export type Int = number | bigint;

export const MAX_UINT32 = 0xffff_ffff;
export const MAX_UINT64 = 0xffff_ffff_ffff_ffffn;
export const MIN_INT64 = -(2n ** 63n);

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
  if (bits < 31) return value & ((1 << bits) - 1);
  return value - Math.floor(value / powerOfTwo(bits)) * powerOfTwo(bits);
}

/** The `width` bits, at most 53, that lie `shift` bits up in a value that is not negative. */
export function bitsAt(value: Int, shift: number, width: number): number {
  const isNarrow = typeof value === 'number' && value <= MAX_UINT32 && shift < 32;
  return Number(lowBits(isNarrow ? value >>> shift : shiftRight(value, shift), width));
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

/** The least and the greatest integer of `bits` bits. */
export function rangeOf(bits: number, isSigned: boolean): { min: Int; max: Int } {
  const max = maxOfWidth(isSigned ? bits - 1 : bits);
  return { min: isSigned ? subtract(-1, max) : 0, max };
}

/** The lowest `bits` bits of any integer, read as two's complement. */
export function wrapSigned(value: Int, bits: number): Int {
  const half = powerOfTwo(bits - 1);
  if (typeof value === 'number' && value >= -half && value < half) return value;
  return normalize(BigInt.asIntN(bits, BigInt(value)));
}

/** The lowest `bits` bits of any integer's two's complement. */
export function wrapUnsigned(value: Int, bits: number): Int {
  return lowBits(typeof value === 'number' && value < 0 && bits > 52 ? BigInt(value) : value, bits);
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
