import type { ByteSource } from '../../bits/source';
import { type Span, byteSpan } from '../../bits/span';
import { Damage, type DiagnosticKind, type Problem, type Sides, mismatch } from '../../decode/diagnostic';
import { formatHex, formatInt, plural } from '../../wording';
import { checksumOf } from '../container/head';
import { ENCODINGS, PAGE_HEADER, PAGE_TYPES, nameIn } from './shapes';
import { type ThriftListener, ThriftReader, asNatural, asStruct } from './thrift';

export type LevelKind = 'repetition' | 'definition';

const KINDS = {
  DATA_PAGE: ['data page v1', 'data_page_header'],
  DATA_PAGE_V2: ['data page v2', 'data_page_header_v2'],
  DICTIONARY_PAGE: ['dictionary page', 'dictionary_page_header'],
} as const;
const OTHER_KIND = ['page without values', ''] as const;
/** The levels of a page are counted without a pause. */
const MAX_ENTRIES = 2 ** 28;

/** What the header of a page says. Making one throws `Damage` unless it is whole and fits its chunk. */
export class Page {
  readonly kind: (typeof KINDS)[keyof typeof KINDS][0] | (typeof OTHER_KIND)[0];
  /** The body is the bytes `[bodyStart, end)`. */
  readonly bodyStart: number;
  readonly end: number;
  /** The bytes of the body before compression. */
  readonly size: number;
  /** Nulls included. */
  readonly entries: number;
  readonly encoding: string;
  readonly levelEncodings: Record<LevelKind, string>;
  /** Both are 0 unless the page is of version 2, whose levels lie before its compressed bytes. */
  readonly levelBytes: Record<LevelKind, number>;
  readonly isCompressed: boolean;
  /** What a version 2 header says, and what the statistics do. */
  readonly nulls: number | undefined;
  readonly nullsByStatistics: number | undefined;
  /** The number of entries that have a value, once the levels have been read. */
  countedValues: number | undefined = undefined;
  private readonly checksum: number | undefined;
  private checksumProblems: Problem[] | undefined = undefined;

  /** `number` counts the data pages of the chunk before this page. */
  constructor(
    private readonly source: ByteSource,
    readonly start: number,
    private readonly chunkEnd: number,
    readonly number: number,
  ) {
    const reader = new ThriftReader(source, start, chunkEnd, 'page header');
    const header = reader.struct(PAGE_HEADER);
    this.bodyStart = reader.position;
    const type = nameIn(PAGE_TYPES, this.required(header.type, 'type'));
    const [kind, member] = type in KINDS ? KINDS[type as keyof typeof KINDS] : OTHER_KIND;
    const own = asStruct(header[member]);
    const levelBytes = (level: LevelKind, name = `${level}_levels_byte_length`): number =>
      kind === 'data page v2' ? this.required(own[name], name) : 0;
    const levelEncoding = (level: LevelKind): string =>
      kind === 'data page v1' ? nameIn(ENCODINGS, own[`${level}_level_encoding`]) : 'RLE';
    this.kind = kind;
    this.end = this.bodyStart + this.required(header.compressed_page_size, 'compressed_page_size');
    this.size = this.required(header.uncompressed_page_size, 'uncompressed_page_size');
    this.entries = member ? this.required(own.num_values, 'num_values') : 0;
    this.encoding = nameIn(ENCODINGS, own.encoding);
    this.levelEncodings = {
      repetition: levelEncoding('repetition'),
      definition: levelEncoding('definition'),
    };
    this.levelBytes = { repetition: levelBytes('repetition'), definition: levelBytes('definition') };
    this.isCompressed = own.is_compressed !== false;
    this.nulls = asNatural(own.num_nulls);
    this.nullsByStatistics = asNatural(asStruct(own.statistics).null_count);
    this.checksum = typeof header.crc === 'number' ? header.crc >>> 0 : undefined;
    this.checkSizes();
  }

  get isData(): boolean {
    return this.kind.startsWith('data');
  }

  /** Where the bytes that may be compressed start. */
  get packedStart(): number {
    return this.bodyStart + this.levelBytes.repetition + this.levelBytes.definition;
  }

  /** The number of bytes that those stand for. */
  get unpackedSize(): number {
    return this.size - (this.packedStart - this.bodyStart);
  }

  /** Reads the header again, for a listener. */
  replayHeader(listener: ThriftListener): void {
    new ThriftReader(this.source, this.start, this.chunkEnd, 'page header').struct(PAGE_HEADER, listener);
  }

  /** A problem at a member of the header, or at the whole header if it lacks that member. */
  problem(kind: DiagnosticKind, message: string, sides: Sides, member: string): Problem {
    let span: Span = byteSpan(this.start, this.bodyStart - this.start);
    this.replayHeader({
      field(field) {
        if (field.member?.name === member) span = byteSpan(field.from, field.to - field.from);
      },
    });
    return mismatch(kind, message, sides, span);
  }

  /** Nothing, or a CRC that does not match. */
  checkChecksum(): Problem[] {
    const { checksum } = this;
    if (checksum === undefined || this.checksumProblems) return this.checksumProblems ?? [];
    const found = checksumOf(this.source, this.bodyStart, this.end);
    const sides = { expected: formatHex(checksum, 8), found: formatHex(found, 8) };
    const message = 'The body does not match the CRC-32 in its header.';
    return (this.checksumProblems =
      found === checksum ? [] : [this.problem('checksum', message, sides, 'crc')]);
  }

  private required(value: unknown, member: string): number {
    const number = asNatural(value);
    if (number !== undefined) return number;
    const sides = { expected: 'a number from 0 up', found: typeof value === 'number' ? value : 'none' };
    throw new Damage(this.problem('header', `The page header has no valid ${member}.`, sides, member));
  }

  private checkSizes(): void {
    const { bodyStart, end, chunkEnd, packedStart, entries } = this;
    const atMost = (bytes: number): string => `at most ${plural(bytes, 'byte')}`;
    if (end > chunkEnd) {
      const sides = { expected: atMost(chunkEnd - bodyStart), found: end - bodyStart };
      throw new Damage(
        this.problem('truncated', 'The page runs past its column chunk.', sides, 'compressed_page_size'),
      );
    }
    if (packedStart > end || this.unpackedSize < 0) {
      const sides = {
        expected: atMost(Math.min(end - bodyStart, this.size)),
        found: packedStart - bodyStart,
      };
      const message = 'The levels are said to be longer than the page.';
      throw new Damage(this.problem('header', message, sides, 'definition_levels_byte_length'));
    }
    if (entries > MAX_ENTRIES) {
      const sides = { expected: `at most ${formatInt(MAX_ENTRIES)}`, found: entries };
      throw new Damage(
        this.problem('count', 'The page has more entries than can be read here.', sides, 'num_values'),
      );
    }
  }
}
