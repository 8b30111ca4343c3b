import { BitWriter, MAX_ENCODED_BYTES } from '../../bits/writer';
import { describeList } from '../../convert/scope';
import { containerLayout, refusalInList } from '../../convert/segments';
import { EncodeError, InputError } from '../../errors';
import type { Encoded } from '../../layout/frame';
import { encodeValues, storedNumbers } from '../../layout/layout';
import type { Layout } from '../../layout/spec';
import { domainOf } from '../../layout/transform-of';
import { formatSize } from '../../wording';
import type { Work } from '../../work';
import type { SampledPiece } from './chosen-pieces';
import { LIST_COST } from './plan';
import type { Sample } from './sample';

/** Output beyond this allowance is counted, and not written. No sensible code comes near it. */
const ALLOWED_BYTES = 2 ** 16;
const ALLOWED_BYTES_PER_VALUE = 32;
/** Encoded pieces are kept for timing and explaining, up to about this many. */
const MAX_KEPT_PIECES = 256;
/** Whole multiples of this many bits are left out of a run, so that what follows keeps its alignment. */
const ALIGNMENT_BITS = 128;
/** A shorter start of a list is mostly header and tail, unlike the whole. */
const LEAST_SHORTENED_VALUES = 2 ** 13;

const VALUES_PER_YIELD = 2 ** 11;

export interface KeptPiece {
  readonly layout: Layout;
  readonly encoded: Encoded;
  readonly count: number;
  /** How many pieces like it the scope holds. */
  readonly weight: number;
}

export interface Size {
  readonly bits: number;
  readonly storedAs: string;
  /** Empty where the output is huge. */
  readonly kept: KeptPiece[];
  readonly isHuge: boolean;
  readonly isAllKept: boolean;
}

/** Counts the bits of long runs without writing them. */
class CountingWriter extends BitWriter {
  skipped = 0;

  override writeRun(bit: number, count: number): void {
    this.skipped += count - (count % ALIGNMENT_BITS);
    super.writeRun(bit, count % ALIGNMENT_BITS);
  }
}

/** The size of the sample's scope under a layout. Throws an `InputError` that says why it cannot be held. */
export function* sizeUnder(layout: Layout, sample: Sample): Work<Size> {
  const { pieces } = sample;
  const kept: KeptPiece[] = [];
  const valuesUnder = new Map<string, number>();
  const stride = Math.max(1, sample.values / MAX_KEPT_PIECES);
  const isAllKept = pieces.length <= MAX_KEPT_PIECES;
  let bits = 0;
  let allowance = ALLOWED_BYTES;
  let isHuge = false;
  let passed = 0;
  let sinceYield = 0;

  for (const [done, piece] of pieces.entries()) {
    const { values, weight } = piece;
    const stored = containerLayout(layout, values, sample.part, piece.order);
    const standsFor = values.length * weight;
    valuesUnder.set(stored.spec, (valuesUnder.get(stored.spec) ?? 0) + standsFor);
    allowance += ALLOWED_BYTES_PER_VALUE * values.length;
    const encoded = withPlaceInRefusal(piece, sample, () =>
      isHuge ? undefined : encodeWithin(stored, piece, allowance),
    );
    isHuge ||= !encoded;
    allowance -= encoded?.bytes.length ?? 0;
    bits +=
      weight * (encoded?.bitLength ?? withPlaceInRefusal(piece, sample, () => countBits(stored, piece)));

    // Of many pieces, keep those that hold evenly spaced values.
    const marks = Math.floor((passed + standsFor) / stride) - Math.floor(passed / stride);
    passed += standsFor;
    if (encoded && (isAllKept || marks > 0)) {
      kept.push({
        layout: stored,
        // A copy, since the bytes of a short list would keep a whole slab alive.
        encoded: { ...encoded, bytes: encoded.bytes.slice() },
        count: values.length,
        weight: isAllKept ? weight : (marks * stride) / values.length,
      });
    }
    sinceYield += values.length + LIST_COST;
    if (sinceYield < VALUES_PER_YIELD) continue;
    sinceYield = 0;
    yield done / pieces.length;
  }
  requireOrder(layout, sample);
  const [storedAs] = [...valuesUnder].sort((left, right) => right[1] - left[1]).at(0) ?? [layout.spec];
  return { bits: Math.round(bits), storedAs, kept: isHuge ? [] : kept, isHuge, isAllKept };
}

