// The notations that have no brackets, quotes or offsets to announce them.
import { readInteger } from './integer-literal';
import { problemWith, TextProblem, type Token, tokensIn } from './problem';

export interface BitString {
  bytes: Uint8Array;
  bitLength: number;
}

export function wholeBytes(bytes: ArrayLike<number>): BitString {
  return { bytes: Uint8Array.from(bytes), bitLength: bytes.length * 8 };
}

function wordsOf(text: string, pattern: RegExp): Token[] {
  return tokensIn({ text, offset: 0 }, pattern);
}

/** Packs most significant bit first, and fills the last byte with zeros. */
export function readBitString(text: string): BitString {
  const bytes = new Uint8Array(Math.ceil(text.length / 8));
  let bitLength = 0;
  for (const group of wordsOf(text, /[^\s._|,'·-]+/g)) {
    const digits = /^(?:0b)?([01]+)$/i.exec(group.text)?.[1];
    if (!digits) throw problemWith(group, 'is not a string of 0 and 1.');
    for (const digit of digits) {
      if (digit === '1') bytes[Math.floor(bitLength / 8)] |= 0x80 >> (bitLength % 8);
      bitLength++;
    }
  }
  return { bytes: bytes.slice(0, Math.ceil(bitLength / 8)), bitLength };
}

/** Appends the bytes that an even number of hex digits spell. */
export function pushHexPairs(digits: string, bytes: number[]): void {
  for (let index = 0; index < digits.length; index += 2)
    bytes.push(parseInt(digits.slice(index, index + 2), 16));
}

export function readHex(text: string): BitString {
  const groups = wordsOf(text, /(?:0x|\\x|[$%])?(?:(?!0x)[^\s,;:._|$%\\-])+|[^\s,;:._|-]/gi);
  const digitsOfGroups = groups.map((group) => {
    const digits = /^(?:0x|\\x|[$%])?([\da-f]+)h?$/i.exec(group.text)?.[1];
    if (!digits) throw problemWith(group, 'is not hexadecimal.');
    return digits;
  });
  // printf("%x") drops a leading zero, which is harmless only where each group is one byte.
  const areSingleBytes = digitsOfGroups.every((digits) => digits.length <= 2);
  const areWords = groups.filter((group) => /^0x/i.test(group.text)).length > 1 && !areSingleBytes;

  const bytes: number[] = [];
  digitsOfGroups.forEach((digits, index) => {
    if (areWords && digits.length > 2) {
      throw problemWith(
        groups[index],
        'is wider than a byte, and its byte order is not known. Write single bytes.',
      );
    }
    if (digits.length % 2 === 1 && !areSingleBytes)
      throw problemWith(groups[index], 'has an odd number of hex digits.');
    pushHexPairs(digits, bytes);
  });
  return wholeBytes(bytes);
}

/** One byte as a program would write it. Java's bytes are signed. */
export function readByteLiteral(token: Token): number {
  const value = readInteger(token);
  if (value < -128 || value > 255)
    throw problemWith(token, 'is not a byte, which is 0 to 255, or −128 to 127.');
  return Number(value) & 0xff;
}

export function readDecimalBytes(text: string): BitString {
  return wholeBytes(wordsOf(text, /[^\s,;]+/g).map(readByteLiteral));
}

export const BASE64_ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';

/** The standard or the URL-safe alphabet, with or without padding. */
export function readBase64(text: string): BitString {
  const body = text.trimEnd().replace(/={1,2}$/, '');
  const stray = /[^\w+/\s-]/.exec(body);
  if (stray) throw problemWith({ text: stray[0], offset: stray.index }, 'does not belong in base64.');

  const digits = body.replace(/\s/g, '').replaceAll('-', '+').replaceAll('_', '/');
  const bytes: number[] = [];
  let pending = 0;
  let pendingBits = 0;
  for (const digit of digits) {
    pending = (pending << 6) | BASE64_ALPHABET.indexOf(digit);
    pendingBits += 6;
    if (pendingBits < 8) continue;
    pendingBits -= 8;
    bytes.push(pending >> pendingBits);
    pending &= (1 << pendingBits) - 1;
  }
  if (pendingBits === 6 || pending !== 0) {
    throw new TextProblem(
      body.length - 1,
      'as base64, this ends in the middle of a byte. Is the end missing?',
    );
  }
  return wholeBytes(bytes);
}
