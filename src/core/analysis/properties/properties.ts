import { type ByteSource, memorySource } from '../../bits/source';
import { addressOf } from '../../bits/span';
import { MAX_STEP_VALUES } from '../../decode/cursor';
import { describeProblem, isError } from '../../decode/diagnostic';
import type { Field } from '../../decode/recorder';
import { Sink } from '../../decode/sink';
import { type Stream, decodeStream, decodeUntil } from '../../decode/stream';
import { explainWindow, windowsOf } from '../../decode/window';
import { IntList } from '../../int-list';
import type { Int } from '../../integers';
import { countSourceOf, rawStream } from '../../layout/layout';
import { type Layout, layoutOf } from '../../layout/spec';
import { fieldListener } from '../field-listener';

/** Damaged bytes can describe a run of billions of values. */
const MAX_DAMAGED_VALUES = 20_000;

/** Sound bytes, and the values that they hold. */
export interface Case {
  readonly layout: Layout;
  readonly values: readonly Int[];
  readonly bytes: Uint8Array;
  readonly stream: Stream;
  /** A number below 2^31 to choose an index or a byte with. */
  readonly pick: number;
}

/** What holds for every codec, ours or a plugin. Each throws an error that says how it does not. */
export const PROPERTIES: Record<string, (sample: Case) => void> = {
  'decodes sound bytes without complaint, however they are paged'({ layout, values, bytes, stream, pick }) {
    const complaint = decodeStream(stream).diagnostics.find(({ severity }) => severity !== 'note');
    if (complaint) throw new Error(describeProblem(complaint));
    requireValues(decodeStream(stream).values, values);
    const shifted = new Uint8Array(3 + bytes.length).fill(0xa5);
    shifted.set(bytes, 3);
    const extent = { offset: 3, count: values.length };
    requireValues(
      decodeStream(rawStream(layout, pagedSource(shifted, 5 + (pick % 60)), extent)).values,
      values,
    );
  },

  'needs no count where it says so'({ layout, values, bytes }) {
    const source = countSourceOf(layout);
    const isUnpadded = layout.options.pad === layoutOf(layout.codec).options.pad;
    if (source === 'stored' || (source === 'implied' && isUnpadded))
      requireValues(decodeStream(rawStream(layout, memorySource(bytes))).values, values);
  },

  'explains every bit exactly once, and every value as it decodes it'({ values, bytes, stream }) {
    const all: Field[] = [];
    const explained: Int[] = [];
    for (const window of windowsOf(stream)) {
      const fields = window.units.flatMap((unit) => unit.fields);
      const owners = new Set(fields.map(({ value }) => value));
      const governed = fields.flatMap(({ governs }) => governs ?? []);
      for (const { index, value } of window.values) {
        ensure(
          index === explained.length,
          `The value at index ${explained.length} is explained as ${index}.`,
        );
        explained.push(BigInt(value));
        const isGoverned = (): boolean =>
          governed.some(({ first, count }) => index >= first && index < first + count);
        ensure(
          owners.has(index) || isGoverned(),
          `No field belongs to the value at index ${index}, or governs it.`,
        );
      }
      all.push(...fields);
    }
    requireValues(IntList.from(explained), values);
    ensure(!all.some(({ role }) => role === 'unread'), 'Some bits are never read.');
    ensure(
      all.every(({ name, meaning }) => name && meaning),
      'A field has no name or no meaning.',
    );
    requireCovered(all, 0, bytes.length);
  },

  'gives the same window and slice by seeking as by reading from the start'({ values, stream, pick }) {
    const index = pick % (values.length + 1);
    const window = explainWindow(stream, index);
    const unseeking = explainWindow(stream, index, (wanted) => {
      const cursor = stream.open().fork();
      cursor.seek = (): undefined => undefined;
      decodeUntil(cursor, new Sink(), wanted - MAX_STEP_VALUES);
      return cursor;
    });
    ensure(window.start <= index && (index < window.end || window.isLast), `No window holds index ${index}.`);
    ensure(isAlike(window, unseeking), `The window of index ${index} depends on how it is reached.`);
    const limit = pick % 300;
    requireValues(
      decodeStream(stream, { from: index, limit }).values,
      values.slice(index, index + limit),
      index,
    );
  },

  'resumes from a checkpoint without disturbing the original'({ values, stream, pick }) {
    const cursor = stream.open();
    decodeUntil(cursor, new Sink(), pick % (values.length + 1));
    const { index } = cursor;
    for (const resumed of [cursor.fork(), cursor]) {
      const out = new Sink();
      decodeUntil(resumed, out, Infinity);
      requireValues(out.values, values.slice(index), index);
    }
  },

  'reports bytes that are cut short'({ layout, values, bytes, pick }) {
    if (bytes.length === 0) return;
    const length = pick % bytes.length;
    const cut = rawStream(layout, memorySource(bytes.subarray(0, length)), { count: values.length });
    const { values: found, diagnostics } = decodeStream(cut, { limit: values.length + MAX_DAMAGED_VALUES });
    const isWhole = found.firstDifference(IntList.from(values)) === -1;
    ensure(diagnostics.some(isError) || isWhole, `Cut to ${length} bytes, it loses values in silence.`);
    explainWindow(cut, pick % (values.length + 1));
  },

  'reads altered bytes alike whether or not it explains them, and never throws'(sample) {
    const { layout, values, pick } = sample;
    const count = pick % 2 === 0 || countSourceOf(layout) === 'needed' ? values.length : undefined;
    const stream = rawStream(layout, memorySource(damaged(sample)), { count });
    const stepped = explainAll(stream, MAX_DAMAGED_VALUES);
    const fault = stepped.diagnostics.find(({ kind }) => kind === 'plugin');
    if (fault) throw new Error(`With a few bits flipped: ${describeProblem(fault)}`);
    explainWindow(stream, pick % (values.length + 1));
    if (stepped.values.length >= MAX_DAMAGED_VALUES) return;
    const decoded = decodeStream(stream);
    requireValues(decoded.values, [...stepped.values]);
    ensure(isAlike(decoded.diagnostics, stepped.diagnostics), 'It reports other problems when it explains.');
  },
};

