import type { ByteSource } from '../bits/source';
import type { Spool } from '../bits/spool';
import { type Decoded, type Slice, type Stream, batchesOf } from '../decode/stream';
import { Container } from '../formats/container/read';
import { ContainerWriter } from '../formats/container/write';
import type { IndexFile } from '../formats/format';
import { MAIN_PART, type Part, type PartId } from '../formats/parts';
import { IntList } from '../int-list';
import { type Layout, withOptions } from '../layout/spec';
import type { Work } from '../work';
import { forEachStream, segmentStream } from './convert';
import { type Scope, listsIn, requireIntact } from './scope';
import { Segmenter } from './segments';

export interface InPlaceRequest {
  readonly scope: Scope;
  /** Whole lists of the main part take their other parts along. */
  readonly part: PartId;
  readonly layout: Layout;
}

/** The container with a scope re-encoded. A range becomes a segment of its own; other segments keep their bytes. */
export function* reencodeInPlace(file: IndexFile, request: InPlaceRequest, spool: Spool): Work<ByteSource> {
  if (!(file instanceof Container)) throw new Error(`${file.title} cannot be re-encoded in place.`);
  const { from, to } = request.scope;
  const takesAllParts = request.part === MAIN_PART && from === undefined && to === undefined;
  requireIntact([...file.diagnostics, ...file.verify()], 'The file');
  const chosen = request.scope.lists && new Set(listsIn(file, request.scope));
  const writer = new ContainerWriter(spool, file.specs);
  yield* forEachStream(file, listsIn(file, {}), function* (list, part) {
    const { start, end, count } = file.entryOf(list, part.id);
    if ((!chosen || chosen.has(list)) && (takesAllParts || part.id === request.part))
      yield* rewriteStream(file, list, part, request, writer);
    else writer.keepSegments(file.source, start, end, count);
    writer.endStream();
  });
  return writer.finish({ parts: file.parts, universe: file.universe, names: file.names });
}

/** The problems of a slice, and only its first value. The way to even a short slice may be long, so this pauses. */
function* probeSlice(stream: Stream, slice: Slice): Work<Decoded> {
  const decoded: Decoded = { values: new IntList(), diagnostics: [] };
  for (const batch of batchesOf(stream, decoded.diagnostics, slice)) {
    if (decoded.values.length === 0) decoded.values.append(batch.slice(0, 1));
    yield 0;
  }
  return decoded;
}

function* rewriteStream(
  file: Container,
  list: number,
  part: Part,
  request: InPlaceRequest,
  writer: ContainerWriter,
): Work<void> {
  const entry = file.entryOf(list, part.id);
  const stream = file.streamOf(list, part.id);
  const from = Math.min(request.scope.from ?? 0, entry.count);
  const to = Math.min(request.scope.to ?? Infinity, entry.count);

  function* rewrite(layout: Layout, first: number, end: number): Work<void> {
    if (first >= end) return;
    const before = first > 0 ? (yield* probeSlice(stream, { from: first - 1, limit: 1 })).values : undefined;
    const previous = before?.length ? before.get(0) : 0;
    const segmenter = new Segmenter(layout, part, (segment) => writer.addSegment(segment), first, previous);
    yield* segmentStream(stream, { from: first, to: end }, segmenter, `List ${list}`);
  }

  const segments = [...file.segmentsOf(entry)];
  const isWhole =
    segments.reduce((sum, { count }) => sum + count, 0) === entry.count &&
    (segments.at(-1)?.end ?? entry.start * 8) === entry.end * 8;
  if (!isWhole) requireIntact((yield* probeSlice(stream, { from: entry.count })).diagnostics, `List ${list}`);

  let first = 0;
  for (const segment of segments) {
    const end = first + segment.count;
    const own = file.layoutOf(segment.layoutNumber);
    if (end <= from || first >= to || from >= to) {
      writer.keepSegments(file.source, segment.start / 8, segment.end / 8, segment.count);
    } else if (typeof own === 'string') {
      requireIntact((yield* probeSlice(stream, { from: first, limit: 1 })).diagnostics, `List ${list}`);
    } else {
      // What stays of a cut segment keeps its layout, gap transform and all.
      const kept = withOptions(own, { gaps: own.options.gaps });
      if (first <= from) {
        yield* rewrite(kept, first, from);
        yield* rewrite(request.layout, from, to);
      }
      yield* rewrite(kept, to, end);
    }
    first = end;
  }
}
