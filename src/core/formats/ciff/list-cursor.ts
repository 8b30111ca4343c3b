import type { BitReader } from '../../bits/reader';
import type { Span } from '../../bits/span';
import { mismatch } from '../../codecs/shared/mismatch';
import { readVarint } from '../../bits/varint';
import { Cursor } from '../../decode/cursor';
import { Damage } from '../../decode/diagnostic';
import type { Sink } from '../../decode/sink';
import { formatInt, plural } from '../../wording';
import type { PartId } from '../parts';
import { WireExplainer, type WireField, readField } from './protobuf';
import { LIST, POSTING, checkStatedNumber, textOf } from './schema';

/** Ids and frequencies are `int32` in the schema. */
const MAX_INT32 = 2 ** 31 - 1;
/** A tag and a length, then two tags with varints of at most two bytes. */
const MAX_SHORT_POSTING_BYTES = 8;

const PART_FIELDS: Record<PartId, { tag: number; name: string }> = {
  values: { tag: POSTING.gap, name: 'gap' },
  frequencies: { tag: POSTING.frequency, name: 'tf' },
};

/**
 * One posting list. Gaps and frequencies alternate, so both parts read the same bytes and emit one of the two.
 *
 *     length  0a 02 "to"  10 02   18 04   22 02 10 03   22 04 08 07 10 01
 *             term        count   sum     tf 3          gap 7, tf 1
 *                                         └ the gap is 0, so it is left out
 */
export class ListCursor extends Cursor {
  /** The length that precedes the message, once it is read. */
  private lengthSpan: Span | undefined = undefined;
  private messageEnd = 0;
  private storedCount: WireField | undefined = undefined;
  private storedSum: WireField | undefined = undefined;
  private id = 0;
  private frequencySum = 0;

  constructor(
    reader: BitReader,
    private readonly part: PartId,
    private readonly universe: number,
  ) {
    super({ reader });
  }

  step(out: Sink): void {
    const { reader } = this;
    const explainer = out.trace && new WireExplainer(reader, out.trace);
    if (!this.lengthSpan) {
      const bytes = readVarint(reader);
      this.lengthSpan = reader.last;
      this.messageEnd = reader.position + bytes * 8;
      out.trace?.unit('List length');
      explainer?.length(reader.last, bytes);
    } else if (reader.position >= this.messageEnd) {
      this.checkTotal(
        this.storedCount,
        this.index,
        'number of postings',
        out,
        'The list leaves out its number of postings.',
      );
      this.checkTotal(this.storedSum, this.frequencySum, 'sum of frequencies', out);
      this.done = true;
    } else {
      const field = readField(reader);
      if (field.tag === LIST.posting) this.readPosting(field, out, explainer);
      else this.readListField(field, explainer);
    }
  }

  /** Takes the usual posting: a gap and a frequency, each from 1 to 16,383. */
  override bulk(out: Sink, limit: number): void {
    if (!this.lengthSpan) return;
    const { bytes, start } = this.reader.window();
    const data = out.values.reserve(Math.min(limit, bytes.length));
    let taken = 0;
    let at = 0;
    while (taken < limit && at + MAX_SHORT_POSTING_BYTES <= bytes.length) {
      const frequencyAt = at + 4 + (bytes[at + 3] >>> 7);
      const end = frequencyAt + 2 + (bytes[frequencyAt + 1] >>> 7);
      const gap = shortVarintAt(bytes, at + 3);
      const frequency = shortVarintAt(bytes, frequencyAt + 1);
      const isUsual =
        bytes[at] === LIST.posting &&
        bytes[at + 1] === end - at - 2 &&
        bytes[at + 2] === POSTING.gap &&
        bytes[frequencyAt] === POSTING.frequency;
      if (!isUsual || gap === 0 || frequency === 0 || this.id + gap >= this.universe) break;
      this.id += gap;
      this.frequencySum += frequency;
      data[out.values.length + taken++] = this.part === 'values' ? gap : frequency;
      at = end;
    }
    this.reader.position = start + at * 8;
    this.emitted(out, taken);
  }