function ensure(isTrue: boolean, otherwise: string): void {
  if (!isTrue) throw new Error(otherwise);
}

function isAlike(left: object, right: object): boolean {
  return JSON.stringify(left) === JSON.stringify(right);
}

function requireValues(found: IntList, expected: readonly Int[], first = 0): void {
  const at = found.firstDifference(IntList.from(expected));
  const value = at >= 0 && at < found.length ? found.get(at) : 'no value';
  ensure(at === -1, `At index ${first + at}: expected ${expected[at] ?? 'no value'}, found ${value}.`);
}

function damaged({ bytes, pick }: Case): Uint8Array {
  const copy = Uint8Array.from(bytes);
  for (let flips = 0; flips <= pick % 3 && copy.length > 0; flips++) {
    // Headers matter most, so one case in three aims at the first bytes.
    const reach = pick % 9 < 3 ? Math.min(12, copy.length) : copy.length;
    copy[((pick >> 4) * (flips + 1)) % reach] ^= 1 << ((pick >> (flips + 8)) % 8);
  }
  return copy;
}

/** Serves bytes in tiny pages, so that every read meets a page edge sooner or later. */
export function pagedSource(bytes: Uint8Array, pageSize: number): ByteSource {
  return {
    length: bytes.length,
    page(offset) {
      if (!(offset >= 0 && offset < bytes.length)) throw new Error(`Byte ${offset} lies outside the data.`);
      const start = offset - (offset % pageSize);
      return { start, bytes: bytes.subarray(start, start + pageSize) };
    },
  };
}

/** Throws unless the fields cover each bit of the bytes `[from, to)` exactly once, and no other bit. */
export function requireCovered(fields: readonly Field[], from: number, to: number): void {
  const claims = new Uint8Array((to - from) * 8);
  for (const field of fields.filter(({ echo }) => !echo)) {
    for (const span of field.spans) {
      for (let offset = 0; offset < span.length; offset++) {
        const { byte, bit } = addressOf(span, offset);
        if (byte < from || byte >= to)
          throw new Error(`"${field.name}" reaches byte ${byte}, outside the stream.`);
        claims[(byte - from) * 8 + bit]++;
      }
    }
  }
  const wrong = claims.findIndex((count) => count !== 1);
  ensure(wrong === -1, `Bit ${wrong % 8} of byte ${from + (wrong >> 3)} is in ${claims[wrong]} fields.`);
}

/** Decodes by traced steps alone, which never take a short cut. */
export function explainAll(stream: Stream, limit = Infinity): Sink {
  const out = new Sink(fieldListener(() => undefined));
  for (const cursor = stream.open(); !cursor.done && out.values.length < limit;) {
    const before = out.values.length;
    out.index = cursor.index;
    cursor.step(out);
    ensure(out.values.length - before <= MAX_STEP_VALUES, 'A step emits too many values.');
  }
  return out;
}
