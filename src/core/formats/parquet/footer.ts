//     [ PAR1 ] [ column chunks ] [ indexes and filters ] [ footer ] [ its length: u32 ] [ PAR1 ]
import { BitReader } from '../../bits/reader';
import { type ByteSource, readBytes } from '../../bits/source';
import { type Span, byteSpan } from '../../bits/span';
import { Damage, mismatch } from '../../decode/diagnostic';
import type { Explainer } from '../../decode/explainer';
import type { Reader } from '../../decode/reader';
import type { Stream } from '../../decode/stream';
import { InputError } from '../../errors';
import { formatSize, plural } from '../../wording';
import { headerBits, headerNumber, headerStream } from '../header-stream';
import { explainThrift } from './explain-thrift';
import { FOOTER } from './shapes';
import { type Struct, ThriftReader } from './thrift';

export const MAGIC = 'PAR1';
export const ENCRYPTED_MAGIC = 'PARE';
export const MAGIC_BYTES = 4;
/** The footer's length and the magic. */
export const TAIL_BYTES = 8;
const MAX_FOOTER_BYTES = 64_000_000;
/** The footer is one window, which must stay quick to draw. */
const MAX_EXPLAINED_FIELDS = 4000;

export interface Footer {
  readonly content: Struct;
  readonly start: number;
  /** Its first byte, where a problem with its content is placed. */
  readonly span: Span;
}

export function magicAt(source: ByteSource, offset: number): string {
  return String.fromCharCode(...readBytes(source, offset, MAGIC_BYTES));
}

export function readFooter(source: ByteSource): Footer {
  const end = source.length - TAIL_BYTES;
  if (end < MAGIC_BYTES || magicAt(source, end + 4) !== MAGIC) {
    const message =
      'The footer, which says where the columns are, is missing. The file is cut short or still being written.';
    const sides = { expected: `${MAGIC} at the end`, found: 'other bytes' };
    throw new Damage(mismatch('truncated', message, sides, byteSpan(source.length, 0)));
  }
  const length = new BitReader(source, end * 8).word(4, 'little');
  if (length > end - MAGIC_BYTES) {
    const sides = { expected: `at most ${plural(end - MAGIC_BYTES, 'byte')}`, found: length };
    throw new Damage(
      mismatch('offset', 'The footer is said to be longer than the file.', sides, byteSpan(end, 4)),
    );
  }
  if (length > MAX_FOOTER_BYTES)
    throw new InputError(
      `The footer of this Parquet file takes ${formatSize(length)}, and the limit is ${formatSize(MAX_FOOTER_BYTES)}.`,
    );
  const start = end - length;
  return {
    content: new ThriftReader(source, start, end, 'footer').struct(FOOTER),
    start,
    span: byteSpan(start, 1),
  };
}

/** Returns the byte after the last field that was explained. */
function explainFields(explain: Explainer, source: ByteSource, start: number): number {
  let [fields, reached] = [0, start];
  const heading = (name: string, caption = name): void => {
    if (fields < MAX_EXPLAINED_FIELDS) explain.unit(name, { shape: 'block', caption });
  };
  heading('Footer', 'in Thrift’s compact protocol');
  new ThriftReader(source, start, source.length - TAIL_BYTES, 'footer').struct(FOOTER, {
    heading,
    field(field) {
      if (fields++ >= MAX_EXPLAINED_FIELDS) return;
      explainThrift(explain, field);
      reached = field.to;
    },
  });
  return reached;
}

/** The frame of the file and its footer, as fields. */
export function footerStream(source: ByteSource, { start }: Footer): Stream {
  const end = source.length - TAIL_BYTES;
  const read = (r: Reader): void => {
    const magic = (): void => headerBits(r, MAGIC_BYTES * 8, 'magic', `${MAGIC} marks a Parquet file`);
    magic();
    r.position = 8 * (r.explain ? explainFields(r.explain, source, start) : end);
    const rest = end * 8 - r.position;
    if (rest > 0)
      headerBits(r, rest, 'rest of the footer', `${plural(rest / 8, 'more byte')}, not explained here`);
    headerNumber(r, 32, 'footer length', (bytes) => `the footer takes ${plural(bytes, 'byte')}`, 'pointer');
    magic();
  };
  return {
    ...headerStream(source, source.length, read),
    bitLength: 8 * (source.length - start + MAGIC_BYTES),
  };
}
