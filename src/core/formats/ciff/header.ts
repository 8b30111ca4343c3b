import { BitReader } from '../../bits/reader';
import { type ByteSource, readBytes } from '../../bits/source';
import type { Stream } from '../../decode/stream';
import { DamagedInputError, InputError } from '../../errors';
import { formatInt, plural } from '../../wording';
import { headerStream } from '../header-stream';
import { type Message, WireExplainer, type WireField, endOf, fieldsOf, messageAt } from './protobuf';
import { HEADER, LIST, textOf } from './schema';

const VERSION = 1;
/** A header is eight fields. With more than this, the bytes only happen to parse. */
const MAX_FIELDS = 64;
/** Enough for the description that exporters write, and so for recognising a file from its start. */
export const MAX_HEADER_BYTES = 1 << 16;

export interface Header extends Message {
  readonly fields: readonly WireField[];
}

export function fieldOf(header: Header, tag: number): WireField | undefined {
  return header.fields.findLast((field) => field.tag === tag);
}

export function numberOf(header: Header, tag: number): number {
  return fieldOf(header, tag)?.number ?? 0;
}

/** CIFF has no signature, so the header must parse to exactly its length, and a list must follow it. */
export function readHeader(source: ByteSource): Header | undefined {
  const reader = new BitReader(source);
  const message = messageAt(reader, 0);
  if (!message || message.to > MAX_HEADER_BYTES) return undefined;
  const fields: WireField[] = [];
  for (const field of fieldsOf(reader, message)) {
    if (fields.push(field) > MAX_FIELDS) return undefined;
  }
  const known = new Set(fields.map(({ tag }) => tag).filter((tag) => Object.values(HEADER).includes(tag)));
  if (known.size === 0) return undefined;

  const header = { ...message, fields };
  const version = fieldOf(header, HEADER.version)?.number;
  // A damaged or cut file is only told from a raw stream by a header with most of its fields.
  const isUnmistakable = known.size >= 4 && version !== undefined;
  if (message.to > source.length && isUnmistakable) {
    throw new DamagedInputError('This CIFF file ends inside its header, so it holds no lists.');
  }
  if (endOf(fields[fields.length - 1]) !== message.to) return undefined;
  if (version !== undefined && version !== VERSION) {
    if (!isUnmistakable) return undefined;
    throw new InputError(`This is a CIFF file of version ${formatInt(version)}. Only version 1 is read.`);
  }
  const next = messageAt(reader, message.to);
  if (isUnmistakable || !next) return isUnmistakable ? header : undefined;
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

function describe(source: ByteSource, field: WireField): [name: string, meaning: string] | undefined {
  const { tag, number } = field;
  switch (tag) {
    case HEADER.version:
      return ['version', `CIFF version ${number}`];
    case HEADER.lists:
      return ['lists', `this file holds ${plural(number, 'posting list')}`];
    case HEADER.records:
      return ['records', `the lists are followed by ${plural(number, 'document record')}`];
    case HEADER.allLists:
      return ['terms', `the whole collection has ${plural(number, 'posting list')}`];
    case HEADER.documents:
      return ['docs', `the whole collection has ${plural(number, 'document')}`];
    case HEADER.tokens:
      return ['tokens', `the lengths of all documents add up to ${formatInt(number)}`];
    case HEADER.meanLength: {
      const bytes = readBytes(source, field.body.start / 8, 8);
      const mean = new DataView(bytes.buffer, bytes.byteOffset, 8).getFloat64(0, true);
      return ['mean', `the mean length of a document is ${mean}`];
    }
    case HEADER.description:
      return ['about', `"${textOf(source, field)}"`];
    default:
      return undefined;
  }
}

export function explainHeader(source: ByteSource, header: Header): Stream {
  return headerStream(source, header.to, ({ reader, out: { trace } }) => {
    reader.position = header.to * 8;
    if (!trace) return;
    const explainer = new WireExplainer(reader, trace);
    trace.unit('Header length', { shape: 'block' });
    explainer.length(header.lengthSpan, header.to - header.from);
    for (const field of header.fields) {
      trace.unit('File header', { shape: 'block' });
      const description = describe(source, field);
      if (description) explainer.header(field, ...description);
      else explainer.unknown(field);
    }
  });
}
