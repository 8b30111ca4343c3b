import { BitReader } from '../bits/reader';
import type { ByteSource } from '../bits/source';
import { byteSpan } from '../bits/span';
import { BoundedCursor } from '../decode/bounded-cursor';
import { Cursor, type Target } from '../decode/cursor';
import { type Diagnostic, isError } from '../decode/diagnostic';
import type { Sink } from '../decode/sink';
import { type Stream, decodeStream } from '../decode/stream';
import { IntList } from '../int-list';
import { formatInt, plural } from '../wording';
import { findCompanion } from './companions';
import type { FileInput, Format, IndexFile } from './format';
import { headerStream } from './header-stream';
import { FREQUENCIES, IDS_AND_FREQUENCIES, type Part, type PartId, VALUES, VALUES_ONLY } from './parts';
import { type Region, type RegionSource, divide } from './regions';
import { TermNames } from './term-names';

/**
 * The uncompressed collection of ds2i and PISA. A record is a u32 count and that many u32 values.
 *
 *     .docs    [1, documents] [count, ids…] [count, ids…] …
 *     .freqs                  [count, frequencies…] …
 */
const HEADER_BYTES = 8;
const RECORDS_PER_SEARCH = 20_000;
const RECORDS_TO_RECOGNISE = 8;

class RecordCursor extends Cursor {
  private first: number | undefined = undefined;
  private previous = -1;

  /** With a universe, the record holds ids: increasing, and below it. */
  constructor(
    reader: BitReader,
    private readonly universe: number | undefined,
  ) {
    super({ reader });
  }

  step(out: Sink): void {
    const { reader } = this;
    if (this.first === undefined) {
      const count = (this.count = reader.word(4));
      this.first = reader.position;
      out.trace?.unit('Record header', { shape: 'word' });
      const meaning = `the list holds ${plural(count, 'value')}`;
      out.trace?.field(reader.last, {
        role: 'header',
        name: 'count',
        label: `count ${formatInt(count)}`,
        meaning,
      });
    } else if (!this.finishIfExhausted()) {
      const value = reader.word(4);
      out.trace?.unit(`Word ${formatInt(this.index)}`, { shape: 'word' });
      out.trace?.field(reader.last, {
        role: 'payload',
        name: 'u32',
        meaning: formatInt(value),
        value: out.index,
      });
      if (this.universe !== undefined) this.checkId(value, this.universe, out);
      this.emit(out, value);
    }
  }

  override bulk(out: Sink, limit: number): void {
    if (this.first === undefined) return;
    const { view } = this.reader.window();
    const wanted = Math.min(limit, this.left, view.byteLength >>> 2);
    const data = out.values.reserve(wanted);
    const filled = out.values.length;
    let taken = 0;
    for (; taken < wanted; taken++) {
      const value = view.getUint32(taken * 4, true);
      if (this.universe !== undefined && (value <= this.previous || value >= this.universe)) break;
      data[filled + taken] = this.previous = value;
    }
    this.reader.position += taken * 32;
    this.emitted(out, taken);
  }

  override seek(target: Target): void {
    if (this.first === undefined || target.kind !== 'index') return;
    const skipped = Math.min(target.index - this.index, this.left, Math.floor(this.reader.remaining / 32));
    if (skipped <= 0) return;
    this.reader.position += (skipped - 1) * 32;
    this.previous = this.reader.word(4);
    this.index += skipped;
  }

  private checkId(id: number, universe: number, out: Sink): void {
    const span = this.reader.last;
    const found = formatInt(id);
    if (id <= this.previous) {
      out.report({
        kind: 'unsorted',
        message: 'The ids do not increase.',
        expected: `more than ${formatInt(this.previous)}`,
        found,
        span,
      });
    } else if (id >= universe) {
      out.report({
        kind: 'overflow',
        message: 'An id names no document.',
        expected: `less than ${formatInt(universe)}`,
        found,
        span,
      });
    }
    this.previous = id;
  }
}

/** The records of one file, found by hopping over their counts. */
class Records {
  /** The byte offset of each record found, and of the one after them. */
  private readonly starts: IntList;
  private readonly reader: BitReader;
  readonly source: ByteSource;

  constructor(
    readonly file: RegionSource,
    readonly universe?: number,
  ) {
    this.source = file.source;
    this.starts = IntList.from([universe === undefined ? 0 : HEADER_BYTES]);
    this.reader = new BitReader(file.source);
  }

  get count(): number {
    return this.starts.length - 1;
  }

  /** Where the last record found claims to end. */
  get end(): number {
    return this.starts.data[this.count];
  }

