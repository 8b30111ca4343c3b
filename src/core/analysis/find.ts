import type { Span } from '../bits/span';
import { Sink } from '../decode/sink';
import type { Resume, Stream } from '../decode/stream';
import { type Int, normalize, subtract } from '../integers';
import type { Work } from '../work';
import { valuesUnder } from './explain-slice';
import { fieldListener } from './field-listener';
import type { FieldQuery, FindQuery, NumberQuery } from './find-query';
import { type Stretch, runsOf } from './runs';

export { type FindQuery, parseFindQuery } from './find-query';

const DEFAULT_COUNT_CAP = 10_000;
const FIRST_STRIDE_BACK = 4096;

/** A place to go to. Fields that match within one value are one match. */
export interface Match {
  readonly index: number;
  /** For a query by field: the bits of the field. */
  readonly spans?: readonly Span[];
}

export interface MatchCount {
  readonly count: number;
  /** Whether there are more matches than were counted. */
  readonly isCapped: boolean;
}

/** The matches of one run, in order. */
interface FoundBatch {
  readonly matches: Match[];
  readonly progress: number;
}

/** The first match at or after the index `from`. */
export function* findNext(
  stream: Stream,
  query: FindQuery,
  from: number,
  resume?: Resume,
): Work<Match | undefined> {
  for (const { matches, progress } of matchesIn(stream, query, { from, resume })) {
    if (matches.length > 0) return matches[0];
    yield progress;
  }
  return undefined;
}

/** The last match at or before the index `from`, which may be Infinity. */
export function* findPrevious(
  stream: Stream,
  query: FindQuery,
  from: number,
  resume?: Resume,
): Work<Match | undefined> {
  const end = Math.min(from + 1, stream.count ?? Infinity);
  // Decoding only goes forward, so look at ever longer stretches, each before the one just seen.
  for (let to = end, stride = FIRST_STRIDE_BACK; to > 0; stride *= 4) {
    const start = to === Infinity ? 0 : Math.max(0, to - stride);
    let latest: Match | undefined;
    for (const { matches, progress } of matchesIn(stream, query, { from: start, to, resume })) {
      latest = matches.at(-1) ?? latest;
      yield end === Infinity ? progress : 1 - to / end;
    }
    if (latest) return latest;
    to = start;
  }
  return undefined;
}

export function* countMatches(stream: Stream, query: FindQuery, cap = DEFAULT_COUNT_CAP): Work<MatchCount> {
  let count = 0;
  for (const { matches, progress } of matchesIn(stream, query, {})) {
    count += matches.length;
    if (count > cap) return { count: cap, isCapped: true };
    yield progress;
  }
  return { count, isCapped: false };
}

function matchesIn(stream: Stream, query: FindQuery, stretch: Stretch): Generator<FoundBatch> {
  return query.kind === 'field' ? fieldsIn(stream, query, stretch) : numbersIn(stream, query, stretch);
}

function* numbersIn(stream: Stream, query: NumberQuery, stretch: Stretch): Generator<FoundBatch> {
  const { from = 0, to = Infinity } = stretch;
  const min = query.min === undefined ? -Infinity : normalize(BigInt(query.min));
  const max = query.max === undefined ? Infinity : normalize(BigInt(query.max));
  // The first gap is the first value. Any other needs the value before it.
  let previous: Int = 0;
  let previousIndex = -1;
  for (const { first, values, progress } of runsOf(stream, { ...stretch, from: from - 1 })) {
    const matches: Match[] = [];
    for (let offset = 0; offset < values.length; offset++) {
      const index = first + offset;
      const value = values.get(offset);
      const isKnown = query.kind === 'value' || previousIndex === index - 1;
      const number = query.kind === 'value' ? value : subtract(value, previous);
      if (isKnown && number >= min && number <= max && index >= from && index < to) matches.push({ index });
      previous = value;
      previousIndex = index;
    }
    yield { matches, progress };
  }
}

function* fieldsIn(stream: Stream, { role, tag }: FieldQuery, stretch: Stretch): Generator<FoundBatch> {
  const { from = 0, to = Infinity } = stretch;
  const found = new Map<number, Match>();
  const trace = fieldListener((spans, note) => {
    if (note.role !== role || note.echo || (tag !== undefined && note.tag !== tag)) return;
    // A field of no value in particular goes with the latest value if it closes something, else the next.
    const isClosing = ['padding', 'checksum', 'unread'].includes(role) || out.index === stream.count;
    const index = valuesUnder(note)?.first ?? Math.max(0, out.index - (isClosing ? 1 : 0));
    if (index >= from && index < to && !found.has(index)) found.set(index, { index, spans });
  });
  const out: Sink = new Sink(trace);

  let latest = -1;
  for (const { progress } of runsOf(stream, { ...stretch, to: to + 1 }, out)) {
    const matches = [...found.values()].filter(({ index }) => index !== latest);
    matches.sort((left, right) => left.index - right.index);
    latest = matches.at(-1)?.index ?? latest;
    found.clear();
    yield { matches, progress };
  }
}
