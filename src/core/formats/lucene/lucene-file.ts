import type { ByteSource } from '../../bits/source';
import { lastPassing } from '../../codecs/shared/directory-cursor';
import { type Diagnostic, unlessDamaged } from '../../decode/diagnostic';
import { Sink } from '../../decode/sink';
import type { Stream } from '../../decode/stream';
import { formatInt } from '../../wording';
import { type Work, within } from '../../work';
import type { Heading, IndexFile } from '../format';
import { FREQUENCIES, IDS, POSITIONS, type Part, type PartId } from '../parts';
import { type Region, divide } from '../regions';
import { explainedFile } from './envelope';
import type { Field } from './field';
import { type StoredFile, describeFile, placed } from './files';
import { regionsOf } from './regions';
import type { IndexContext, Segment } from './segment';
import { verifyFile, verifySegment } from './verify';

/** Steps of the walk through the dictionaries. Each reads one block at most. */
const STEPS_AT_OPEN = 32;
const STEPS_PER_SEARCH = 1000;

/** The segments of a commit, or one alone. Lists are numbered through the segments, their fields and their terms. */
export class LuceneFile implements IndexFile {
  readonly format = 'lucene';
  readonly repeatsProblems = 'in a list';
  readonly parts: readonly Part[];
  /** Ids count from 0 in each segment, so this is the size of the largest. */
  readonly universe: number | undefined;
  readonly documents: number | undefined;
  listCount = 0;
  readonly fields: readonly Field[];
  /** The number of the first list of each field that the search has reached. */
  private readonly firstLists = [0];
  private latestField = 0;

  constructor(
    readonly title: string,
    private readonly opened: StoredFile,
    private readonly segments: readonly Segment[],
    private readonly context: IndexContext,
  ) {
    const fields = (this.fields = segments.flatMap((segment) => segment.fields));
    this.parts = [
      IDS,
      ...(fields.some(({ info }) => info.hasFrequencies) ? [FREQUENCIES] : []),
      ...(fields.some(({ info }) => info.hasPositions) ? [POSITIONS] : []),
    ];
    const documents = fields.reduce((most, { files }) => Math.max(most, files.documents), 0);
    this.universe = documents > 0 && documents < Infinity ? documents : undefined;
    this.documents = segments.reduce((sum, { info }) => sum + (info?.documents ?? NaN), 0) || undefined;
    while (this.search(STEPS_AT_OPEN) && this.listCount === 0);
  }

  get diagnostics(): readonly Diagnostic[] {
    return this.context.problems.diagnostics;
  }

  findMoreLists(): boolean {
    return this.search(STEPS_PER_SEARCH);
  }

  nameOf(list: number): string | undefined {
    if (list >= this.listCount) return undefined;
    const at = this.fieldOf(list);
    const field = this.fields[at];
    const term = field.termOf(list - this.firstLists[at]);
    if (term === undefined) return undefined;
    if (this.segments.length > 1) return `${term} (${field.info.name}, ${field.segment.name})`;
    return this.fields.length > 1 ? `${term} (${field.info.name})` : term;
  }

  pathOf(list: number): string[] {
    const at = this.fieldOf(list);
    const field = this.fields[at];
    const term = field.termOf(list - this.firstLists[at]);
    return [field.segment.name, field.info.name, ...(term === undefined ? [] : [term])];
  }

  segmentOf(list: number): string {
    return this.fields[this.fieldOf(list)].segment.name;
  }

  headings(): Heading[] {
    return this.reachedFields().map(({ field, first }) => ({
      path: [field.segment.name, field.info.name],
      first,
    }));
  }

  streamOf(list: number, part: PartId): Stream {
    const at = this.fieldOf(list);
    return this.fields[at].streamOf(list - this.firstLists[at], part);
  }

  listAt(source: ByteSource, byte: number): number | undefined {
    for (const { field, first, count } of this.reachedFields()) {
      const ordinal = field.ordinalAt(source, byte, count);
      if (ordinal !== undefined) return first + ordinal;
    }
    return undefined;
  }

  header(): Stream {
    return explainedFile(this.opened);
  }

  regions(): Region[] {
    const fieldsOf = new Map<StoredFile, readonly Field[]>([[this.opened, []]]);
    for (const { fileNames, fields } of this.segments) {
      for (const name of fileNames) {
        const file = unlessDamaged(() => this.context.folder.find(name));
        if (file) fieldsOf.set(file, fields);
      }
    }
    return [...fieldsOf].flatMap(([file, fields]) => {
      const { source, path } = file;
      return divide(file === this.opened ? { source } : { source, path }, regionsOf(file, fields));
    });
  }

  /** The checksums of all files, also of those that hold no lists, and the counts in the metadata. */
  *verify(): Work<Diagnostic[]> {
    const { opened, segments, context } = this;
    const out = new Sink();
    while (this.findMoreLists()) yield 0;
    if (!segments.some(({ fileNames }) => fileNames.has(opened.name))) yield* verifyFile(opened, out);
    for (const [at, segment] of segments.entries())
      yield* within(
        verifySegment(segment, context.folder, out),
        at / segments.length,
        (at + 1) / segments.length,
      );
    return out.diagnostics.filter(
      ({ message }) => !this.diagnostics.some((known) => known.message.startsWith(message)),
    );
  }

  /** Returns false if there was nothing left to search. */
  private search(steps: number): boolean {
    const { fields, firstLists } = this;
    if (firstLists.length > fields.length) return false;
    for (let left = steps; left > 0 && firstLists.length <= fields.length; left--) {
      const field = fields[firstLists.length - 1];
      const { dictionary } = field;
      dictionary.walkOn();
      this.listCount = firstLists[firstLists.length - 1] + dictionary.count;
      if (!dictionary.hasFoundAll) continue;
      firstLists.push(this.listCount);
      if (!dictionary.problem) continue;
      const problem = placed(describeFile(dictionary.file), dictionary.problem);
      const counts = `${formatInt(dictionary.count)} of the ${formatInt(field.summary.terms)} terms`;
      const message = `${problem.message} Only ${counts} of field ${JSON.stringify(field.info.name)} are found.`;
      this.context.problems.report({ ...problem, message });
    }
    return true;
  }

  /** The fields in which lists have been found so far. */
  private reachedFields(): { field: Field; first: number; count: number }[] {
    return this.firstLists
      .map((first, at) => ({
        field: this.fields[at],
        first,
        count: (this.firstLists.at(at + 1) ?? this.listCount) - first,
      }))
      .filter(({ count }) => count > 0);
  }

  private fieldOf(list: number): number {
    const { firstLists, latestField: at } = this;
    if (firstLists[at] <= list && (at + 1 === firstLists.length || list < firstLists[at + 1])) return at;
    const last = Math.min(firstLists.length, this.fields.length) - 1;
    return (this.latestField = lastPassing(0, last, (field) => firstLists[field] <= list));
  }
}
