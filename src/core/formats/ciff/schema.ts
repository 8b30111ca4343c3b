import type { BitReader } from '../../bits/reader';
import { type ByteSource, readBytes } from '../../bits/source';
import type { Span } from '../../bits/span';
import { type Problem, mismatch } from '../../decode/diagnostic';
import { MAX_NAME_BYTES } from '../term-names';
import { DELIMITED, FIXED64, type Message, VARINT, type WireField, fieldsOf, tagOf } from './protobuf';

/** The tags of CIFF version 1. Fields come in any order, and one that is zero or empty is left out. */
export const HEADER = {
  version: tagOf(1, VARINT),
  lists: tagOf(2, VARINT),
  records: tagOf(3, VARINT),
  allLists: tagOf(4, VARINT),
  documents: tagOf(5, VARINT),
  tokens: tagOf(6, VARINT),
  meanLength: tagOf(7, FIXED64),
  description: tagOf(8, DELIMITED),
};

export const LIST = {
  term: tagOf(1, DELIMITED),
  count: tagOf(2, VARINT),
  frequencySum: tagOf(3, VARINT),
  posting: tagOf(4, DELIMITED),
};

export const POSTING = { gap: tagOf(1, VARINT), frequency: tagOf(2, VARINT) };

export const RECORD = { id: tagOf(1, VARINT), name: tagOf(2, DELIMITED), length: tagOf(3, VARINT) };

/** The tags that only one kind of message has. A list's sum of frequencies shares its tag with a record's length. */
const KIND_OF_TAG = new Map<number, 'list' | 'record'>([
  [LIST.term, 'list'],
  [LIST.count, 'list'],
  [LIST.posting, 'list'],
  [RECORD.id, 'record'],
  [RECORD.name, 'record'],
]);
const TELLING_FIELDS = 8;

/** Whether a message is a posting list or a document record, where its first few fields tell. */
export function kindOf(reader: BitReader, message: Message): 'list' | 'record' | undefined {
  // The first byte tells even where the field that it starts is cut short.
  const byFirst = message.to > message.from && KIND_OF_TAG.get(readBytes(reader.source, message.from, 1)[0]);
  if (byFirst) return byFirst;
  let seen = 0;
  for (const { tag } of fieldsOf(reader, message)) {
    if (KIND_OF_TAG.has(tag) || ++seen === TELLING_FIELDS) return KIND_OF_TAG.get(tag);
  }
  return undefined;
}

interface StatedNumber {
  readonly message: string;
  /** For a number that other readers depend on: what to warn of when its field is missing. */
  readonly ifLeftOut: string | undefined;
  /** Where to show a problem with a missing field. */
  readonly place: Span;
}

/** A field that is left out states nothing, so it cannot be wrong. */
export function checkStatedNumber(
  field: WireField | undefined,
  found: number,
  { message, ifLeftOut, place }: StatedNumber,
): Problem | undefined {
  if ((field?.number ?? 0) === found) return undefined;
  if (field) return mismatch('count', message, { expected: field.number, found }, field.numberSpan);
  if (ifLeftOut === undefined) return undefined;
  const sides = { expected: found, found: 'no such field' };
  return {
    ...mismatch('count', `${ifLeftOut} Other readers take it for 0.`, sides, place),
    severity: 'warning',
  };
}

export function textOf(source: ByteSource, field: WireField): string {
  const bytes = readBytes(source, field.body.start / 8, Math.min(field.number, MAX_NAME_BYTES));
  return new TextDecoder().decode(bytes);
}