  find(more: number): boolean {
    const before = this.count;
    while (this.count < before + more && this.end < this.source.length) {
      this.starts.push(this.end + 4 + 4 * (this.countAt(this.end) ?? 0));
    }
    return this.count > before;
  }

  streamOf(record: number): Stream {
    const { source, universe } = this;
    this.find(record + 1 - this.count);
    const [start, end] = [record, record + 1].map(
      (at) => Math.min(this.starts.data[Math.min(at, this.count)], source.length) * 8,
    );
    const open = (): BoundedCursor =>
      new BoundedCursor(new RecordCursor(new BitReader(source, start, end), universe));
    const bitLength = Math.max(0, end - start - 32);
    return {
      source,
      layout: 'uncompressed 32-bit words',
      count: this.countAt(start / 8),
      start,
      end,
      bitLength,
      open,
    };
  }

  regions(part: Part): Region[] {
    return divide(this.file, [
      ['header', this.starts.data[0]],
      ['lists', this.source.length, [part]],
    ]);
  }

  private countAt(offset: number): number | undefined {
    this.reader.position = offset * 8;
    return this.reader.remaining < 32 ? undefined : this.reader.word(4);
  }
}

class Collection implements IndexFile {
  readonly format = 'collection';
  readonly title = 'Binary collection';
  readonly parts: readonly Part[];
  readonly universe: number | undefined;
  readonly terms: TermNames | undefined;
  readonly header: (() => Stream) | undefined;
  private readonly frequencies: Records | undefined;

  constructor(
    input: FileInput,
    private readonly records: Records,
  ) {
    const { universe } = records;
    const frequencies = universe === undefined ? undefined : findCompanion(input, 'freqs');
    this.frequencies = frequencies && new Records(frequencies);
    this.parts = frequencies ? IDS_AND_FREQUENCIES : VALUES_ONLY;
    this.universe = universe;
    // The one record of a .sizes file holds the lengths of the documents, and belongs to no term.
    this.terms = /\.sizes$/i.test(input.name) ? undefined : new TermNames(input);
    this.header = universe === undefined ? undefined : (): Stream => collectionHeader(input.source);
    records.find(RECORDS_TO_RECOGNISE);
  }

  get listCount(): number {
    return this.records.count;
  }

  get diagnostics(): Diagnostic[] {
    const { source, end, count } = this.records;
    if (end <= source.length) return [];
    return [
      {
        kind: 'truncated',
        severity: 'error',
        message: `The file ends inside list ${formatInt(count - 1)}, and any later lists are missing.`,
        expected: `at least ${plural(end, 'byte')}`,
        found: plural(source.length, 'byte'),
        span: byteSpan(source.length, 0),
        index: 0,
      },
    ];
  }

  nameOf(list: number): string | undefined {
    return this.terms?.nameOf(list);
  }

  findMoreLists(): boolean {
    return this.records.find(RECORDS_PER_SEARCH);
  }

  streamOf(list: number, part: PartId): Stream {
    return (part === 'frequencies' && this.frequencies ? this.frequencies : this.records).streamOf(list);
  }

  regions(): Region[] {
    const { records, frequencies, terms } = this;
    return [
      ...records.regions(VALUES),
      ...(frequencies?.regions(FREQUENCIES) ?? []),
      ...(terms?.regions ?? []),
    ];
  }
}

function collectionHeader(source: ByteSource): Stream {
  return headerStream(source, HEADER_BYTES, (header) => {
    header.word(4, 'count', () => 'the first record holds one number');
    header.word(4, 'documents', (count) => `every id lies below ${formatInt(count)}`);
  });
}

/** Without the name to go by, the first records must hold valid ids. */
function holdsIds(records: Records): boolean {
  records.find(RECORDS_TO_RECOGNISE);
  let ids = 0;
  for (let record = 0; record < records.count; record++) {
    const { values, diagnostics } = decodeStream(records.streamOf(record), { limit: 256 });
    if (diagnostics.some(isError)) return false;
    ids += values.length;
  }
  return ids >= 2 && records.end <= records.source.length;
}

export const COLLECTION_FORMAT: Format = {
  id: 'collection',
  siblings: ['freqs', 'terms'],
  relatives: ['docs', 'sizes'],
  open(input) {
    const { source, name } = input;
    if (/\.(freqs|sizes)$/i.test(name) && source.length % 4 === 0)
      return new Collection(input, new Records({ source }));
    const reader = new BitReader(source);
    if (source.length < HEADER_BYTES || reader.word(4) !== 1) return undefined;
    const records = new Records({ source }, reader.word(4));
    return /\.docs$/i.test(name) || holdsIds(records) ? new Collection(input, records) : undefined;
  },
};
