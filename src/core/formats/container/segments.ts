import { readVarint } from '../../bits/varint';
import { OffsetCursor } from '../../decode/offset-cursor';
import { BoundedCursor } from '../../decode/bounded-cursor';
import type { Target } from '../../decode/cursor';
import type { Decoder } from '../../decode/decoder';
import type { Reader } from '../../decode/reader';
import type { Int } from '../../integers';
import { openLayout } from '../../layout/layout';
import type { Layout } from '../../layout/spec';
import { formatHex, formatInt, plural } from '../../wording';
import { checksumOf } from './head';
import { type SegmentHeader, readSegmentHeader } from './segment';

interface SegmentsOptions {
  /** Where the directory says that the list ends, which in a cut file lies past the reader's end. */
  readonly listEnd: number;
  /** An entry of the layout table, or why it cannot be used. */
  readonly layoutOf: (number: number) => Layout | string;
}

interface SegmentsState {
  /** The number and the header of the segment being read. Between segments, the number is that of the next. */
  number: number;
  segment: SegmentHeader | undefined;
  /** The last value of the segment before, where that was read and is sound. */
  last: Int | undefined;
}

/** One part of a container's list, segment by segment. Damage to a payload loses no value of the next segment. */
export const SEGMENTS: Decoder<SegmentsState, SegmentsOptions> = {
  state: () => ({ number: 0, segment: undefined, last: 0 }),
  endsItself: true,
  joinsSteps: true,

  unit(r, state, { listEnd, layoutOf }) {
    if (r.position >= listEnd) {
      r.finish();
      return;
    }
    const specOf = (number: number): string => {
      const entry = layoutOf(number);
      return typeof entry === 'string' ? entry : entry.spec;
    };
    r.need(32, r.index === 0 ? 'this list' : 'a segment');
    r.explain?.unit(`Segment ${state.number}`, { shape: 'table', caption: specOf(readVarint(r.raw.fork())) });
    const segment = (state.segment = readSegmentHeader(r, specOf));
    const layout = layoutOf(segment.layoutNumber);
    if (typeof layout === 'string') {
      const sides = { expected: 'a known layout', found: layout, span: segment.spans.layout };
      throw r.damage('header', 'A segment names a layout that cannot be read.', sides);
    }
    requireWithinList(r, segment, listEnd);
    const payload = r.raw.fork(segment.payloadStart, segment.payloadStart + segment.bitLength);
    const cursor = openLayout(layout, { reader: payload, count: segment.count });
    r.embed(new BoundedCursor(segment.base === 0 ? cursor : new OffsetCursor(cursor, segment.base)));
  },

  afterEmbedded(r, state, { layoutOf }, { cursor, first, last }) {
    const { segment } = state;
    const layout = segment && layoutOf(segment.layoutNumber);
    if (!segment || typeof layout !== 'object') return;
    const payloadEnd = segment.payloadStart + segment.bitLength;
    r.position = Math.min(payloadEnd, r.raw.end);
    if (payloadEnd > r.raw.end && cursor instanceof BoundedCursor && cursor.failed) {
      // The payload's own diagnostic has said where the file is cut.
      r.finish();
      return;
    }
    r.skipTo(first + segment.count);

    r.explain?.unit('Segment end', { shape: 'table' });
    const packing = { order: layout.codec.packing?.(layout.options).order ?? 'msb', swap: 1 };
    r.at(r.position, { packing }).padding(segment.checksumStart - payloadEnd);
    r.position = segment.checksumStart;
    const isIntact = readChecksum(r, segment, state.number++);
    if (isIntact) checkBase(r, segment, state.last);
    state.last = isIntact ? last : undefined;
  },

  seek(r, state, _options, target, log) {
    while (r.embedded || r.remaining > 0) {
      const segment = r.embedded ? state.segment : readSegmentHeader(r.at(r.position));
      const first = r.embedded?.first ?? r.index;
      if (!segment || segment.end >= r.raw.end || !endsBefore(r, target, segment, first)) return;
      log?.step(`Skip segment ${state.number} and its ${plural(segment.count, 'value')}.`, [
        segment.spans.count,
        segment.spans.bitLength,
      ]);
      state.number++;
      state.last = undefined;
      r.position = segment.end;
      r.skipTo(first + segment.count);
    }
  },
};

function endsBefore(r: Reader, target: Target, segment: SegmentHeader, first: number): boolean {
  if (target.kind === 'index') return first + segment.count <= target.index;
  // The base of the next segment, unless it is zero, is the last value of this one.
  const { base } = readSegmentHeader(r.at(segment.end));
  return base > 0 && base < target.value;
}

function requireWithinList(r: Reader, { end, count, spans }: SegmentHeader, listEnd: number): void {
  if (end > listEnd) {
    throw r.damage('offset', 'A segment is longer than the directory allows its list to be.', {
      expected: `an end by byte ${formatInt(listEnd / 8)}`,
      found: `byte ${formatInt(end / 8)}`,
      span: spans.bitLength,
    });
  }
  if (count > r.left) {
    const sides = { expected: `at most ${formatInt(r.left)}`, found: count, span: spans.count };
    throw r.damage('count', 'A segment holds more values than the directory gives its list.', sides);
  }
}

function checkBase(r: Reader, { base, spans }: SegmentHeader, last: Int | undefined): void {
  if (base === 0 || last === undefined || base === last) return;
  const message =
    "A segment's base is not the last value before it, so a search by value may skip the wrong segments.";
  r.report('header', message, {
    expected: formatInt(last),
    found: formatInt(base),
    span: spans.base,
    severity: 'warning',
  });
}

/** Returns whether it agrees. */
function readChecksum(r: Reader, { start, checksumStart }: SegmentHeader, number: number): boolean {
  r.need(32, "the segment's checksum");
  const computed = checksumOf(r.raw.source, start / 8, checksumStart / 8);
  r.explain?.unit('Segment end', { shape: 'table' });
  const stored = r.uint(32, 'little', 'checksum', (sum) => {
    const verdict = sum === computed ? 'which agrees' : `but its bytes give ${formatHex(computed, 8)}`;
    const label = sum === computed ? 'good' : 'wrong';
    return { role: 'checksum', label, meaning: `${formatHex(sum, 8)} for the segment, ${verdict}` };
  });
  if (stored === computed) return true;
  const message = `The checksum of segment ${number} disagrees with its bytes, so its values may be wrong.`;
  r.report('checksum', message, { expected: formatHex(computed, 8), found: formatHex(stored, 8) });
  return false;
}
