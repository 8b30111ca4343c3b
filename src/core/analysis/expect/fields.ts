import { BitReader } from '../../bits/reader';
import type { ByteSource } from '../../bits/source';
import { type Span, byteRangeOf } from '../../bits/span';
import { Sink } from '../../decode/sink';
import type { Stream } from '../../decode/stream';
import type { FieldNote } from '../../decode/trace';
import { type Int, add, shiftLeft } from '../../integers';
import type { Work } from '../../work';
import { fieldListener } from '../field-listener';
import { portionsOf } from '../portions';
import { type Quantity, sequenceOf } from './quantity';

/** Damage can make a layout claim any number of fields. */
const MAX_FIELDS = 2 ** 19;
const FIELDS_PER_YIELD = 2 ** 12;

/** A field of a whole stream, with what is needed to compare it with another stream's. */
export interface StreamField {
  /** Its name without a number: "slot" for "slot 2 of 4". */
  readonly kind: string;
  readonly note: FieldNote;
  readonly spans: readonly Span[];
  readonly length: number;
  /** The number that the decoder read from it, if any. */
  readonly spelled: Int | undefined;
  readonly unit: { readonly name: string; readonly kind: string };
}

function kindOf(name: string): string {
  return name.replace(/ [\d,–]+( .*)?$/, '');
}

/** Every field that has bits, in reading order, as far as the value at index `to`. */
export function* fieldsOf(stream: Stream, to = Infinity): Work<StreamField[]> {
  const fields: StreamField[] = [];
  let unit = { name: '', kind: '' };
  const listener = fieldListener(
    (spans, note, spelled) => {
      const length = spans.reduce((sum, span) => sum + span.length, 0);
      if (length > 0 && !note.echo)
        fields.push({
          kind: note.role === 'continuation' ? note.role : kindOf(note.name),
          note,
          spans,
          length,
          spelled,
          unit,
        });
    },
    (name) => (unit = { name, kind: kindOf(name).toLowerCase() }),
  );
  for (const { progress } of portionsOf(stream, { to }, new Sink(listener))) {
    if (fields.length > MAX_FIELDS) break;
    yield progress;
  }
  return fields;
}

/** The bits of some spans as a binary number, lowest span first; undefined beyond 64 bits or the source. */
export function binaryAt(source: ByteSource, spans: readonly Span[]): Int | undefined {
  let number: Int = 0;
  let place = 0;
  for (const span of spans) {
    if (place + span.length > 64 || byteRangeOf(span).to > source.length) return undefined;
    number = add(number, shiftLeft(new BitReader(source).at(span).readInt(span.length), place));
    place += span.length;
  }
  return number;
}

function hasEqualBits(left: ByteSource, right: ByteSource, span: Span): boolean {
  if (byteRangeOf(span).to > right.length) return false;
  const [one, other] = [left, right].map((source) => new BitReader(source).at(span));
  for (let done = 0; done < span.length; done += 24) {
    const width = Math.min(24, span.length - done);
    if (one.read(width) !== other.read(width)) return false;
  }
  return true;
}

/** Two encodings of one list, each read by the layout. Both sources start with their first byte. */
export interface ReadEncodings {
  readonly correct: { readonly source: ByteSource; readonly fields: readonly StreamField[] };
  readonly found: { readonly source: ByteSource; readonly fields: readonly StreamField[] };
}

/** The fields of the correct encoding that have other bits at the same place of the found one. */
export function* differingFields({ correct, found }: ReadEncodings): Work<StreamField[]> {
  const differing: StreamField[] = [];
  for (const [at, field] of correct.fields.entries()) {
    if (!field.spans.every((span) => hasEqualBits(correct.source, found.source, span))) differing.push(field);
    if (at % FIELDS_PER_YIELD === FIELDS_PER_YIELD - 1) yield at / correct.fields.length;
  }
  return differing;
}

function labelsOf(fields: readonly StreamField[]): Map<Int, string> {
  const labelled = fields.filter(({ note }) => note.role === 'selector' && note.label && note.label !== '?');
  return new Map(labelled.map(({ spelled, note }) => [spelled ?? -1, note.label ?? '']));
}

function quantityOf(kind: string, expected: Int[], found: Int[], fields: readonly StreamField[]): Quantity {
  const labels = labelsOf(fields.filter((field) => field.kind === kind));
  return { noun: `"${kind}" field`, expected: sequenceOf(expected), found: sequenceOf(found), labels };
}

/**
 * The fields of one kind, read from both encodings where the correct one has them, so that a wrong selector
 * does not shift what follows. Undefined where they are no binary numbers.
 */
export function quantityInPlace({ correct, found }: ReadEncodings, kind: string): Quantity | undefined {
  const numbers: [Int[], Int[]] = [[], []];
  for (const field of correct.fields) {
    if (field.kind !== kind) continue;
    const [right, read] = [correct, found].map(({ source }) => binaryAt(source, field.spans));
    if (right === undefined || read === undefined || right !== (field.spelled ?? right)) return undefined;
    numbers[0].push(right);
    numbers[1].push(read);
  }
  return quantityOf(kind, ...numbers, [...found.fields, ...correct.fields]);
}

/** The fields of one kind as the layout reads each encoding, wherever they then lie. */
export function quantityAsRead({ correct, found }: ReadEncodings, kind: string): Quantity {
  const [right, read] = [correct, found].map(({ fields }) =>
    fields.flatMap(({ kind: own, spelled }) => (own === kind && spelled !== undefined ? [spelled] : [])),
  );
  return quantityOf(kind, right, read, [...found.fields, ...correct.fields]);
}
