import { memorySource, readBytes } from '../../bits/source';
import { type Diagnostic, isError } from '../../decode/diagnostic';
import type { Stream } from '../../decode/stream';
import { isIdentity, toStored } from '../../decode/transform';
import { InputError } from '../../errors';
import type { Payload } from '../../formats/format';
import { IntList } from '../../int-list';
import { subtract } from '../../integers';
import { countSourceOf, encodeValues, encodedStream, rawStream } from '../../layout/layout';
import type { Layout } from '../../layout/spec';
import { transformOf } from '../../layout/transform-of';
import { type Work, within } from '../../work';
import { equalRun } from '../diff/edit-script';
import { type ListRef, payloadsOf, streamAt } from '../payloads';
import { portionsOf } from '../portions';
import { type Faults, faultsOf, surpriseOf, weightOf } from './faults';
import { type ReadEncodings, type StreamField, differingFields, fieldsOf } from './fields';
import { type Quantity, gapsOf } from './quantity';
import type { RawBytes } from './verify';

/** The most values in a row that one mistake of an encoder is taken to drop or add: a large block. */
export const MAX_DROPPED_OR_ADDED = 256;
/** Encoding cannot pause, so the bits of a correct encoder are worked out only for lists up to this long. */
const MAX_ENCODED_VALUES = 2 ** 21;
export const MAX_ENCODED_BYTES = 2 ** 26;
/** Fields are kept as objects, so they are compared only in lists up to this long. */
const MAX_EXPLAINED_VALUES = 2 ** 16;
/** What it adds to the surprise that the bytes do not decode cleanly. */
const DAMAGE_BITS = 12;

/** What was decoded of a list. */
export interface Found {
  readonly stream: Stream;
  readonly values: IntList;
  /** Whether `values` holds all that could be decoded. */
  readonly isWhole: boolean;
  /** The first error met. */
  readonly damage: Diagnostic | undefined;
  /** The first index that differs, or the length if none does. */
  readonly index: number;
}

/** The found bytes beside those of a correct encoder. */
export interface Encodings {
  readonly layout: Layout;
  readonly found: Uint8Array;
  readonly correct: Uint8Array;
  /** Undefined for a long list. */
  readonly read?: ReadEncodings & { readonly differing: readonly StreamField[] };
}

/** All that is known about a list that is not as expected. Causes and patterns are both drawn from it. */
export interface Mismatch {
  readonly expected: IntList;
  readonly found: Found;
  readonly payload: Payload | undefined;
  /** What a correct encoder writes for that payload, or why that cannot be shown. */
  readonly correct: Stream | string;
  readonly values: Quantity;
  readonly gaps: Quantity;
  /** The numbers that the codec stores, which may be one of those two. */
  readonly stored: Quantity;
  /** All of them. */
  readonly quantities: readonly Quantity[];
  /** Undefined where the layout is not one of ours. */
  readonly storesGaps: boolean | undefined;
  /** Of the quantity that has the fewest. */
  readonly faults: Faults;
  /** The rarity, in bits, up to which a cause is believed. */
  readonly surprise: number;
  /** Whether the file is a raw stream, whose layout and start may be wrong. */
  readonly isRaw: boolean;
  readonly raw: RawBytes | undefined;
  readonly encodings: Encodings | undefined;
}

export function* readFound(ref: ListRef, expected: IntList): Work<Found> {
  const stream = streamAt(ref);
  const limit = 2 * expected.length + 2 * MAX_DROPPED_OR_ADDED;
  const values = new IntList();
  let damage: Diagnostic | undefined;
  let isWhole = true;
  for (const portion of portionsOf(stream)) {
    isWhole = portion.first === values.length && values.length <= limit;
    if (!isWhole) break;
    values.append(portion.values);
    damage ??= portion.diagnostics.find(isError);
    yield Math.min(1, values.length / expected.length);
  }
  return { stream, values, isWhole, damage, index: equalRun(values, 0, expected, 0) };
}

