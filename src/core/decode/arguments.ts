// No compiler has checked a plugin's calls, and a misspelt word such as 'be' would pass for the other choice.
import type { BitOrder, ByteOrder } from '../bits/span';
import type { Polarity } from '../bits/unary';

export function wrongArgument(what: string, wanted: string, given: unknown): RangeError {
  return new RangeError(
    `${what} must be ${wanted}, not ${typeof given === 'string' ? `'${given}'` : given}.`,
  );
}

export function checkEndian(endian: ByteOrder): ByteOrder {
  if (endian === 'little' || endian === 'big') return endian;
  throw wrongArgument('The byte order', "'little' or 'big'", endian);
}

export function checkPolarity(polarity: Polarity): Polarity {
  if (polarity === 'zeros' || polarity === 'ones') return polarity;
  throw wrongArgument('A unary run', "'zeros' or 'ones'", polarity);
}

export function checkEnd(from: BitOrder): void {
  if (from !== 'msb' && from !== 'lsb') throw wrongArgument('The end of a word', "'msb' or 'lsb'", from);
}

export function checkNumber(what: string, number: number): number {
  if (typeof number === 'number' && !Number.isNaN(number)) return number;
  throw wrongArgument(what, 'a number', number);
}
