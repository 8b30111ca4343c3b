import { BitReader } from '../bits/reader';
import type { ByteSource } from '../bits/source';
import { byteSpan } from '../bits/span';
import { BoundedCursor } from '../decode/bounded-cursor';
import type { Decoder } from '../decode/decoder';
import { openDecoder } from '../decode/decoder-cursor';
import { type Diagnostic, isError } from '../decode/diagnostic';
import { Reader } from '../decode/reader';
import { type Stream, decodeStream } from '../decode/stream';
import { formatInt, plural } from '../wording';
import { findCompanion } from './companions';
import { type FileInput, type Format, type IndexFile, fileError } from './format';
import { headerNumber, headerStream } from './header-stream';
import { Offsets } from './offsets';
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

/** Returns the number of documents; undefined where the first record is not of one number. */
function readHeader(r: Reader): number | undefined {
  if (headerNumber(r, 32, 'count', () => 'the first record holds one number') !== 1) return undefined;
  return headerNumber(r, 32, 'documents', (count) => `every id lies below ${formatInt(count)}`);
}

/** The option is the number of documents. With one, the record holds ids: increasing, and below it. */
const RECORD: Decoder<{ previous: number }, number | undefined> = {
  state: () => ({ previous: -1 }),
  header(r) {
    r.explain?.unit('Record header', { shape: 'word' });
    r.count = r.uint(32, 'little', 'count', (count) => ({
      label: `count ${formatInt(count)}`,
      meaning: `the list holds ${plural(count, 'value')}`,
    }));
  },
  unit(r, state, universe) {
    r.explain?.unit(`Word ${formatInt(r.index)}`, { shape: 'word' });
    const value = r.uint(32, 'little', 'u32');
    if (universe !== undefined) checkId(r, value, state.previous, universe);
    r.emit((state.previous = value));
  },
  bulk(batch, state, universe) {
    const { view, data, end, stop } = batch;
    let { filled } = batch;
    let { previous } = state;
    let at = batch.position >>> 3;
    for (; filled < stop && at + 4 <= end; at += 4) {
      const value = view.getUint32(at, true);
      if (universe !== undefined && (value <= previous || value >= universe)) break;
      data[filled++] = previous = value;
    }
    state.previous = previous;
    batch.position = (at * 8) | 0;
    batch.filled = filled | 0;
  },
  seek(r, state, _universe, target) {
    if (target.kind !== 'index') return;
    const skipped = Math.min(target.index - r.index, r.left, Math.floor(r.remaining / 32));
    if (skipped <= 0) return;
    r.position += (skipped - 1) * 32;
    state.previous = r.raw.word(4);
    r.skipTo(r.index + skipped);
  },
};

function checkId(r: Reader, id: number, previous: number, universe: number): void {
  if (id <= previous)
    r.report('unsorted', 'The ids do not increase.', {
      expected: `more than ${formatInt(previous)}`,
      found: id,
    });
  else if (id >= universe)
    r.report('overflow', 'An id names no document.', {
      expected: `less than ${formatInt(universe)}`,
      found: id,
    });
}

/** The records of one file, found by hopping over their counts. */
class Records {
  /** The byte offset of each record found, and of the one after them. */
  private readonly starts: Offsets;
  private readonly reader: BitReader;
  readonly source: ByteSource;

  constructor(
    readonly file: RegionSource,
    readonly universe?: number,
  ) {
    this.source = file.source;
    this.starts = new Offsets(universe === undefined ? 0 : HEADER_BYTES);
    this.reader = new BitReader(file.source);
  }

  get count(): number {
    return this.starts.length - 1;
  }

  /** Where the last record found claims to end. */
  get end(): number {
    return this.starts.last;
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
    const start = this.bitAt(record);
    const end = this.bitAt(record + 1);
    const open = (): BoundedCursor =>
      new BoundedCursor(openDecoder(RECORD, { reader: new BitReader(source, start, end) }, universe));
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
      ['header', this.starts.at(0)],
      ['lists', this.source.length, [part]],
    ]);
  }

  private bitAt(record: number): number {
    return Math.min(this.starts.at(Math.min(record, this.count)), this.source.length) * 8;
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
    this.header =
      universe === undefined ? undefined : (): Stream => headerStream(input.source, HEADER_BYTES, readHeader);
    records.find(RECORDS_TO_RECOGNISE);
  }

  get listCount(): number {
    return this.records.count;
  }

  get diagnostics(): Diagnostic[] {
    const { source, end, count } = this.records;
    if (end <= source.length) return [];
    const message = `The file ends inside list ${formatInt(count - 1)}, and any later lists are missing.`;
    const sides = { expected: `at least ${plural(end, 'byte')}`, found: plural(source.length, 'byte') };
    return [fileError('truncated', message, sides, byteSpan(source.length, 0))];
  }

  nameOf(list: number): string | undefined {
    return this.terms?.nameOf(list);
  }

  findMoreLists(): boolean {
    return this.records.find(RECORDS_PER_SEARCH);
  }

  streamOf(list: number, part: PartId): Stream {
    return (part === FREQUENCIES.id && this.frequencies ? this.frequencies : this.records).streamOf(list);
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
    const documents =
      source.length < HEADER_BYTES ? undefined : readHeader(Reader.over(new BitReader(source)));
    if (documents === undefined) return undefined;
    const records = new Records({ source }, documents);
    return /\.docs$/i.test(name) || holdsIds(records) ? new Collection(input, records) : undefined;
  },
};
