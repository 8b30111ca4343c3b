import type { Span } from '../../../bits/span';
import type { Reader } from '../../../decode/reader';
import { constant } from '../../../decode/state';
import { roundUp } from '../../../integers';
import { formatInt, plural } from '../../../wording';
import { MAX_WIDTH } from '../../block/packed-block';
import { skipLeftover } from '../../shared/leftover';

/** The bits `[start, end)` of one region of a page. */
export interface PageArea {
  readonly start: number;
  readonly end: number;
  /** The stored number that says where it ends. */
  readonly span: Span;
}

/** What a library's pages do not record. */
export interface PageForm {
  readonly blockValues: number;
  /** Set where the writer leaves earlier high parts in the padding of an array. */
  readonly hasLeftovers?: boolean;
}

/** Where the regions of a page lie. */
export interface PageDirectory {
  readonly blockValues: number;
  readonly slots: PageArea;
  readonly metadata: PageArea;
  /** The arrays of high parts, by their width. */
  readonly arrays: ReadonlyMap<number, PageArea>;
  readonly end: number;
}

function readSlotsRegion(r: Reader): PageArea {
  const distance = r.uint(32, 'little', 'distance', (distance) => ({
    role: 'pointer',
    label: `metadata +${formatInt(distance)}`,
    meaning: `the metadata starts ${plural(distance, 'word')} from this one, after the slots of all blocks`,
  }));
  const bits = (distance - 1) * 32;
  if (bits >= 0 && bits <= r.remaining) return { start: r.position, end: r.position + bits, span: r.last };
  const sides = { expected: `1 to ${plural(Math.floor(r.remaining / 32), 'word')}`, found: distance };
  throw r.damage('offset', 'The metadata of a page is said to lie outside the data.', sides);
}

/** Reads a count of items of `width` bits, and steps over them and their padding to a word. */
function readCounted(r: Reader, width: number, noun: string, lane: string, form?: PageForm): PageArea {
  const count = r.uint(32, 'little', `${noun}s`, (count) => ({
    role: 'header',
    label: plural(count, noun),
    meaning: `the page has ${plural(count, noun)} of ${width} bits`,
    lane,
  }));
  const bits = count * width;
  const region = { start: r.position, end: r.position + bits, span: r.last };
  r.need(bits, `the ${noun}s of a page`);
  r.skip(bits);
  const spare = roundUp(bits, 32) - bits;
  if (form?.hasLeftovers) skipLeftover(r, spare, 'padding', `${lane} end`);
  else r.padding(spare, 'padding', `${lane} end`);
  return region;
}

function widthsIn(mask: number): number[] {
  const widths: number[] = [];
  for (let width = 2; width <= MAX_WIDTH; width++) if ((mask >>> (width - 1)) & 1) widths.push(width);
  return widths;
}

/** Reads the counts and pointers of the next page, and leaves `r` at its first slot. */
export function readPageDirectory(r: Reader, form: PageForm): PageDirectory {
  const slots = readSlotsRegion(r);
  const rest = r.at(slots.end);
  const metadata = readCounted(rest, 8, 'metadata item', 'meta');
  const mask = rest.uint(32, 'little', 'array mask', (mask) => ({
    role: 'header',
    label: plural(widthsIn(mask).length, 'array'),
    meaning: `bit k − 1 is set for each array of k-bit high parts: ${mask >>> 1 === 0 ? 'none' : `k = ${widthsIn(mask).join(', ')}`}`,
    lane: 'mask',
  }));
  const arrays = new Map(
    widthsIn(mask).map((width) => [width, readCounted(rest, width, 'high part', `k=${width}`, form)]),
  );
  return constant({ blockValues: form.blockValues, slots, metadata, arrays, end: rest.position });
}