export function* mismatchOf(ref: ListRef, expected: IntList, found: Found): Work<Mismatch> {
  const payloads = payloadsOf(ref, found.stream);
  const position = payloads.findLastIndex(({ first }) => first <= found.index);
  const payload = payloads.at(position);
  const correct = correctStream(payload, expected, payloads.at(position + 1)?.first);
  yield 0.1;

  const raw = payloads.length === 1 ? rawBytesOf(found.stream, payloads[0]) : undefined;
  const storesGaps = payload?.layout && String(payload.layout.options.gaps).startsWith('diff');
  const values = { noun: 'value', expected, found: found.values };
  const gaps = { noun: 'gap', expected: gapsOf(expected), found: gapsOf(found.values) };
  const stored = (raw && storedQuantity(raw.layout, expected, found.values)) ?? (storesGaps ? gaps : values);
  const quantities = [...new Set([stored, values, gaps])];
  const faults = yield* within(
    fewestFaults(payload?.layout?.codec.traits?.takesGaps ? gaps : stored, quantities, gaps),
    0.2,
    0.6,
  );
  const surprise = surpriseOf(faults) + (found.damage ? DAMAGE_BITS : 0);
  const encodings =
    raw && typeof correct !== 'string'
      ? yield* within(encodingsOf(raw, found.stream, correct), 0.6, 1)
      : undefined;
  return {
    expected,
    found,
    payload,
    correct,
    values,
    gaps,
    stored,
    quantities,
    storesGaps,
    faults,
    surprise,
    isRaw: ref.file.isRaw ?? false,
    raw,
    encodings,
  };
}

/** The quantity that the codec stores wins, unless another has far fewer faults. */
function* fewestFaults(own: Quantity, quantities: readonly Quantity[], gaps: Quantity): Work<Faults> {
  const ofOwn = yield* faultsOf(own);
  let best = ofOwn;
  for (const quantity of ofOwn.count > 1 ? quantities : []) {
    const faults = quantity === own ? ofOwn : yield* faultsOf(quantity);
    const isFarFewer = 3 * faults.count < 2 * ofOwn.count;
    // A constant that is added to every value changes only the first gap, and is no single fault.
    const isConstant =
      quantity === gaps && faults.count === 1 && faults.hunks[0].left.from === 0 && faults.excess === 0;
    if (isFarFewer && !isConstant && weightOf(faults) < weightOf(best)) best = faults;
  }
  return best;
}

function storedQuantity(layout: Layout, expected: IntList, found: IntList): Quantity | undefined {
  const transform = transformOf(layout);
  const { gaps, zigzag, bias } = transform;
  const isPlain = isIdentity({ ...transform, gaps: gaps === 'diff' ? 'none' : gaps });
  if (isPlain || expected.length > MAX_ENCODED_VALUES) return undefined;
  return {
    noun: 'stored number',
    expected: toStored(expected, transform),
    found: toStored(found, transform),
    isZigzag: zigzag === 'on' && bias === 0,
  };
}

function correctStream(payload: Payload | undefined, expected: IntList, end?: number): Stream | string {
  if (!payload?.layout) return 'This format is only read here, so there is no encoder to compare with.';
  if (payload.layout.codec.isReadOnly) return `${payload.layout.codec.id} has no encoder to compare with.`;
  const values = expected.slice(payload.first, end);
  if (values.length > MAX_ENCODED_VALUES) return 'The list is too long to encode for comparison.';
  for (let at = 0; at < values.length; at++) values.set(at, subtract(values.get(at), payload.base));
  try {
    return encodedStream(
      payload.layout,
      encodeValues(payload.layout, values, MAX_ENCODED_BYTES),
      values.length,
    );
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return `${payload.layout.spec} cannot hold the expected values. ${error.message}`;
  }
}

function rawBytesOf({ source }: Stream, { layout, base, start, end }: Payload): RawBytes | undefined {
  return layout && base === 0 && start <= end ? { source, layout, offset: start / 8, end } : undefined;
}

function* encodingsOf(raw: RawBytes, stream: Stream, correct: Stream): Work<Encodings | undefined> {
  const { layout, source, offset, end } = raw;
  const length = Math.ceil(end / 8) - offset;
  if (length > MAX_ENCODED_BYTES) return undefined;
  const bytes = {
    layout,
    found: readBytes(source, offset, length),
    correct: readBytes(correct.source, 0, Infinity),
  };
  const count = correct.count ?? Infinity;
  if (count > MAX_EXPLAINED_VALUES) return bytes;

  const given = countSourceOf(layout) === 'stored' ? undefined : stream.count;
  const found = rawStream(layout, memorySource(bytes.found), { count: given });
  const read = {
    correct: { source: correct.source, fields: yield* fieldsOf(correct) },
    found: { source: found.source, fields: yield* fieldsOf(found, count + MAX_DROPPED_OR_ADDED) },
  };
  return { ...bytes, read: { ...read, differing: yield* differingFields(read) } };
}
