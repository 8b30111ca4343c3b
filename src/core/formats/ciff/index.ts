import { BitReader } from '../../bits/reader';
import type { ByteSource } from '../../bits/source';
import { byteSpan } from '../../bits/span';
import { MemorySpool } from '../../bits/spool';
import { BoundedCursor } from '../../decode/bounded-cursor';
import { openDecoder } from '../../decode/decoder-cursor';
import { type Diagnostic, type Problem, mismatch } from '../../decode/diagnostic';
import { Sink } from '../../decode/sink';
import type { Stream } from '../../decode/stream';
import { TransformCursor } from '../../decode/transform';
import { formatInt, plural } from '../../wording';
import { finish } from '../../work';
import { type Format, type IndexFile, type Unpacked, countLists } from '../format';
import { Offsets } from '../offsets';
import { IDS_AND_FREQUENCIES, MAIN_PART, type PartId } from '../parts';
import { type Region, divide } from '../regions';
import { MAX_INFLATED_IN_MEMORY, inflateStart, inflateWhole, isGzip } from './gzip';
import {
  type CiffHeader,
  MAX_HEADER_BYTES,
  ciffHeaderStream,
  fieldOf,
  numberOf,
  recogniseHeader,
} from './header';
import { POSTINGS } from './postings';
import { type Message, type WireField, endOf, fieldsOf, findField, messageAt } from './protobuf';
import { HEADER, LIST, POSTING, RECORD, checkStatedNumber, kindOf, textOf } from './schema';

/**
 * The Common Index File Format: Protocol Buffers messages, each after its length as a varint.
 * There is no directory, so lists are found by hopping over lengths.
 *
 *     [length, header] [length, posting list] … [length, document record] …
 */
const LISTS_AT_OPEN = 256;
const LISTS_PER_SEARCH = 20_000;

class CiffFile implements IndexFile {
  readonly format = 'ciff';
  readonly parts = IDS_AND_FREQUENCIES;
  readonly universe: number | undefined;
  readonly title: string;
  private readonly source: ByteSource;
  private readonly reader: BitReader;
  private readonly problems = new Sink();
  /** The byte offset of each list found, and of what follows the last. */
  private readonly starts: Offsets;
  private hasFoundAll = false;

  constructor(
    private readonly stored: ByteSource,
    private readonly head: CiffHeader,
    inflated?: Unpacked,
  ) {
    this.title = inflated ? 'CIFF index, gzipped' : 'CIFF index';
    this.source = inflated?.source ?? stored;
    this.reader = new BitReader(this.source);
    this.universe = Math.max(numberOf(head, HEADER.documents), numberOf(head, HEADER.records)) || undefined;
    this.starts = new Offsets(head.to);
    for (const problem of inflated?.problems ?? []) this.problems.report(problem);
    this.findLists(LISTS_AT_OPEN);
  }

  get listCount(): number {
    return this.starts.length - 1;
  }

  get diagnostics(): Diagnostic[] {
    return this.problems.diagnostics;
  }

  findMoreLists(): boolean {
    return this.findLists(LISTS_PER_SEARCH);
  }

  nameOf(list: number): string | undefined {
    const term = this.fieldOfList(list, LIST.term);
    return term && textOf(this.source, term);
  }

  streamOf(list: number, part: PartId): Stream {
    const { source, universe = Infinity } = this;
    const [start, end] = [list, list + 1].map((at) => Math.min(this.startOf(at), source.length) * 8);
    const options = { emitted: part === MAIN_PART ? POSTING.gap : POSTING.frequency, universe };
    const open = (): BoundedCursor => {
      const cursor = openDecoder(POSTINGS, { reader: new BitReader(source, start, end) }, options);
      return new BoundedCursor(part === MAIN_PART ? new TransformCursor(cursor, { gaps: 'diff' }) : cursor);
    };
    // A posting takes a tag and a length at least.
    const stated = this.fieldOfList(list, LIST.count)?.number;
    const count = stated !== undefined && stated * 16 <= end - start ? stated : undefined;
    return { source, layout: 'CIFF postings (LEB128)', count, start, end, bitLength: end - start, open };
  }

  regions(): Region[] {
    const { source, stored } = this;
    const isDecompressed = source !== stored;
    const regions = divide({ source, isDecompressed }, [
      ['header', this.head.to],
      ['lists', this.startOf(countLists(this)), this.parts],
      ['document records', source.length],
    ]);
    return isDecompressed ? [...divide({ source: stored }, [['gzip', stored.length]]), ...regions] : regions;
  }

