import { type Span, byteSpan } from '../../bits/span';
import { Damage, type Problem, mismatch, unlessDamaged } from '../../decode/diagnostic';
import { formatInt } from '../../wording';
import { canDecompress } from './decompress';
import { type Footer, MAGIC_BYTES } from './footer';
import { Page } from './page';
import type { PageSource } from './page-source';
import type { Leaf } from './schema';
import { COLUMN_INDEX, COMPRESSORS, ENCODINGS, PAGE_TYPES, TYPES, nameIn } from './shapes';
import { type Struct, ThriftReader, asNatural, asNaturals, asStruct, asStructs, asText } from './thrift';

/** A leaf of the schema, with its chunk in each row group. */
export interface Column extends Leaf {
  readonly source: PageSource;
  readonly chunks: Chunk[];
  /** Whether a null count in statistics is that of the entries without a value. */
  readonly trustsNullCounts: boolean;
}

/** The pages of one column in one row group. Their headers are read as they are asked for, and kept. */
export class Chunk {
  /** The pages are the bytes `[start, end)`. */
  readonly start: number;
  readonly end: number;
  /** The bytes of the column's earlier chunks. */
  readonly bytesBefore: number;
  readonly entries: number;
  readonly compressor: string;
  readonly metadata: Struct;
  /** Says why sound pages are not read here, as in "is encrypted". */
  readonly obstacle: string | undefined;
  /** Why no page can be read. */
  readonly problem: Problem | undefined;
  private readonly histogram: readonly number[];
  private readonly pages: Page[] = [];
  private columnIndex: { nulls: number[]; histograms: number[] } | undefined = undefined;

  constructor(
    readonly column: Column,
    readonly rowGroup: number,
    readonly description: Struct,
    private readonly footer: Footer,
  ) {
    const metadata = (this.metadata = asStruct(description.meta_data));
    const start = asNatural(metadata.dictionary_page_offset) || (asNatural(metadata.data_page_offset) ?? 0);
    const end = start + (asNatural(metadata.total_compressed_size) ?? 0);
    const earlier = column.chunks.at(-1);
    this.entries = asNatural(metadata.num_values) ?? 0;
    this.compressor = nameIn(COMPRESSORS, metadata.codec);
    this.obstacle = this.findObstacle();
    this.problem = this.findProblem(start, end);
    this.start = description.file_path ? 0 : Math.min(start, footer.start);
    this.end = description.file_path ? 0 : Math.min(end, footer.start);
    this.bytesBefore = earlier ? earlier.bytesBefore + earlier.end - earlier.start : 0;
    this.histogram = asNaturals(asStruct(metadata.size_statistics).definition_level_histogram);
  }

  /** The encodings that the footer lists, among them those of levels and of the dictionary. */
  get encodings(): string[] {
    const listed = asNaturals(this.metadata.encodings).map((encoding) => nameIn(ENCODINGS, encoding));
    const isUnlisted =
      this.metadata.dictionary_page_offset && !listed.some((name) => name.endsWith('DICTIONARY'));
    return isUnlisted ? [...listed, 'RLE_DICTIONARY'] : listed;
  }

  /** The encodings of the values, as nearly as the footer tells. */
  get valueEncodings(): string[] {
    const counted = asStructs(this.metadata.encoding_stats)
      .filter((pages) => nameIn(PAGE_TYPES, pages.page_type).startsWith('DATA'))
      .map((pages) => nameIn(ENCODINGS, pages.encoding));
    if (counted.length > 0) return counted;
    return this.encodings.filter(
      (name) => name !== 'BIT_PACKED' && (name !== 'RLE' || this.column.type === 'BOOLEAN'),
    );
  }

  /** The number of entries that have a value, where the footer tells. */
  get statedValues(): number | undefined {
    const { maxDefinition } = this.column;
    if (maxDefinition === 0 || this.entries === 0) return this.entries;
    const nulls = asNatural(asStruct(this.metadata.statistics).null_count);
    return this.fromStatistics(this.entries, this.histogram, nulls);
  }

  get endSpan(): Span {
    return byteSpan(this.end, 0);
  }