/** The size under a layout that is known to take `bits`. Only enough is encoded to time and explain it. */
export function* sizeKnownAs(bits: number, layout: Layout, sample: Sample, enough: number): Work<Size> {
  const share = enough / sample.pieces.reduce((sum, { values }) => sum + values.length, 0);
  const pieces = sample.pieces.map((piece) => {
    const values = piece.values.slice(
      0,
      Math.max(LEAST_SHORTENED_VALUES, Math.ceil(piece.values.length * share)),
    );
    return { ...piece, values, weight: (piece.weight * piece.values.length) / values.length };
  });
  return { ...(yield* sizeUnder(layout, { ...sample, pieces })), bits };
}

/** About `wanted` of the pieces, from every length, weighed to stand for all. */
export function thinned(pieces: readonly KeptPiece[], wanted: number): KeptPiece[] {
  const stride = Math.ceil(pieces.length / wanted);
  const sorted = pieces.toSorted((left, right) => left.count - right.count);
  return Array.from({ length: Math.ceil(sorted.length / stride) }, (_, group) => {
    const alike = sorted.slice(group * stride, (group + 1) * stride);
    const middle = alike[alike.length >> 1];
    return {
      ...middle,
      weight: alike.reduce((sum, { count, weight }) => sum + count * weight, 0) / middle.count,
    };
  });
}

/** A list may fall only between its pieces, where no encoder sees it. */
function requireOrder(layout: Layout, { file, part, pieces }: Sample): void {
  const needed = part.mayBeSorted && layout.options.gaps === 'none' ? domainOf(layout).order : 'any';
  const piece = pieces.find(({ order }) => needed !== 'any' && order !== needed && order !== 'increasing');
  if (!piece) return;
  const order = needed === 'increasing' ? 'strictly increasing' : 'sorted';
  throw new InputError(`${describeList(file, piece.list)} is not ${order}, as ${layout.codec.id} needs.`);
}

function encodeWithin(layout: Layout, { values }: SampledPiece, maxBytes: number): Encoded | undefined {
  try {
    return encodeValues(layout, values, maxBytes);
  } catch (error) {
    // Probably too large. If the refusal had another cause, `countBits` will throw it again.
    if (error instanceof InputError && !(error instanceof EncodeError)) return undefined;
    throw error;
  }
}

function countBits(layout: Layout, { values }: SampledPiece): number {
  const writer = new CountingWriter('msb', ALLOWED_BYTES + 2 * ALLOWED_BYTES_PER_VALUE * values.length);
  layout.codec.encode(storedNumbers(layout, values), writer, layout.options);
  const bits = writer.length + writer.skipped;
  if (bits / 8 <= MAX_ENCODED_BYTES) return bits;
  throw new InputError(
    `It would take ${formatSize(bits / 8)}, and the limit is ${formatSize(MAX_ENCODED_BYTES)}.`,
  );
}

/** Puts the list, and the index within it, into a refusal. */
function withPlaceInRefusal<Result>(piece: SampledPiece, sample: Sample, encode: () => Result): Result {
  try {
    return encode();
  } catch (error) {
    if (!(error instanceof EncodeError)) throw error;
    const { message } = refusalInList(error, piece.first, piece.base);
    throw new InputError(
      sample.lengths.length > 1 ? `${describeList(sample.file, piece.list)}: ${message}` : message,
    );
  }
}
