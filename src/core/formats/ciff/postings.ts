import type { Span } from '../../bits/span';
import type { Decoder } from '../../decode/decoder';
import type { Reader } from '../../decode/reader';
import { formatInt, plural } from '../../wording';
import { bulkPostings } from './postings-bulk';
import {
  type FieldMeaning,
  type WireField,
  endOf,
  headerField,
  parseField,
  peekField,
  readField,
  readLength,
  unknownField,
} from './protobuf';
import { LIST, POSTING, checkStatedNumber, textOf } from './schema';

/** Ids and frequencies are `int32` in the schema. */
const MAX_INT32 = 2 ** 31 - 1;
const NAMES = { [POSTING.gap]: 'gap', [POSTING.frequency]: 'tf' };

export interface PostingsOptions {
  /** The tag of the field to emit from each posting. */
  readonly emitted: number;
  readonly universe: number;
}

export interface PostingsState {
  readonly lengthSpan: Span;
  readonly end: number;
  storedCount: WireField | undefined;
  storedSum: WireField | undefined;
  id: number;
  frequencySum: number;
}

/**
 * One posting list. Gaps and frequencies alternate, so both parts read the same bytes and emit one of the two.
 *
 *     length  0a 02 "to"  10 02   18 04   22 02 10 03   22 04 08 07 10 01
 *             term        count   sum     tf 3          gap 7, tf 1
 *                                         └ the gap is 0, so it is left out
 */
export const POSTINGS: Decoder<PostingsState, PostingsOptions> = {
  endsItself: true,
  start(r) {
    r.explain?.unit('List length');
    const bytes = readLength(r);
    const end = r.position + bytes * 8;
    return {
      lengthSpan: r.span(r.start),
      end,
      storedCount: undefined,
      storedSum: undefined,
      id: 0,
      frequencySum: 0,
    };
  },
  unit(r, state, options) {
    if (r.position >= state.end) {
      checkTotals(r, state, options);
      r.finish();
      return;
    }
    const field = peekField(r.raw);
    if (field.tag === LIST.posting) readPosting(r, field, state, options);
    else readListField(r, field, state);
  },
  bulk: bulkPostings,
};

function readListField(r: Reader, field: WireField, state: PostingsState): void {
  const { tag, number } = field;
  r.explain?.unit('List header');
  readField(r, field, () => {
    if (tag === LIST.term) return headerField(field, 'term', `"${textOf(r.raw.source, field)}"`);
    if (tag === LIST.count) return headerField(field, 'count', `the list holds ${plural(number, 'posting')}`);
    if (tag !== LIST.frequencySum) return unknownField(field);
    return headerField(field, 'tf sum', `the frequencies add up to ${formatInt(number)}`);
  });
  if (tag === LIST.frequencySum) state.storedSum = field;
  if (tag !== LIST.count) return;
  state.storedCount = field;
  r.count = number;
}

function readPosting(r: Reader, posting: WireField, state: PostingsState, options: PostingsOptions): void {
  // All its fields are parsed first: a repeated one takes its last value, and damage leaves the posting unread.
  const fields: WireField[] = [];
  const ahead = r.raw.fork(posting.body.start, endOf(posting) * 8);
  while (ahead.remaining > 0) fields.push(parseField(ahead));
  const gap = lastInt32(r, fields, POSTING.gap);
  const frequency = lastInt32(r, fields, POSTING.frequency);
  const own = options.emitted === POSTING.gap ? gap : frequency;

  r.explain?.unit(`Posting ${formatInt(r.listIndex)}`);
  readField(r, posting, () => ({ name: 'posting', governs: 1 }));
  r.position = posting.body.start;
  if (!own) {
    const note = {
      role: 'free',
      label: '0',
      meaning: '0, because a field that is zero is left out',
    } as const;
    r.explain?.field(r.span(r.position, 0), NAMES[options.emitted], note);
  }
  for (const field of fields) readField(r, field, field === own ? describeEmitted : describeOther);

  state.id += gap?.number ?? 0;
  state.frequencySum += frequency?.number ?? 0;
  if (options.emitted === POSTING.gap) {
    const span = gap?.numberSpan ?? posting.tagSpan;
    if (r.index > 0 && !gap?.number) {
      r.report('unsorted', 'A posting repeats the id before it.', {
        expected: 'a gap of at least 1',
        found: 0,
        span,
      });
    } else if (state.id >= options.universe) {
      const expected = `less than ${formatInt(options.universe)}`;
      r.report('overflow', 'An id names no document.', { expected, found: state.id, span });
    }
  }
  r.emit(own?.number ?? 0);
}

function describeEmitted({ tag, number }: WireField): FieldMeaning {
  return { name: NAMES[tag], governs: 1, content: { role: 'payload', meaning: formatInt(number), owner: 0 } };
}

function describeOther(field: WireField): FieldMeaning {
  if (!(field.tag in NAMES)) return unknownField(field);
  return {
    name: NAMES[field.tag],
    content: { role: 'header', meaning: formatInt(field.number), governs: 1 },
  };
}

function lastInt32(r: Reader, fields: WireField[], wantedTag: number): WireField | undefined {
  const field = fields.findLast(({ tag }) => tag === wantedTag);
  if (!field || field.number <= MAX_INT32) return field;
  throw r.damage('overflow', 'A gap or frequency is negative, or too large for its 32-bit field.', {
    expected: `0 to ${formatInt(MAX_INT32)}`,
    found: `a varint of ${plural(field.numberSpan.length / 8, 'byte')}`,
    span: field.numberSpan,
  });
}

function checkTotals(
  r: Reader,
  { storedCount, storedSum, frequencySum, lengthSpan: place }: PostingsState,
  { emitted }: PostingsOptions,
): void {
  const ofCount = checkStatedNumber(storedCount, r.index, {
    message: 'The postings disagree with the stored number of postings.',
    // Both parts pass here, and one warning is enough.
    ifLeftOut: emitted === POSTING.gap ? 'The list leaves out its number of postings.' : undefined,
    place,
  });
  const ofSum = checkStatedNumber(storedSum, frequencySum, {
    message: 'The postings disagree with the stored sum of frequencies.',
    ifLeftOut: undefined,
    place,
  });
  if (ofCount) r.reportProblem(ofCount);
  if (ofSum) r.reportProblem(ofSum);
}
