// The encodings of a page that are not codecs: values of one size, which are found by their index.
import type { BitReader } from '../../bits/reader';
import { readBytes } from '../../bits/source';
import { LSB_FIRST, MSB_FIRST, type BitOrder } from '../../bits/span';
import { PackedBlock } from '../../codecs/block/packed-block';
import type { ColumnType } from '../../codecs/library/columns/numbers';
import { skipLeftover } from '../../codecs/shared/leftover';
import { type Cursor, MAX_STEP_VALUES, type Target } from '../../decode/cursor';
import type { Decoder } from '../../decode/decoder';
import { openDecoder } from '../../decode/decoder-cursor';
import type { Reader } from '../../decode/reader';
import type { QueryLog } from '../../decode/trace';
import { type Int, normalize, roundUp, wrapUnsigned } from '../../integers';
import { formatInt, plural } from '../../wording';

/** The high word of every safe integer lies within this. */
const SAFE_HIGH_WORD = 2 ** 21 - 1;

/** The little-endian integer at that byte. */
export function integerAt(view: DataView, at: number, { bits, isSigned }: ColumnType): Int {
  if (bits === 32) return isSigned ? view.getInt32(at, true) : view.getUint32(at, true);
  const high = isSigned ? view.getInt32(at + 4, true) : view.getUint32(at + 4, true);
  if (Math.abs(high) <= SAFE_HIGH_WORD) return high * 2 ** 32 + view.getUint32(at, true);
  return normalize(isSigned ? view.getBigInt64(at, true) : view.getBigUint64(at, true));
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Skips whole steps of values that are `width` bits apart. */
function seekByWidth(r: Reader, width: number, target: Target, log?: QueryLog): void {
  if (target.kind !== 'index') return;
  const ahead = Math.min(target.index - r.index, r.left - 1, Math.floor(r.remaining / width));
  const skipped = ahead - (ahead % MAX_STEP_VALUES);
  if (skipped <= 0) return;
  r.position += skipped * width;
  r.skipTo(r.index + skipped);
  log?.step(`All values have one size: skip ${formatInt(skipped)} of them.`, []);
}

function explainSign(r: Reader, value: Int, { bits }: ColumnType): void {
  if (value >= 0) return;
  r.explain?.derive('value', `${formatInt(wrapUnsigned(value, bits))} wraps to ${formatInt(value)}`);
}

const safeIntegers = new Float64Array(MAX_STEP_VALUES);

/** Fills `safeIntegers` up to the first value that needs a bigint, and returns how many it took. */
function takeSafeIntegers(view: DataView, count: number, { bits, isSigned }: ColumnType): number {
  const size = bits / 8;
  for (let at = 0; at < count; at++) {
    const top = at * size + size - 4;
    const high = isSigned ? view.getInt32(top, true) : view.getUint32(top, true);
    if (bits === 64 && Math.abs(high) > SAFE_HIGH_WORD) return at;
    safeIntegers[at] = bits === 32 ? high : high * 2 ** 32 + view.getUint32(top - 4, true);
  }
  return count;
}

/** Unlike the codec `plain`, this reads negative 64-bit values without a detour through bigints. */
const PLAIN: Decoder<unknown, ColumnType> = {
  unit(r, _state, type) {
    const { bits } = type;
    r.need(bits, 'a value');
    const count = Math.min(r.left, r.room, Math.floor(r.remaining / bits));
    const view = viewOf(readBytes(r.raw.source, r.position / 8, (count * bits) / 8));
    const { explain } = r;
    const safe = explain ? 0 : takeSafeIntegers(view, count, type);
    r.emitAll(safeIntegers, safe);
    r.position += safe * bits;
    for (let at = safe; at < count; at++) {
      const value = integerAt(view, (at * bits) / 8, type);
      if (explain) {
        explain.unit(`Value ${formatInt(r.listIndex)}`, { shape: 'word' });
        r.uint64(bits, 'little', `${bits} bits, little-endian`);
        explainSign(r, value, type);
      } else {
        r.position += bits;
      }
      r.emit(value);
    }
  },
  seek: (r, _state, { bits }, target, log) => seekByWidth(r, bits, target, log),
};

/** BYTE_STREAM_SPLIT: byte 0 of every value, then byte 1 of every value, and so on. The reader goes along the first. */
const SPLIT: Decoder<unknown, ColumnType> = {
  header(r, _state, { bits }) {
    const wanted = (r.count ?? 0) * bits;
    if (r.remaining === wanted) return;
    // Readers differ in whether the count or the size gives the distance between the streams.
    const sides = {
      expected: plural(wanted / 8, 'byte'),
      found: r.remaining / 8,
      span: r.span(r.position, r.remaining),
    };
    throw r.damage('count', 'The byte streams do not have one byte for each value.', sides);
  },
  joinsSteps: true,
  unit(r, _state, type) {
    const [count, size, distance] = [Math.min(r.left, r.room), type.bits / 8, r.count ?? 0];
    const joined = new Uint8Array(count * size);
    for (let byte = 0; byte < size; byte++) {
      const stream = readBytes(r.raw.source, r.position / 8 + byte * distance, count);
      for (let at = 0; at < count; at++) joined[at * size + byte] = stream[at];
    }
    const view = viewOf(joined);
    for (let at = 0; at < count; at++, r.position += 8) {
      const value = integerAt(view, at * size, type);
      if (r.explain) {
        r.explain.unit(`Value ${formatInt(r.listIndex)}`, { shape: 'block' });
        const spans = Array.from({ length: size }, (_, byte) => r.span(r.position + 8 * byte * distance, 8));
        r.record(spans, wrapUnsigned(value, type.bits), `a byte of each of ${size} streams`);
        explainSign(r, value, type);
      }
      r.emit(value);
    }
  },
  seek: (r, _state, _type, target, log) => seekByWidth(r, 8, target, log),
  end: (r) => (r.left === 0 ? r.raw.end : r.position),
  progress: (r) => r.start + ((r.raw.end - r.start) * r.index) / (r.count || 1),
};

/** PLAIN booleans, and the BIT_PACKED levels of old files: fields without runs, filled to a byte. */
const FIELDS: Decoder<unknown, number> = {
  unit(r, _state, width) {
    const count = Math.min(r.left, r.room);
    r.explain?.unit(`Values from ${formatInt(r.listIndex)}`, { shape: 'block' });
    r.emitAll(new PackedBlock(r, { width, lanes: 1, order: r.order }, count).read(), count);
    if (r.left === 0) skipLeftover(r, roundUp(r.position, 8) - r.position, 'padding');
  },
  seek: (r, _state, width, target, log) => seekByWidth(r, width, target, log),
};

export function openPlain(reader: BitReader, count: number, type: ColumnType): Cursor {
  return openDecoder(PLAIN, { reader: reader.repacked(MSB_FIRST), count }, type);
}

export function openSplit(reader: BitReader, count: number, type: ColumnType): Cursor {
  return openDecoder(SPLIT, { reader: reader.repacked(LSB_FIRST), count }, type);
}

export function openFields(reader: BitReader, count: number, width: number, order: BitOrder): Cursor {
  return openDecoder(FIELDS, { reader: reader.repacked({ order, swap: 1 }), count }, width);
}