  private readListField(field: WireField, explainer: WireExplainer | undefined): void {
    explainer?.trace.unit('List header');
    if (field.tag === LIST.term) {
      explainer?.header(field, 'term', `"${textOf(this.reader.source, field)}"`);
    } else if (field.tag === LIST.count) {
      this.storedCount = field;
      this.count = field.number;
      explainer?.header(field, 'count', `the list holds ${plural(field.number, 'posting')}`);
    } else if (field.tag === LIST.frequencySum) {
      this.storedSum = field;
      explainer?.header(field, 'tf sum', `the frequencies add up to ${formatInt(field.number)}`);
    } else {
      explainer?.unknown(field);
    }
  }

  private readPosting(posting: WireField, out: Sink, explainer: WireExplainer | undefined): void {
    const inner = this.reader.fork(posting.body.start, this.reader.position);
    const fields: WireField[] = [];
    // Damage inside the posting leaves all of it unread.
    this.reader.position = posting.tagSpan.start;
    while (inner.remaining > 0) fields.push(readField(inner));
    // A repeated field takes its last value.
    const gap = fields.findLast(({ tag }) => tag === POSTING.gap);
    const frequency = fields.findLast(({ tag }) => tag === POSTING.frequency);
    requireInt32(gap);
    requireInt32(frequency);
    this.reader.position = inner.end;

    const own = this.part === 'values' ? gap : frequency;
    if (explainer) this.explainPosting(explainer, posting, fields, own, out.index);
    this.id += gap?.number ?? 0;
    this.frequencySum += frequency?.number ?? 0;
    if (this.part === 'values') this.checkId(gap, gap?.numberSpan ?? posting.tagSpan, out);
    this.emit(out, own?.number ?? 0);
  }

  private explainPosting(
    explainer: WireExplainer,
    posting: WireField,
    fields: WireField[],
    own: WireField | undefined,
    index: number,
  ): void {
    const governs = { first: index, count: 1 };
    explainer.trace.unit(`Posting ${formatInt(index)}`);
    explainer.frame(posting, 'posting', governs);
    if (!own) {
      const { name } = PART_FIELDS[this.part];
      const meaning = '0, because a field that is zero is left out';
      const nothing = { ...posting.body, length: 0 };
      explainer.trace.field(nothing, { role: 'free', name, label: '0', meaning, value: index });
    }
    for (const field of fields) {
      const name = Object.values(PART_FIELDS).find(({ tag }) => tag === field.tag)?.name;
      const meaning = formatInt(field.number);
      if (name === undefined) {
        explainer.unknown(field);
      } else if (field === own) {
        explainer.frame(field, name, governs);
        explainer.varint(field.numberSpan, { role: 'payload', name, meaning, value: index });
      } else {
        explainer.frame(field, name);
        explainer.varint(field.numberSpan, { role: 'header', name, meaning, governs });
      }
    }
  }

  private checkId(gap: WireField | undefined, span: Span, out: Sink): void {
    if (this.index > 0 && !gap?.number) {
      const message = 'A posting repeats the id before it.';
      out.report(mismatch('unsorted', message, { expected: 'a gap of at least 1', found: 0 }, span));
    } else if (this.id >= this.universe) {
      const expected = `less than ${formatInt(this.universe)}`;
      out.report(mismatch('overflow', 'An id names no document.', { expected, found: this.id }, span));
    }
  }

  private checkTotal(
    stored: WireField | undefined,
    actual: number,
    what: string,
    out: Sink,
    ifLeftOut?: string,
  ): void {
    const message = `The postings disagree with the stored ${what}.`;
    const problem = checkStatedNumber(stored, actual, {
      message,
      ifLeftOut,
      place: this.lengthSpan ?? this.reader.last,
    });
    if (problem) out.report(problem);
  }
}

/** A varint of one or two bytes; 0 for a longer one. */
function shortVarintAt(bytes: Uint8Array, at: number): number {
  if (bytes[at] < 0x80) return bytes[at];
  return bytes[at + 1] < 0x80 ? (bytes[at] & 0x7f) | (bytes[at + 1] << 7) : 0;
}

function requireInt32(field: WireField | undefined): void {
  if (!field || field.number <= MAX_INT32) return;
  throw new Damage({
    kind: 'overflow',
    message: 'A gap or frequency is negative, or too large for its 32-bit field.',
    expected: `0 to ${formatInt(MAX_INT32)}`,
    found: `a varint of ${plural(field.numberSpan.length / 8, 'byte')}`,
    span: field.numberSpan,
  });
}