  header(): Stream {
    return ciffHeaderStream(this.source, this.head);
  }

  /** Walks the document records. */
  verify(): Diagnostic[] {
    const out = new Sink();
    let offset = this.startOf(countLists(this));
    if (offset > this.source.length) return [];
    let records = 0;
    let tokens = 0;
    for (; offset < this.source.length; records++) {
      const message = messageAt(this.reader, offset);
      const length = message && this.documentLength(message);
      if (!message || length === undefined) {
        const text = `Document record ${formatInt(records)} is cut short or damaged.`;
        const sides = { expected: 'whole fields', found: 'bytes that are none' };
        out.report(mismatch('truncated', text, sides, byteSpan(offset, 1)));
        return out.diagnostics;
      }
      tokens += length;
      offset = message.to;
    }
    const recordProblem = this.checkStated(HEADER.records, records, 'number of document records');
    const tokenProblem = this.checkStated(HEADER.tokens, tokens, 'sum of document lengths');
    if (recordProblem) out.report(recordProblem);
    // Exporters may round the lengths in the records, as Lucene does, so this is no error.
    else if (tokenProblem && records === this.universe) out.report({ ...tokenProblem, severity: 'note' });
    return out.diagnostics;
  }

  /** Undefined for a record that does not parse to its end. */
  private documentLength(record: Message): number | undefined {
    let length = 0;
    let end = record.from;
    for (const field of fieldsOf(this.reader, record)) {
      if (field.tag === RECORD.length) length = field.number;
      end = endOf(field);
    }
    return end === record.to ? length : undefined;
  }

  private startOf(list: number): number {
    this.findLists(list - this.listCount);
    return this.starts.at(Math.min(list, this.listCount));
  }

  private fieldOfList(list: number, tag: number): WireField | undefined {
    const offset = this.startOf(list);
    const message = list < this.listCount ? messageAt(this.reader, offset) : undefined;
    return message && findField(this.reader, message, tag);
  }

  private findLists(more: number): boolean {
    const before = this.listCount;
    while (!this.hasFoundAll && this.listCount < before + more) {
      const message = messageAt(this.reader, this.starts.last);
      if (message && this.isList(message)) this.starts.push(message.to);
      else this.finishSearch();
    }
    return this.listCount > before;
  }

  /** The header's count may be wrong or left out, so it decides only where the fields do not. */
  private isList(message: Message): boolean {
    const kind = kindOf(this.reader, message);
    return kind === undefined ? this.listCount < numberOf(this.head, HEADER.lists) : kind === 'list';
  }

  private finishSearch(): void {
    this.hasFoundAll = true;
    const { length } = this.source;
    const end = this.starts.last;
    const stated = numberOf(this.head, HEADER.lists);
    if (end > length || (end === length && this.listCount < stated)) {
      const place = end > length ? `inside list ${formatInt(this.listCount - 1)}` : 'before its last list';
      const sides = { expected: plural(stated, 'list'), found: plural(this.listCount, 'list') };
      this.problems.report(mismatch('truncated', `The file ends ${place}.`, sides, byteSpan(length, 0)));
      return;
    }
    const problem = this.checkStated(HEADER.lists, this.listCount, 'number of lists');
    if (problem) this.problems.report(problem);
  }

  private checkStated(tag: number, found: number, what: string): Problem | undefined {
    return checkStatedNumber(fieldOf(this.head, tag), found, {
      message: `The file disagrees with the ${what} in its header.`,
      ifLeftOut: tag === HEADER.tokens ? undefined : `The header leaves out the ${what}.`,
      place: this.head.lengthSpan,
    });
  }
}

function headerOfGzipped(packed: ByteSource, name: string): CiffHeader | undefined {
  return isGzip(packed) ? recogniseHeader(inflateStart(packed, 2 * MAX_HEADER_BYTES), name) : undefined;
}

export const CIFF_FORMAT: Format = {
  id: 'ciff',
  open({ source, name, unpacked }) {
    const head = isGzip(source) ? headerOfGzipped(source, name) : recogniseHeader(source, name);
    if (!head) return undefined;
    if (!isGzip(source)) return new CiffFile(source, head);
    const inflated = unpacked ?? finish(inflateWhole(source, new MemorySpool(), MAX_INFLATED_IN_MEMORY));
    return new CiffFile(source, head, inflated);
  },
  *unpack({ source, name }, createSpool) {
    return headerOfGzipped(source, name) && (yield* inflateWhole(source, createSpool()));
  },
};
