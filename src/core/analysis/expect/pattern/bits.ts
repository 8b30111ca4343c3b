import { bitOffsetOf } from '../../../bits/span';
import { formatHex, formatInt, plural } from '../../../wording';
import type { Work } from '../../../work';
import { faultsOf, weightOf } from '../faults';
import { type StreamField, quantityAsRead, quantityInPlace } from '../fields';
import type { Encodings } from '../mismatch';
import { type Quantity, sequenceOf } from '../quantity';
import { describeNumber } from '../rules';
import { describeFaults } from './describe';
import { groupBy } from '../../group-by';

const MAX_NAMED_KINDS = 2;
const MAX_ALIGNED_BYTES = 2 ** 16;
const BYTE_LABELS = new Map(Array.from({ length: 256 }, (_, byte) => [byte, formatHex(byte)]));

export interface BitPattern {
  readonly sentences: string[];
  /** The number of fields or places that differ, if they are so few that this is the better account. */
  readonly differing?: number;
}

type Read = NonNullable<Encodings['read']>;

function* describeQuantity(quantity: Quantity | undefined): Work<string[]> {
  return quantity ? (yield* describeFaults(yield* faultsOf(quantity))).sentences : [];
}

/** Where the two encodings are equally long, and differ in only a few kinds of field. */
function* inPlace(read: Read): Work<BitPattern | undefined> {
  const kinds = [...groupBy(read.differing, ({ kind }) => kind)];
  if (
    kinds.length === 0 ||
    kinds.length > MAX_NAMED_KINDS ||
    read.differing.length > read.correct.fields.length / 2
  )
    return undefined;
  const names = kinds.map(([kind, fields]) => plural(fields.length, `"${kind}" field`)).join(' and ');
  const structural = kinds.find(([, [field]]) => field.note.role !== 'payload');
  const detail = structural ? yield* describeQuantity(quantityInPlace(read, structural[0])) : [];
  const sentences = [`The bits are those of a correct encoder, except in ${names}.`, ...detail.slice(1)];
  return structural && { sentences, differing: kinds.length === 1 ? read.differing.length : undefined };
}

/** Where bytes were added or lost, and the rest is right. */
function* realigned({ correct, found, read }: Encodings): Work<BitPattern | undefined> {
  if (correct.length > MAX_ALIGNED_BYTES || found.length > 2 * MAX_ALIGNED_BYTES) return undefined;
  const faults = yield* faultsOf({
    noun: 'byte',
    expected: sequenceOf(correct),
    found: sequenceOf(found),
    labels: BYTE_LABELS,
  });
  if (faults.count === 0 || weightOf(faults) > correct.length / 3) return undefined;

  const fieldAt: (StreamField | undefined)[] = [];
  for (const field of read?.correct.fields ?? []) {
    for (const span of field.spans) {
      for (let offset = 0; offset < span.length; offset += 8)
        fieldAt[bitOffsetOf(span, offset) >> 3] ??= field;
    }
  }
  const kinds = [...new Set(read?.correct.fields.map(({ kind }) => kind))];
  const attributes = kinds.map((kind) => ({
    rarity: 2,
    of: (byte: number) => (fieldAt[byte]?.kind === kind ? 1 : undefined),
    describe: () => `lies in a "${kind}" field`,
  }));
  const { sentences } = yield* describeFaults(faults, { attributes });
  return {
    sentences: ['Set beside the bytes of a correct encoder:', ...sentences],
    differing: faults.hunks.length,
  };
}

/** The first field that differs, and those of its kind as far as they can be read. */
function* fromFirstField(read: Read): Work<string[]> {
  const field = read.differing.at(0);
  if (!field || field.note.role === 'payload') return [];
  const quantity = quantityAsRead(read, field.kind);
  const own = read.found.fields.find(
    ({ kind, spans }) => kind === field.kind && spans[0].start === field.spans[0].start,
  );
  const numbers = [own?.spelled, field.spelled].flatMap((number) =>
    number === undefined ? [] : describeNumber(quantity, number),
  );
  const how = numbers.length === 2 && numbers[0] !== numbers[1] ? `: ${numbers.join(' in place of ')}` : '';
  const first = `The bits first differ from a correct encoder’s in the field "${field.note.name}" of ${field.unit.name}${how}, which may be a free choice.`;
  const faults = yield* faultsOf(quantity);
  const { sentences, isTelling } = yield* describeFaults(faults);
  return isTelling && faults.count > 1 && faults.excess === 0 ? [first, ...sentences.slice(0, -1)] : [first];
}

/** How the bits differ from a correct encoder's. `isGarbled` says that the numbers read from them tell little. */
export function* describeBits(encodings: Encodings, isGarbled: boolean): Work<BitPattern> {
  const { correct, found, read } = encodings;
  const growth = found.length - correct.length;
  const few =
    (read && growth === 0 ? yield* inPlace(read) : undefined) ??
    (isGarbled ? yield* realigned(encodings) : undefined);
  if (few) return few;
  const size = `The data has ${plural(found.length, 'byte')}, where a correct encoder writes ${formatInt(correct.length)}.`;
  return {
    sentences: [...(read ? yield* fromFirstField(read) : []), ...(growth !== 0 && isGarbled ? [size] : [])],
  };
}
