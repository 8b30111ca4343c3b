import type { ByteSource } from '../bits/source';
import { MemorySpool, type Spool } from '../bits/spool';
import { Sink } from '../decode/sink';
import { MAX_LIST_VALUES, SHORT_LISTS_PER_YIELD, type Stream, decodeIfShort } from '../decode/stream';
import { EncodeError, InputError } from '../errors';
import type { Segment } from '../formats/container/segment';
import { ContainerWriter, storableParts } from '../formats/container/write';
import { type IndexFile, checkStructure } from '../formats/format';
import { loneInput, openContainer } from '../formats/open';
import { MAIN_PART, type Part, describeParts } from '../formats/parts';
import { IntList } from '../int-list';
import type { Encoded } from '../layout/frame';
import type { Layout } from '../layout/spec';
import { formatInt } from '../wording';
import { type Work, within } from '../work';
import { type ListNumbers, type Scope, describeStream, intactBatches, listsIn, requireIntact } from './scope';
import { Segmenter, encodeVerified } from './segments';

/** Feeds a scope's values of one stream to a segmenter. `subject` names the list in messages. */
export function* segmentStream(
  stream: Stream,
  scope: Scope,
  segmenter: Segmenter,
  subject: string,
): Work<void> {
  const expected = Math.min(stream.count ?? stream.bitLength, scope.to ?? Infinity) - (scope.from ?? 0);
  let seen = 0;
  for (const batch of intactBatches(stream, scope, subject)) {
    segmenter.add(batch);
    seen += batch.length;
    yield Math.min(1, seen / expected);
  }
  segmenter.flush();
}

/**
 * Runs `convert` on each part that a container stores of each list, and names the list in a refusal. It returns
 * work that is still to be done, or nothing if it is done already.
 */
export function* forEachStream(
  file: IndexFile,
  lists: ListNumbers,
  convert: (list: number, part: Part) => Work<void> | undefined,
): Work<void> {
  const parts = storableParts(file);
  let done = 0;
  for (const list of lists) {
    for (const part of parts) {
      try {
        const work = convert(list, part);
        if (work) yield* within(work, done / lists.length, (done + 1) / lists.length);
      } catch (error) {
        if (!(error instanceof EncodeError) || (file.listCount === 1 && part.id === MAIN_PART)) throw error;
        throw new InputError(`${describeStream(file, list, part.id)}: ${error.message}`);
      }
    }
    if (++done % SHORT_LISTS_PER_YIELD === 0) yield done / lists.length;
  }
}

/** What to tell the user of the parts that `convertToContainer` leaves out, if there are any. */
export function leftOutOfContainer(file: IndexFile): string | undefined {
  const stored = storableParts(file);
  const others = file.parts.filter((part) => !stored.includes(part));
  const sentences =
    others.length > 0 ? [`The ${describeParts(others)} are left out: a container has no room for them.`] : [];
  for (let list = 0; file.isUndecoded && list < file.listCount; list++) {
    if (!file.isUndecoded(list)) continue;
    sentences.push(
      `A list whose values are not decoded, such as ${JSON.stringify(file.nameOf(list))}, is empty in a container.`,
    );
    break;
  }
  return sentences.join(' ') || undefined;
}

/** The scope as a new container, list by list, with its names and the parts that it has room for. */
export function* convertToContainer(
  file: IndexFile,
  scope: Scope,
  layout: Layout,
  spool: Spool = new MemorySpool(),
): Work<ByteSource> {
  const lists = listsIn(file, scope);
  if (!scope.lists) requireIntact(yield* within(checkStructure(file), 0, 0), 'The file');
  const writer = new ContainerWriter(spool);
  const names = writer.createNameWriter();
  const emit = (segment: Segment): void => writer.addSegment(segment);
  const segmenters = new Map(storableParts(file).map((part) => [part, new Segmenter(layout, part, emit)]));
  const isWhole = scope.from === undefined && scope.to === undefined;
  const shortList = new Sink();
  function* convertLong(stream: Stream, segmenter: Segmenter, list: number): Work<void> {
    yield* segmentStream(stream, scope, segmenter, `List ${list}`);
    writer.endStream();
  }
  yield* forEachStream(file, lists, (list, part) => {
    if (part.id === MAIN_PART) names.add(file.nameOf(list));
    const segmenter = segmenters.get(part) ?? new Segmenter(layout, part, emit);
    segmenter.restart(scope.from);
    const stream = file.streamOf(list, part.id);
    if (!isWhole || !decodeIfShort(stream, shortList)) return convertLong(stream, segmenter, list);
    segmenter.add(shortList.values);
    segmenter.flush();
    writer.endStream();
    return undefined;
  });
  return writer.finish({
    parts: storableParts(file),
    universe: file.universe,
    names: names.finish(),
  });
}

/** One part of one list, as a container would store it under a layout. */
export function* convertStream(
  file: IndexFile,
  list: number,
  part: Part,
  layout: Layout,
  spool: Spool,
): Work<Stream> {
  const isStorable = storableParts(file).includes(part);
  const written = isStorable ? file : withMainPart(file, part);
  const source = yield* convertToContainer(written, { lists: [list] }, layout, spool);
  const container = openContainer(loneInput(source));
  if (!container) throw new Error('A container that was just written could not be opened.');
  return container.streamOf(0, isStorable ? part.id : MAIN_PART);
}

function withMainPart(file: IndexFile, part: Part): IndexFile {
  const { format, title, listCount, diagnostics } = file;
  return {
    format,
    title,
    listCount,
    diagnostics,
    parts: [{ ...part, id: MAIN_PART }],
    nameOf: (list) => file.nameOf(list),
    streamOf: (list) => file.streamOf(list, part.id),
    regions: () => [],
  };
}

/** A scope's values of one stream, in memory. Refuses damage, and more than `MAX_LIST_VALUES`. */
export function* collectValues(stream: Stream, scope: Scope): Work<IntList> {
  const values = new IntList();
  const expected = Math.min(stream.count ?? 0, scope.to ?? Infinity) - (scope.from ?? 0);
  for (const batch of intactBatches(stream, scope, 'The list')) {
    if (Math.max(expected, values.length + batch.length) > MAX_LIST_VALUES) {
      throw new InputError(
        `This holds the whole list in memory, and the limit is ${formatInt(MAX_LIST_VALUES)} values. Choose a part of it, or write a container.`,
      );
    }
    values.append(batch);
    yield expected > 0 ? values.length / expected : 0;
  }
  return values;
}

/** A scope's values of one stream as the layout's bytes alone, with no transform that the layout does not name. */
export function* convertToRaw(
  stream: Stream,
  scope: Scope,
  layout: Layout,
): Work<Encoded & { readonly count: number }> {
  const values = yield* within(collectValues(stream, scope), 0, 0.5);
  return { ...encodeVerified(layout, values), count: values.length };
}
