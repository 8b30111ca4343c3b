import { BitReader } from '../../bits/reader';
import type { ByteSource } from '../../bits/source';
import { byteSpan } from '../../bits/span';
import { lastPassing } from '../../codecs/shared/directory-cursor';
import { Damage, mismatch, unlessDamaged } from '../../decode/diagnostic';
import type { Stream } from '../../decode/stream';
import { formatInt } from '../../wording';
import type { LiveDocuments } from '../live-documents';
import { MAIN_PART, POSITIONS, type PartId } from '../parts';
import { unreadableStream } from '../unreadable';
import { noPositions, onesForFrequencies } from '../unstored';
import type { FieldInfo } from './descriptions';
import type { Dictionary } from './dictionary';
import { contentsEndOf } from './envelope';
import { describeFile, missingFile, placed } from './files';
import type { List, ListOptions, PostingsFiles } from './list';
import { ListStream } from './streams';
import type { TermsSummary } from './terms-meta';

/** The files in which the terms of all fields lie back to back. */
export type ListFile = 'doc' | 'pos' | 'pay';

/** The lists of one field of one segment, by the ordinal of their term. No method throws on damage. */
export class Field {
  readonly info: FieldInfo;
  /** The field whose lists follow in the same files. */
  next: Field | undefined = undefined;

  constructor(
    readonly segment: { readonly name: string; readonly live: LiveDocuments | undefined },
    readonly files: PostingsFiles,
    readonly summary: TermsSummary,
    readonly dictionary: Dictionary,
  ) {
    this.info = summary.info;
  }

  termOf(ordinal: number): string | undefined {
    return unlessDamaged(() => this.dictionary.textAt(ordinal));
  }

  streamOf(ordinal: number, part: PartId): Stream {
    const { files, info } = this;
    try {
      const list = { files, info, term: this.dictionary.termAt(ordinal) };
      if (part === MAIN_PART) return this.postingsOf(list, ordinal, 'ids');
      if (part === POSITIONS.id) return this.positionsOf(list, ordinal);
      if (info.hasFrequencies) return this.postingsOf(list, ordinal, 'frequencies');
      return onesForFrequencies(files.doc.source, 0, Math.min(list.term.count, files.documents));
    } catch (error) {
      if (!(error instanceof Damage)) throw error;
      const problem = placed(describeFile(files.tim), error.problem);
      return unreadableStream(
        new BitReader(files.tim.source, 0, 0),
        `${files.version.name} postings`,
        problem,
      );
    }
  }

  uses(file: ListFile): boolean {
    const { hasPositions, hasOffsets, hasPayloads } = this.info;
    return file === 'doc' || (file === 'pos' ? hasPositions : hasOffsets || hasPayloads);
  }

  /** The offset at which a term starts in a file, or the last term ends. Undefined where damage hides it. */
  offsetIn(file: ListFile, ordinal: number): number | undefined {
    const { dictionary } = this;
    try {
      if (dictionary.has(ordinal)) return dictionary.termAt(ordinal)[file];
    } catch (error) {
      if (error instanceof Damage) return undefined;
      throw error;
    }
    return dictionary.problem ? undefined : this.endIn(file);
  }

  endIn(file: ListFile): number | undefined {
    let { next } = this;
    while (next && !next.uses(file)) next = next.next;
    const stored = this.files[file];
    return next ? next.offsetIn(file, 0) : stored && contentsEndOf(stored) - stored.from;
  }

  /** Among the first `count` terms, the one whose list or positions hold that byte. */
  ordinalAt(source: ByteSource, byte: number, count: number): number | undefined {
    for (const file of ['doc', 'pos'] as const) {
      const stored = this.files[file];
      if (stored?.source !== source || !this.uses(file)) continue;
      const startsBefore = (ordinal: number): boolean =>
        stored.from + (this.offsetIn(file, ordinal) ?? Infinity) <= byte;
      if (startsBefore(0) && !startsBefore(count)) return lastPassing(0, count - 1, startsBefore);
    }
    return undefined;
  }

  private postingsOf(list: List, ordinal: number, wanted: ListOptions['wanted']): ListStream {
    const { term } = list;
    const { tim } = this.files;
    let stream: ListStream;
    if (term.count > 1) stream = this.streamIn('doc', list, ordinal, wanted);
    else if (wanted === 'ids') stream = new ListStream(list, wanted, tim, term.metadataAt, term.idEnd, true);
    else stream = new ListStream(list, wanted, tim, term.statisticsAt, term.statisticsEnd, true);
    if (wanted === 'ids') stream.deletions = this.segment.live;
    return stream;
  }

  private positionsOf(list: List, ordinal: number): Stream {
    if (!this.info.hasPositions) return noPositions(this.files.doc.source);
    const stream = this.streamIn('pos', list, ordinal, 'positions');
    stream.postings = {
      ids: this.postingsOf(list, ordinal, 'ids'),
      frequencies: this.postingsOf(list, ordinal, 'frequencies alone'),
    };
    return stream;
  }

  /** A list does not store its size, and ends where the next begins. */
  private streamIn(
    file: 'doc' | 'pos',
    list: List,
    ordinal: number,
    wanted: ListOptions['wanted'],
  ): ListStream {
    const stored = this.files[file];
    if (!stored) throw missingFile(this.files.doc.name.replace(/doc$/, file));
    const start = list.term[file];
    const end = this.offsetIn(file, ordinal + 1);
    const size = stored.to - stored.from;
    if (start >= size) {
      const message = `The list starts past the end of ${describeFile(stored)}.`;
      const sides = { expected: `an offset below ${formatInt(size)}`, found: start };
      throw new Damage(mismatch('truncated', message, sides, byteSpan(list.term.metadataAt / 8, 1)));
    }
    const isEndKnown = end !== undefined && end >= start && end <= size;
    const last = stored.from + (isEndKnown ? end : size);
    return new ListStream(list, wanted, stored, (stored.from + start) * 8, last * 8, isEndKnown);
  }
}
