import { type BitAddress, byteRangeOf, offsetWithin } from '../core/bits/span';
import { batchesOf } from '../core/decode/stream';
import { WINDOW_VALUES, type Window, explainWindow } from '../core/decode/window';
import { InputError } from '../core/errors';
import { type Int, normalize } from '../core/integers';
import { formatInt, plural } from '../core/wording';
import type { Work } from '../core/work';
import type { StreamRef } from './requests';
import type { Reading } from './reading';
import { regionAt } from './regions';
import type { StreamIndex } from './stream-index';

const MAX_SCANNED_WINDOWS = 400;
/** A list that is sorted this far is taken to be sorted, so that a missing value costs no pass over the rest. */
const VALUES_TO_TRUST_ORDER = 2 ** 20;
const USAGE = 'Type #index, =value, a byte offset such as 0x1f0 or @496, or a bit offset such as b3971.';

/** Where "Go to" leads: the window of a value and, for an offset, a bit in that window. */
export interface Location {
  readonly ref: StreamRef;
  readonly index: number;
  readonly bit?: BitAddress;
  /** Says so where the place is not quite what was asked for. */
  readonly remark?: string;
}

export function* locate(reading: Reading, ref: StreamRef, query: string): Work<Location> {
  const match = /^(#|=|@|b|bit)?(-?)(0x[\da-f]+|\d+)$/.exec(query.toLowerCase().replace(/[\s,_]/g, ''));
  if (!match || (match[2] && match[1] !== '=')) throw new InputError(USAGE);
  const [, prefix = match[3].startsWith('0x') ? '@' : '#', sign, digits] = match;
  const number = normalize(sign ? -BigInt(digits) : BigInt(digits));
  const index = reading.indexOf(ref);
  if (prefix === '=') return { ref, ...(yield* locateValue(index, number)) };
  if (prefix === '#') return { ref, index: yield* checkIndex(index, Number(number)) };
  return yield* locateBit(reading, ref, prefix === '@' ? Number(number) * 8 : Number(number), prefix === '@');
}

/** The start of a region: in the list that lies there, in the file's header if that explains it, or as plain bytes. */
export function locateRegion(reading: Reading, list: number, region: number): Location {
  const file = reading.requireFile();
  const { source, from, parts } = regionAt(file, region);
  const holder = parts.length > 0 ? file.listAt?.(source, from) : undefined;
  if (holder !== undefined) return { ref: { list: holder, part: parts[0] }, index: 0 };
  const header = file.header?.();
  const bit = header?.source === source ? bitIn(explainWindow(header, 0), from, undefined) : undefined;
  return { ref: { list, isHeader: true, region: bit ? undefined : region }, index: 0, bit };
}

function* checkIndex(index: StreamIndex, wanted: number): Work<number> {
  if (index.stream.count === undefined) yield* index.approach(wanted);
  while (index.stream.count === undefined && !index.isComplete && index.reached <= wanted) index.advance();
  if (wanted < index.estimatedCount || (!index.isComplete && index.stream.count === undefined)) return wanted;
  throw new InputError(
    `There is no index ${formatInt(wanted)}: the list has ${plural(index.estimatedCount, 'value')}, counted from 0.`,
  );
}

/** The first value equal to `value`; failing that, in a sorted list, the next larger one. */
function* locateValue(index: StreamIndex, value: Int): Work<Omit<Location, 'ref'>> {
  const rounded = Number(value);
  let larger: Omit<Location, 'ref'> | undefined;
  for (let from = 0; !larger || !seemsSorted(index);) {
    while (!index.isComplete && index.reached <= from) index.advance();
    if (from >= index.reached) break;
    const at = index.checkpoints.findLastIndex(({ cursor }) => cursor.index <= from);
    const { min, max } = index.checkpoints[at];
    const to = index.checkpoints.at(at + 1)?.cursor.index ?? index.reached;
    if (max >= rounded && (min <= rounded || !larger)) {
      for (const batch of batchesOf(index.stream, [], { from, limit: to - from, resume: index.resume })) {
        for (let offset = 0; offset < batch.length; offset++, from++) {
          const found = batch.get(offset);
          if (found === value) return { index: from };
          if (found > value)
            larger ??= {
              index: from,
              remark: `${formatInt(value)} is not in the list. The next value is ${formatInt(found)}.`,
            };
        }
      }
    }
    from = to;
    yield index.fraction;
  }
  if (larger && index.isSorted) return larger;
  throw new InputError(`${formatInt(value)} is not in the list.`);
}

function seemsSorted({ isSorted, isComplete, reached }: StreamIndex): boolean {
  return isSorted && (isComplete || reached >= VALUES_TO_TRUST_ORDER);
}

function* locateBit(
  reading: Reading,
  current: StreamRef,
  offset: number,
  isWholeByte: boolean,
): Work<Location> {
  const { source } = reading.streamOf(current);
  const byte = Math.floor(offset / 8);
  if (byte >= source.length)
    throw new InputError(
      `Byte ${formatInt(byte)} lies past the end: the file has ${plural(source.length, 'byte')}.`,
    );
  for (const ref of refsNear(reading, current, offset)) {
    const stream = reading.streamOf(ref);
    if (stream.source !== source || offset < stream.start - 7 || offset >= stream.end) continue;
    const found = yield* searchWindows(reading.indexOf(ref), byte, isWholeByte ? undefined : offset % 8);
    if (found) return { ref, ...found };
  }
  throw new InputError(`No field covers byte ${formatInt(byte)}.`);
}

/** The current stream first, then those that the offset may belong to. Lists lie in the file in their order. */
function* refsNear(reading: Reading, current: StreamRef, offset: number): Generator<StreamRef> {
  yield current;
  const file = reading.requireFile();
  const holder = file.listAt?.(reading.streamOf(current).source, Math.floor(offset / 8));
  if (holder !== undefined) for (const { id: part } of file.parts) yield { list: holder, part };
  for (const { id: part } of file.listCount === 0 || file.listAt ? [] : file.parts) {
    let low = 0;
    let high = file.listCount - 1;
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if (file.streamOf(middle, part).start <= offset) low = middle;
      else high = middle - 1;
    }
    yield { list: low, part };
  }
  if (file.header) yield { list: current.list, isHeader: true };
}

