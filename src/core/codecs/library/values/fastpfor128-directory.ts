import type { BitReader } from '../../../bits/reader';
import type { Span } from '../../../bits/span';
import { Damage } from '../../../decode/diagnostic';
import { readPadding } from '../../../decode/padding';
import type { Sink } from '../../../decode/sink';
import { roundUp } from '../../../integers';
import { formatInt, plural } from '../../../wording';
import { MAX_WIDTH } from '../../block/packed-block';

/** The bits `[start, end)` of one part of a page. */
export interface Region {
  readonly start: number;
  readonly end: number;
  /** The stored number that says where it ends. */
  readonly span: Span;
}

/** Where the parts of a page lie. */
export interface PageDirectory {
  readonly slots: Region;
  readonly metadata: Region;
  /** The arrays of high parts, by their width. */
  readonly arrays: ReadonlyMap<number, Region>;
  readonly end: number;
}

function readSlotsRegion(reader: BitReader, out: Sink): Region {
  const distance = reader.word(4);
  const span = reader.last;
  out.trace?.field(span, {
    role: 'pointer',
    name: 'distance',
    label: `metadata +${formatInt(distance)}`,
    meaning: `the metadata starts ${plural(distance, 'word')} from this one, after the slots of all blocks`,
  });
  const bits = (distance - 1) * 32;
  if (bits >= 0 && bits <= reader.remaining)
    return { start: reader.position, end: reader.position + bits, span };
  throw new Damage({
    kind: 'offset',
    message: 'The metadata of a page is said to lie outside the data.',
    expected: `1 to ${plural(Math.floor(reader.remaining / 32), 'word')}`,
    found: formatInt(distance),
    span,
  });
}

/** Reads a count of items of `width` bits, and steps over them and their padding to a word. */
function readCounted(reader: BitReader, out: Sink, width: number, noun: string, lane: string): Region {
  const count = reader.word(4);
  const span = reader.last;
  const meaning = `the page has ${plural(count, noun)} of ${width} bits`;
  out.trace?.field(span, { role: 'header', name: `${noun}s`, label: plural(count, noun), meaning, lane });
  const start = reader.position;
  reader.require(count * width, `the ${noun}s of a page`);
  reader.skip(count * width);
  readPadding(reader, roundUp(count * width, 32) - count * width, out, { lane: `${lane} end` });
  return { start, end: start + count * width, span };
}

/** Reads the counts and pointers of the page at the reader, which it leaves at the first slot. */
export function readPageDirectory(reader: BitReader, out: Sink): PageDirectory {
  const slots = readSlotsRegion(reader, out);
  const rest = reader.fork(slots.end);
  const metadata = readCounted(rest, out, 8, 'metadata item', 'meta');

  const mask = rest.word(4);
  const widths: number[] = [];
  for (let width = 2; width <= MAX_WIDTH; width++) if ((mask >>> (width - 1)) & 1) widths.push(width);
  out.trace?.field(rest.last, {
    role: 'header',
    name: 'array mask',
    label: plural(widths.length, 'array'),
    meaning: `bit k − 1 is set for each array of k-bit high parts: ${widths.length === 0 ? 'none' : `k = ${widths.join(', ')}`}`,
    lane: 'mask',
  });
  const arrays = new Map(
    widths.map((width) => [width, readCounted(rest, out, width, 'high part', `k=${width}`)]),
  );
  return { slots, metadata, arrays, end: rest.position };
}
