import { type ByteSource, readBytes } from '../../bits/source';
import { MAX_NAME_BYTES } from '../term-names';
import { DELIMITED, FIXED64, VARINT, type WireField, tagOf } from './protobuf';

/** The tags of CIFF version 1. A field that is zero or empty is left out. */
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

export function textOf(source: ByteSource, field: WireField): string {
  const bytes = readBytes(source, field.body.start / 8, Math.min(field.number, MAX_NAME_BYTES));
  return new TextDecoder().decode(bytes);
}
