import { BitReader } from '../../bits/reader';
import { type ByteSource, readBytes } from '../../bits/source';
import { unlessDamaged } from '../../decode/diagnostic';
import { Reader } from '../../decode/reader';
import type { Stream } from '../../decode/stream';
import type { UnitStyle } from '../../decode/trace';
import { DamagedInputError, InputError } from '../../errors';
import { formatInt, plural } from '../../wording';
import { headerStream, startHeaderRow } from '../header-stream';
import {
  type FieldMeaning,
  type Message,
  type WireField,
  endOf,
  fieldsOf,
  headerField,
  messageAt,
  readField,
  readLength,
  unknownField,
} from './protobuf';
import { HEADER, LIST, kindOf, textOf } from './schema';

const VERSION = 1;
/** A header is eight fields. With more than this, the bytes only happen to parse. */
const MAX_FIELDS = 64;
/** Enough for the description that exporters write, and so for recognising a file from its start. */
export const MAX_HEADER_BYTES = 1 << 20;

export interface CiffHeader extends Message {
  readonly fields: readonly WireField[];
}

export function fieldOf(header: CiffHeader, tag: number): WireField | undefined {
  return header.fields.findLast((field) => field.tag === tag);
}

export function numberOf(header: CiffHeader, tag: number): number {
  return fieldOf(header, tag)?.number ?? 0;
}

/** Reads the first message, up to any field that is damaged. Undefined where it is too large for a header. */
function readHeader(r: Reader): CiffHeader | undefined {
  r.explain?.unit('Header length', { shape: 'table', entry: lengthEntry(r) });
  const bytes = readLength(r);
  const from = r.position / 8;
  const header = { lengthSpan: r.span(0), from, to: from + bytes, fields: [] as WireField[] };
  if (header.to > MAX_HEADER_BYTES) return undefined;
  for (const field of fieldsOf(r.raw, header)) {
    if (header.fields.push(field) > MAX_FIELDS) return undefined;
    if (r.explain) startHeaderRow(r, entryOf(describe(r.raw.source, field)));
    readField(r, field, () => describe(r.raw.source, field));
  }
  return header;
}

function lengthEntry(r: Reader): UnitStyle['entry'] {
  const value = formatInt(readLength(Reader.over(r.raw.fork())));
  return { name: 'length', value, meaning: 'the bytes of the header that follow' };
}

function entryOf({ name, content = {} }: FieldMeaning): UnitStyle['entry'] {
  const { label = name, meaning = '' } = content;
  return { name, value: label === name ? '' : label, meaning };
}

export function ciffHeaderStream(source: ByteSource, { to }: CiffHeader): Stream {
  return headerStream(source, to, readHeader);
}

/**
 * CIFF has no signature, so the header must parse to exactly its length, and a list must follow it. The
 * fewer fields the two have, the more the file's name must vouch for them.
 */
export function recogniseHeader(source: ByteSource, name: string): CiffHeader | undefined {
  const reader = new BitReader(source);
  const header = unlessDamaged(() => readHeader(Reader.over(reader)));
  if (!header) return undefined;
  const { fields } = header;
  const known = new Set(fields.map(({ tag }) => tag).filter((tag) => Object.values(HEADER).includes(tag)));
  const isNamed = /\.ciff(\.gz)?$/i.test(name);
  if (known.size === 0 && !isNamed) return undefined;

  const version = fieldOf(header, HEADER.version)?.number;
  // A damaged or cut file is only told from a raw stream by a header with most of its fields.
  const isUnmistakable = known.size >= 4 && version !== undefined;
  if (header.to > source.length && isUnmistakable) {
    throw new DamagedInputError('This CIFF file ends inside its header, so it holds no lists.');
  }
  if ((fields.map(endOf).at(-1) ?? header.from) !== header.to) return undefined;
  if (version !== undefined && version !== VERSION) {
    if (!isUnmistakable) return undefined;
    throw new InputError(`This is a CIFF file of version ${formatInt(version)}. Only version 1 is read.`);
  }
  const next = messageAt(reader, header.to);
  if (isUnmistakable || !next) return isUnmistakable ? header : undefined;
  if (isNamed && kindOf(reader, next) === 'list') return header;
  const isUsualStart =
    known.size >= 2 && fields[0].tag === HEADER.version && readBytes(source, next.from, 1)[0] === LIST.term;
  return isUsualStart || isSurelyList(reader, next) ? header : undefined;
}

/** Whether a message starts with whole fields that all belong to a list, and are of more than one kind. */
function isSurelyList(reader: BitReader, message: Message): boolean {
  const fields: WireField[] = [];
  for (const field of fieldsOf(reader, message)) {
    if (fields.push(field) === MAX_FIELDS) break;
  }
  const tags = new Set(fields.map(({ tag }) => tag));
  if (tags.size < 2 || [...tags].some((tag) => !Object.values(LIST).includes(tag))) return false;
  return fields.length === MAX_FIELDS || endOf(fields[fields.length - 1]) === message.to;
}

function describe(source: ByteSource, field: WireField): FieldMeaning {
  const { tag, number } = field;
  switch (tag) {
    case HEADER.version:
      return headerField(field, 'version', `CIFF version ${number}`);
    case HEADER.lists:
      return headerField(field, 'lists', `this file holds ${plural(number, 'posting list')}`);
    case HEADER.records:
      return headerField(field, 'records', `the lists are followed by ${plural(number, 'document record')}`);
    case HEADER.allLists:
      return headerField(field, 'terms', `the whole collection has ${plural(number, 'posting list')}`);
    case HEADER.documents:
      return headerField(field, 'docs', `the whole collection has ${plural(number, 'document')}`);
    case HEADER.tokens:
      return headerField(field, 'tokens', `the lengths of all documents add up to ${formatInt(number)}`);
    case HEADER.meanLength: {
      const bytes = readBytes(source, field.body.start / 8, 8);
      const mean = new DataView(bytes.buffer, bytes.byteOffset, 8).getFloat64(0, true);
      return headerField(field, 'mean', `the mean length of a document is ${mean}`);
    }
    case HEADER.description:
      return headerField(field, 'about', `"${textOf(source, field)}"`);
    default:
      return unknownField(field);
  }
}
