import type { ByteSource } from '../bits/source';
import { MemorySpool, type Spool } from '../bits/spool';
import { MAX_LIST_VALUES, type Stream } from '../decode/stream';
import { EncodeError, InputError } from '../errors';
import { ContainerWriter } from '../formats/container/write';
import { type IndexFile, type Part, partsOf } from '../formats/format';
import { IntList } from '../int-list';
import type { Encoded } from '../layout/frame';
import type { Layout } from '../layout/spec';
import { formatInt } from '../wording';
import { type Work, within } from '../work';
import { type ListNumbers, type Scope, describeList, intactBatches, listsIn, requireIntact } from './scope';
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

/** Runs `convert` on each part of each list, and names the list in a refusal. */
export function* forEachStream(
  file: IndexFile,
  lists: ListNumbers,
  convert: (list: number, part: Part) => Work<void>,
): Work<void> {
  let done = 0;
  for (const list of lists) {
    for (const part of partsOf(file)) {
      try {
        yield* within(convert(list, part), done / lists.length, (done + 1) / lists.length);
      } catch (error) {
        if (!(error instanceof EncodeError) || (file.listCount === 1 && part === 'values')) throw error;
        throw new InputError(
          `${describeList(file, list)}${part === 'values' ? '' : ', frequencies'}: ${error.message}`,
        );
      }
    }
    done++;
  }
}

/** The scope as a new container, list by list, with its names and frequencies. */
export function* convertToContainer(
  file: IndexFile,
  scope: Scope,
  layout: Layout,
  spool: Spool = new MemorySpool(),
): Work<ByteSource> {
  const lists = listsIn(file, scope);
  if (!scope.lists) requireIntact([...file.diagnostics, ...(file.verify?.() ?? [])], 'The file');
  const writer = new ContainerWriter(spool);
  const names = writer.createNameWriter();
  yield* forEachStream(file, lists, function* (list, part) {
    if (part === 'values') names.add(file.nameOf(list));
    const segmenter = new Segmenter(layout, part, (segment) => writer.addSegment(segment), scope.from);
    yield* segmentStream(file.streamOf(list, part), scope, segmenter, `List ${list}`);
    writer.endStream();
  });
  return writer.finish({
    hasFrequencies: file.hasFrequencies,
    universe: file.universe,
    names: names.finish(),
  });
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