/** Offsets rise within each lane, though not across lanes, so each lane gets a binary search of its own. */
function* searchWindows(
  index: StreamIndex,
  byte: number,
  place: number | undefined,
): Work<Omit<Location, 'ref'> | undefined> {
  // The first values of a stretch may belong to a step that began in the one before; its last never does.
  const windowAt = (number: number): Work<Window> => index.windowAt((number + 1) * WINDOW_VALUES - 1);
  const hit = (window: Window): Omit<Location, 'ref'> | undefined => {
    const bit = bitIn(window, byte, place);
    return bit && { index: window.start, bit };
  };

  const first = yield* windowAt(0);
  if (hit(first)) return hit(first);
  const near = index.stream.indexNear?.(byte);
  const nearby = near === undefined ? undefined : hit(yield* index.windowAt(near));
  if (nearby) return nearby;
  if (index.stream.count === undefined) yield* index.complete();
  const lastNumber = Math.floor(index.estimatedCount / WINDOW_VALUES);
  const lanes = new Set(laneStarts(first).keys());
  for (const lane of lanes) {
    for (let low = 0, high = lastNumber; low <= high;) {
      const middle = Math.ceil((low + high) / 2);
      const window = yield* windowAt(middle);
      if (hit(window)) return hit(window);
      const starts = laneStarts(window);
      for (const other of starts.keys()) lanes.add(other);
      if ((starts.get(lane) ?? Math.max(...starts.values())) <= byte) low = middle + 1;
      else high = middle - 1;
      yield 0;
    }
  }
  // A tree's bits lie in no order of values. Its tail and short lists can still be searched whole.
  for (let tried = 0; tried <= Math.min(lastNumber, MAX_SCANNED_WINDOWS); tried++) {
    const found = hit(yield* windowAt(lastNumber - tried));
    if (found) return found;
    yield tried / MAX_SCANNED_WINDOWS;
  }
  return undefined;
}

/** The lowest byte that each lane of a window touches. */
function laneStarts(window: Window): Map<string, number> {
  const starts = new Map<string, number>();
  for (const { lane = '', spans, echo, length } of window.units.flatMap((unit) => unit.fields)) {
    if (!echo && length > 0)
      starts.set(lane, Math.min(starts.get(lane) ?? Infinity, byteRangeOf(spans[0]).from));
  }
  return starts;
}

/** `place` counts in the field's own bit order; without it, any bit of the byte will do. */
function bitIn(window: Window, byte: number, place: number | undefined): BitAddress | undefined {
  const spans = window.units
    .flatMap((unit) => unit.fields)
    .flatMap((field) => (field.echo ? [] : field.spans));
  for (const tried of place === undefined ? [0, 1, 2, 3, 4, 5, 6, 7] : [place]) {
    for (const span of spans) {
      const address = { byte, bit: span.order === 'msb' ? 7 - tried : tried };
      if (offsetWithin(span, address) !== undefined) return address;
    }
  }
  return undefined;
}
