import type { Int } from './integers';

/** 214577 as "214,577". By hand, because `toLocaleString` is too slow for a window of fields. */
export function formatInt(value: Int): string {
  const digits = String(value);
  if (value < 1000 && value > -1000) return digits;
  if (value < 1_000_000 && value > 0 && Number.isInteger(value))
    return `${digits.slice(0, -3)},${digits.slice(-3)}`;
  return digits.replace(/\B(?=(\d{3})+$)/g, ',');
}

/** "1 bit", "7 bits". */
export function plural(count: Int, noun: string, nouns = `${noun}s`): string {
  return `${formatInt(count)} ${count === 1 ? noun : nouns}`;
}

/** A number in exactly `width` binary digits. */
export function formatBinary(value: Int, width: number): string {
  return width === 0 ? '' : value.toString(2).padStart(width, '0');
}

export function formatHex(value: Int, digits = 2): string {
  return `0x${value.toString(16).padStart(digits, '0')}`;
}

/** Two digits for each byte. */
export function hexOf(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

/** A length in bytes where it is whole, else in bits. */
export function formatBitCount(bits: number): string {
  return bits % 8 === 0 ? plural(bits / 8, 'byte') : plural(bits, 'bit');
}

export function formatSize(bytes: number): string {
  if (bytes < 10_000) return plural(bytes, 'byte');
  const power = Math.min(4, Math.floor(Math.log10(bytes) / 3));
  return `${(bytes / 1000 ** power).toFixed(1)} ${['', 'kB', 'MB', 'GB', 'TB'][power]}`;
}

/** Said wherever a layout is guessed from the bytes alone. */
export const STORED_NUMBERS_ONLY =
  'Bytes cannot show gaps, zigzag or a bias, so the values may be other than the numbers stored.';

/** Said of every problem that is found under a guessed layout. */
export const GUESS_MAY_BE_AT_FAULT = 'The guess may be at fault, and not the data.';

/** "300, 150, 7", or "44, 278, …" where more follows. */
export function valuesText({
  values,
  goesOn,
}: {
  readonly values: readonly string[];
  readonly goesOn: boolean;
}): string {
  return [...values, ...(goesOn ? ['…'] : [])].join(', ');
}