  /** The page at that place, counting pages of every kind; undefined after the last. May throw `Damage`. */
  pageAt(place: number): Page | undefined {
    const { pages } = this;
    if (this.problem) throw new Damage(this.problem);
    while (pages.length <= place) {
      const latest = pages.at(-1);
      const start = latest?.end ?? this.start;
      if (start >= this.end) return undefined;
      pages.push(
        new Page(this.column.source, start, this.end, latest ? latest.number + Number(latest.isData) : 0),
      );
    }
    return pages[place];
  }

  /** The entries of the data pages whose headers have been read. */
  get entriesFound(): number {
    return this.pages.reduce((sum, page) => sum + (page.isData ? page.entries : 0), 0);
  }

  /** The number of a data page's entries that have a value, where it is known without reading the body. */
  statedValuesOf(page: Page): number | undefined {
    const { entries, nulls, number } = page;
    const levels = this.column.maxDefinition + 1;
    if (levels === 1) return entries;
    if (nulls !== undefined && nulls <= entries) return entries - nulls;
    if (this.statedValues === this.entries) return entries;
    const stated = this.fromStatistics(entries, [], page.nullsByStatistics);
    if (stated !== undefined) return stated;
    const index = (this.columnIndex ??= this.readColumnIndex());
    const histogram = index.histograms.slice(number * levels, (number + 1) * levels);
    return this.fromStatistics(entries, histogram, index.nulls.at(number));
  }

  /** "Row group 2, page 5". */
  nameOf(page?: Page): string {
    const name = page && (page.isData ? `page ${formatInt(page.number)}` : page.kind);
    return `Row group ${formatInt(this.rowGroup)}${name ? `, ${name}` : ''}`;
  }

  private fromStatistics(entries: number, histogram: readonly number[], nulls?: number): number | undefined {
    const { maxDefinition, trustsNullCounts } = this.column;
    const isWhole =
      histogram.length === maxDefinition + 1 && histogram.reduce((sum, n) => sum + n) === entries;
    if (isWhole) return histogram[maxDefinition];
    return trustsNullCounts && nulls !== undefined && nulls <= entries ? entries - nulls : undefined;
  }

  private readColumnIndex(): NonNullable<Chunk['columnIndex']> {
    const start = asNatural(this.description.column_index_offset) ?? 0;
    const end = Math.min(start + (asNatural(this.description.column_index_length) ?? 0), this.footer.start);
    const reader = new ThriftReader(this.column.source, start, end, 'column index');
    const index = (start < end && unlessDamaged(() => reader.struct(COLUMN_INDEX))) || {};
    return {
      nulls: asNaturals(index.null_counts),
      histograms: asNaturals(index.definition_level_histograms),
    };
  }

  private findObstacle(): string | undefined {
    const { description, compressor } = this;
    const path = asText(description.file_path);
    if (description.crypto_metadata) return 'is encrypted';
    if (path) return `lies in another file, ${JSON.stringify(path)}`;
    const isRead = compressor === 'UNCOMPRESSED' || canDecompress(compressor) || this.entries === 0;
    return isRead
      ? undefined
      : `is compressed with ${COMPRESSORS.includes(compressor) ? '' : 'codec '}${compressor}`;
  }

  private findProblem(start: number, end: number): Problem | undefined {
    const { obstacle, footer, column } = this;
    const type = nameIn(TYPES, this.metadata.type);
    if (obstacle) {
      const expected = 'pages in this file, not encrypted, and plain or under Snappy, gzip, zstd or LZ4';
      const message = `The column chunk ${obstacle}, and is not read.`;
      return mismatch(
        'header',
        message,
        { expected, found: 'others' },
        byteSpan(Math.min(start, footer.start), 0),
      );
    }
    if (type !== column.type) {
      const message = 'The footer gives the column chunk another type than its column.';
      return mismatch('header', message, { expected: column.type, found: type }, footer.span);
    }
    if (start === end || (start >= MAGIC_BYTES && end <= footer.start)) return undefined;
    const range = (from: number, to: number): string => `bytes ${formatInt(from)} to ${formatInt(to)}`;
    const sides = { expected: `a part of ${range(MAGIC_BYTES, footer.start)}`, found: range(start, end) };
    return mismatch('offset', 'The footer places the column chunk outside the data.', sides, footer.span);
  }
}
