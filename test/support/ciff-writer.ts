import { gzipSync } from 'node:zlib';
import { encode } from './codec-checks';

function varint(value: number): number[] {
  return [...encode('leb128', [value])];
}

function delimited(bytes: number[]): number[] {
  return [...varint(bytes.length), ...bytes];
}

/** A field as Protocol Buffers writes it, which leaves out a zero. */
export function field(number: number, content: number | string | number[]): number[] {
  if (typeof content === 'number') return content === 0 ? [] : [...varint(number * 8), ...varint(content)];
  const bytes = typeof content === 'string' ? [...Buffer.from(content)] : content;
  return [...varint(number * 8 + 2), ...delimited(bytes)];
}

export function message(...fields: number[][]): number[] {
  return delimited(fields.flat());
}

export function posting(gap: number, frequency: number, extra: number[] = []): number[] {
  return field(4, [...field(1, gap), ...extra, ...field(2, frequency)]);
}

export function header(lists: number, version = 1): number[] {
  const mean = [0x39, 0, 0, 0, 0, 0, 0, 0x04, 0x40];
  const counts = [version, lists, 2, lists, 100_000, 5].map((count, at) => field(at + 1, count));
  return message(...counts, mean, field(8, 'invented'), field(99, 7));
}

export const RECORDS = [
  ...message(field(2, 'd0'), field(3, 2)),
  ...message(field(1, 1), field(2, 'd1'), field(3, 3)),
];
export const LONG_IDS = Array.from({ length: 600 }, (_, at) => 150 * (at + 1));
export const LISTS = [
  message(field(1, 'café'), field(2, 3), field(3, 305), posting(0, 4), posting(7, 300), posting(20_000, 1)),
  message(field(1, 'odd'), field(9, 'x'), posting(5, 0, [0x1d, 1, 2, 3, 4]), field(2, 1)),
  message(field(1, 'long'), field(2, 600), field(3, 1200), ...LONG_IDS.map(() => posting(150, 2))),
];
export const SAMPLE = Uint8Array.from([...header(3), ...LISTS.flat(), ...RECORDS]);

/** A small gzip file that inflates to 150 MB: many members of one long list each, and then a short list. */
export function gzippedLongCiff(): { bytes: Uint8Array; lists: number } {
  const [lists, postings] = [26, 1_000_000];
  const start = [...field(1, 'long'), ...field(2, postings), ...field(3, postings)];
  const body = Buffer.alloc(postings * posting(1, 1).length, Uint8Array.from(posting(1, 1)));
  const long = gzipSync(
    Buffer.concat([Uint8Array.from([...varint(start.length + body.length), ...start]), body]),
  );
  const first = message(field(1, 1), field(2, lists), field(4, lists), field(5, postings + 1));
  const last = message(field(1, 'last'), field(2, 2), field(3, 2), posting(3, 1), posting(4, 1));
  const packed = (bytes: number[]): Buffer => gzipSync(Uint8Array.from(bytes));
  return {
    bytes: Buffer.concat([packed(first), ...Array<Buffer>(lists - 1).fill(long), packed(last)]),
    lists,
  };
}
