import { type ByteSource, memorySource, readBytes } from '../bits/source';
import { InputError } from '../errors';

type TextEncoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'utf-32le' | 'utf-32be' | 'windows-1252';

/** Below the longest string that V8 can make, 2^29 − 24 characters. */
const MAX_TEXT_BYTES = 500 * 2 ** 20;
const SAMPLE_BYTES = 4096;
/** Up to this many characters, and all the more up to this many bytes, varints are often printable by chance. */
const SHORT_TEXT = 15;
const TINY_BYTES = 4;

/** UTF-32 LE comes first, because its mark begins with that of UTF-16 LE. */
const BYTE_ORDER_MARKS: [TextEncoding, number[]][] = [
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];

/** The least share of ASCII that is believed to be text. Almost any bytes decode in the looser encodings. */
const LEAST_ASCII_SHARE: Record<TextEncoding, number> = {
  'utf-8': 0,
  'utf-16le': 0.3,
  'utf-16be': 0.3,
  'utf-32le': 0.3,
  'utf-32be': 0.3,
  'windows-1252': 0.6,
};

/** UTF-16 without a mark gives itself away by the zero in the high byte of each ASCII character. */
function unmarkedUtf16(bytes: Uint8Array): TextEncoding | undefined {
  const units = Math.min(bytes.length, SAMPLE_BYTES) >> 1;
  let littleEndian = 0;
  let bigEndian = 0;
  for (let unit = 0; unit < units; unit++) {
    const [first, second] = [bytes[2 * unit], bytes[2 * unit + 1]];
    if (first !== 0 && second === 0) littleEndian++;
    if (first === 0 && second !== 0) bigEndian++;
  }
  if (littleEndian > units / 3 && littleEndian > bigEndian) return 'utf-16le';
  return bigEndian > units / 3 ? 'utf-16be' : undefined;
}

/** `TextDecoder` has no UTF-32. */
function decodeUtf32(bytes: Uint8Array, isLittleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let text = '';
  for (let offset = 0; offset + 4 <= bytes.length; offset += 4) {
    const codePoint = view.getUint32(offset, isLittleEndian);
    text += String.fromCodePoint(codePoint <= 0x10ffff ? codePoint : 0xfffd);
  }
  return text;
}

/** With `stream`, a character that the end of the bytes cuts in two is dropped. */
function decode(bytes: Uint8Array, options: { stream: boolean }): { text: string; encoding: TextEncoding } {
  const marked = BYTE_ORDER_MARKS.find(([, mark]) => mark.every((byte, index) => bytes[index] === byte));
  const encoding = marked?.[0] ?? unmarkedUtf16(bytes);
  if (encoding === 'utf-32le' || encoding === 'utf-32be') {
    return { text: decodeUtf32(bytes, encoding === 'utf-32le'), encoding };
  }
  if (encoding) return { text: new TextDecoder(encoding).decode(bytes, options), encoding };
  try {
    return { text: new TextDecoder('utf-8', { fatal: true }).decode(bytes, options), encoding: 'utf-8' };
  } catch {
    // Digits and separators are the same in every legacy code page, so the choice shows only in names.
    return { text: new TextDecoder('windows-1252').decode(bytes), encoding: 'windows-1252' };
  }
}

/** Drops a byte order mark and the Ctrl+Z that DOS tools put at the end, and makes every line end LF. */
export function normalizeText(text: string): string {
  const body = text.slice(text.startsWith('\ufeff') ? 1 : 0, text.endsWith('\x1a') ? -1 : undefined);
  return body.includes('\r') ? body.replace(/\r\n?/g, '\n') : body;
}

/** The text of a saved file, whatever its encoding and line ends. One over the limit is refused unread. */
export function textOfSource(source: ByteSource): string {
  if (source.length > MAX_TEXT_BYTES) {
    throw new InputError(`The text is over ${MAX_TEXT_BYTES / 2 ** 20} MiB, the most that can be read.`);
  }
  return normalizeText(decode(readBytes(source, 0, source.length), { stream: false }).text);
}

export function decodeText(bytes: Uint8Array): string {
  return textOfSource(memorySource(bytes));
}

function shareOf(text: string, pattern: RegExp): number {
  return (text.match(pattern)?.length ?? 0) / text.length;
}

/** Varints of 32 to 126 are printable too, but they make no lines, words or numbers. */
function hasStructureOfText(text: string, bytes: number): boolean {
  if (bytes <= TINY_BYTES) return /^-?\d[\d\s,]*\n$/.test(text);
  if (!/[\p{L}\p{N}]/u.test(text)) return /^\s*[[{(]\s*[\]})]\s*$/.test(text);
  if (text.length <= SHORT_TEXT) return text.endsWith('\n') || /^\p{L}*[\s\d,;[\](){}-]{3,}$/u.test(text);
  if (text.includes('\n')) return true;
  const inWordsOrNumbers = /\p{L}(?=\p{L})|\d(?=\d)|[\s,;]|.(?=[\s,;])/gu;
  return new Set(text).size > 1 && shareOf(text, inWordsOrNumbers) >= 0.5;
}

/** Whether the first bytes of a file are text rather than the output of a codec. */
export function looksLikeText(sample: Uint8Array): boolean {
  const decoded = decode(sample.subarray(0, SAMPLE_BYTES), { stream: sample.length >= 64 });
  const text = normalizeText(decoded.text);
  // Other legacy code pages have letters where this one has control characters.
  const checked = decoded.encoding === 'windows-1252' ? text.replace(/[\x80-\x9f]/g, '') : text;
  const hasControlCharacters = /[^\P{Cc}\t\n\f]|\ufffd/u.test(checked);
  if (text.length === 0 || hasControlCharacters) return false;
  if (shareOf(text, /[ -~\t\n]/g) < LEAST_ASCII_SHARE[decoded.encoding]) return false;
  return hasStructureOfText(text, sample.length);
}
