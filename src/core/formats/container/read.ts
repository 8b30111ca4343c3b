import { sliceSource } from '../../bits/pieces';
import { BitReader } from '../../bits/reader';
import { type ByteSource, readBytes } from '../../bits/source';
import { byteSpan } from '../../bits/span';
import { lastPassing } from '../../codecs/shared/directory-cursor';
import { BoundedCursor } from '../../decode/bounded-cursor';
import { openDecoder } from '../../decode/decoder-cursor';
import { type Diagnostic, unlessDamaged } from '../../decode/diagnostic';
import { Reader } from '../../decode/reader';
import type { Stream } from '../../decode/stream';
import { InputError, messageOf } from '../../errors';
import { pluginAdvice } from '../../codecs/registry';
import { type Layout, parseLayout } from '../../layout/spec';
import { formatInt, plural } from '../../wording';
import { type Format, type IndexFile, type Payload, fileError } from '../format';
import { IDS_AND_FREQUENCIES, type Part, type PartId, VALUES_ONLY } from '../parts';
import { type Region, divide } from '../regions';
import { MAX_NAME_BYTES } from '../term-names';
import {
  FIXED_BYTES,
  FLAG_FREQUENCIES,
  type FixedHeader,
  HEADER_CHECKSUM_AT,
  MAGIC,
  TABLES_CHECKSUM_AT,
  UTF8,
  VERSION,
  checksumOf,
  headStream,
  readFixedHeader,
  readLayoutTable,
} from './head';
import { checksumError, cutOff, unknownEntryWidth } from './problems';
import { type SegmentHeader, readSegmentHeader } from './segment';
import { SEGMENTS } from './segments';
import { LoneSegment } from './segments-bulk';

/** Describing a list hops over no more segments than this. */
const SEGMENTS_TO_DESCRIBE = 16;

/** A stream's entry in the directory, with byte offsets in the file. */
export interface StreamEntry {
  readonly start: number;
  readonly end: number;
  readonly count: number;
}

export class Container implements IndexFile {
  readonly format = 'container';
  readonly title = 'Bitstream container';
  readonly listCount: number;
  readonly isNative = true;
  readonly parts: readonly Part[];
  readonly universe: number | undefined;
  readonly diagnostics: Diagnostic[];
  readonly specs: readonly string[];
  /** Where the first segment starts. */
  readonly bodyStart: number;
  private readonly directoryStart: number;
  private readonly namesStart: number;
  private readonly layouts: (Layout | string)[] = [];
  private readonly reader: BitReader;

  constructor(
    readonly source: ByteSource,
    private readonly fixed: FixedHeader,
  ) {
    this.reader = new BitReader(source);
    this.parts = fixed.flags & FLAG_FREQUENCIES ? IDS_AND_FREQUENCIES : VALUES_ONLY;
    this.universe = fixed.universe === 0 ? undefined : fixed.universe;
    const listBytes = 2 * fixed.entryWidth * this.parts.length;
    this.directoryStart = FIXED_BYTES + fixed.layoutBytes;
    this.namesStart = this.directoryStart + fixed.lists * listBytes;
    this.bodyStart = this.namesStart + fixed.nameBytes;
    const isReadable = fixed.entryWidth === 4 || fixed.entryWidth === 8;
    const present = Math.floor(Math.max(0, source.length - this.directoryStart) / listBytes);
    this.listCount = isReadable ? Math.min(fixed.lists, present) : 0;
    this.specs = readLayoutTable(Reader.over(this.reader.fork(FIXED_BYTES * 8)), fixed.layoutBytes);
    const sizeProblems = isReadable ? this.checkSize() : [unknownEntryWidth(fixed.entryWidth)];
    this.diagnostics = [...this.checkHeader(), ...sizeProblems];
  }

  /** The name table, as it is stored. */
  get names(): ByteSource {
    return sliceSource(this.source, this.namesStart, this.bodyStart);
  }

  nameOf(list: number): string | undefined {
    const textStart = this.namesStart + 4 * this.fixed.lists;
    if (this.fixed.nameBytes === 0 || textStart > this.source.length) return undefined;
    const start = list === 0 ? 0 : this.numberAt(this.namesStart + 4 * (list - 1), 4);
    const end = Math.min(this.numberAt(this.namesStart + 4 * list, 4), this.bodyStart - textStart);
    return (
      UTF8.decode(readBytes(this.source, textStart + start, Math.min(end - start, MAX_NAME_BYTES))) ||
      undefined
    );
  }

  entryOf(list: number, part: PartId): StreamEntry {
    const width = this.fixed.entryWidth;
    const stream = list * this.parts.length + (part === this.parts[0].id ? 0 : 1);
    const at = this.directoryStart + stream * 2 * width;
    const start = this.bodyStart + (stream === 0 ? 0 : this.numberAt(at - 2 * width, width));
    return {
      start,
      end: Math.max(start, this.bodyStart + this.numberAt(at, width)),
      count: this.numberAt(at + width, width),
    };
  }

  /** The headers of a stream's segments, as far as they can be read. Decoding the stream reports any damage. */
  *segmentsOf(entry: StreamEntry): Generator<SegmentHeader> {
    const r = Reader.over(this.readerOf(entry));
    while (r.remaining > 0) {
      const segment = unlessDamaged(() => readSegmentHeader(r));
      if (!segment) return;
      yield segment;
      r.position = segment.end;
    }
  }

  streamOf(list: number, part: PartId): Stream {
    const entry = this.entryOf(list, part);
    const { source } = this;
    const lone = LoneSegment.at(source, entry, this.layoutOf);
    const { spec, bitLength } = lone ?? this.describe(entry);
    return {
      source,
      layout: spec,
      count: entry.count,
      start: entry.start * 8,
      end: entry.end * 8,
      bitLength,
      open: () => this.open(entry),
      bulk: lone && ((out) => lone.decode(out)),
    };
  }

  private open(entry: StreamEntry): BoundedCursor {
    const input = { reader: this.readerOf(entry), count: entry.count };
    return new BoundedCursor(
      openDecoder(SEGMENTS, input, { listEnd: entry.end * 8, layoutOf: this.layoutOf }),
    );
  }

  private describe(entry: StreamEntry): { spec: string; bitLength: number } {
    const specs = new Set<string>();
    let bitLength = (entry.end - entry.start) * 8;
    let described = 0;
    for (const segment of this.segmentsOf(entry)) {
      specs.add(this.specs[segment.layoutNumber] ?? 'unknown layout');
      bitLength -= segment.end - segment.start - segment.bitLength;
      if (++described === SEGMENTS_TO_DESCRIBE) break;
    }
    const spec = [...specs].join(' + ') || (entry.count === 0 ? 'empty list' : 'missing');
    return { spec, bitLength: Math.max(0, bitLength) };
  }

  payloadsOf(list: number, part: PartId): Payload[] {
    const payloads: Payload[] = [];
    let first = 0;
    for (const segment of this.segmentsOf(this.entryOf(list, part))) {
      const entry = this.layoutOf(segment.layoutNumber);
      const layout = typeof entry === 'string' ? undefined : entry;
      const order = layout?.codec.packing?.(layout.options).order ?? 'msb';
      const end = Math.min(segment.payloadStart + segment.bitLength, this.source.length * 8);
      payloads.push({ start: segment.payloadStart, end, order, layout, first, base: segment.base });
      first += segment.count;
    }
    return payloads;
  }

  regions(): Region[] {
    return divide({ source: this.source }, [
      ['header', FIXED_BYTES],
      ['layout table', this.directoryStart],
      ['directory', this.namesStart],
      ['names', this.bodyStart],
      ['lists', this.endOf(this.listCount), this.parts],
    ]);
  }

  header(): Stream {
    return headStream(this.source, this.bodyStart);
  }

  verify(): Diagnostic[] {
    if (this.bodyStart > this.source.length) return [];
    const computed = checksumOf(this.source, FIXED_BYTES, this.bodyStart);
    if (computed === this.fixed.tablesChecksum) return [];
    const subject = 'layout table, directory and names';
    return [checksumError(subject, TABLES_CHECKSUM_AT, this.fixed.tablesChecksum, computed)];
  }

  readonly layoutOf = (number: number): Layout | string => {
    return number < this.specs.length
      ? (this.layouts[number] ??= this.parseEntry(number))
      : this.parseEntry(number);
  };

  private parseEntry(number: number): Layout | string {
    if (number >= this.specs.length) return `entry ${formatInt(number)} of a table of ${this.specs.length}`;
    try {
      return parseLayout(this.specs[number]);
    } catch (error) {
      // A guess at what was meant would not help here, since no one typed the name.
      const [cause] = messageOf(error).split('. ');
      const advice = pluginAdvice();
      const isUnknown = advice !== '' && messageOf(error).endsWith(advice);
      return `"${this.specs[number].slice(0, 200)}" (${isUnknown ? `${cause}. ${advice}` : cause})`;
    }
  }

  private readerOf({ start, end }: StreamEntry): BitReader {
    return new BitReader(this.source, Math.min(start, this.source.length) * 8, end * 8);
  }

  /** The byte at which the first `lists` lists end. */
  private endOf(lists: number): number {
    return lists === 0 ? this.bodyStart : this.entryOf(lists - 1, this.parts[this.parts.length - 1].id).end;
  }

  private numberAt(offset: number, bytes: number): number {
    this.reader.position = offset * 8;
    return this.reader.word(bytes);
  }

  private checkHeader(): Diagnostic[] {
    const computed = checksumOf(this.source, 0, HEADER_CHECKSUM_AT);
    const stored = this.fixed.checksum;
    return computed === stored ? [] : [checksumError('header', HEADER_CHECKSUM_AT, stored, computed)];
  }

  private checkSize(): Diagnostic[] {
    const { source, bodyStart } = this;
    if (bodyStart > source.length)
      return [cutOff(source, this.namesStart > source.length ? 'the directory' : 'the names', bodyStart)];
    const end = this.endOf(this.listCount);
    if (end === source.length) return [];
    if (end > source.length) {
      const cutList = lastPassing(0, this.listCount - 1, (lists) => this.endOf(lists) <= source.length);
      return [cutOff(source, `list ${formatInt(cutList)}`, end)];
    }
    const sides = { expected: 'the end of the file', found: `${plural(source.length - end, 'byte')} more` };
    return [
      fileError(
        'trailing',
        'The file goes on after its last list.',
        sides,
        byteSpan(end, source.length - end),
      ),
    ];
  }
}

/** What is left of a container that ends inside its fixed header. */
function cutInsideHeader(source: ByteSource): IndexFile {
  return {
    format: 'container',
    title: 'Bitstream container',
    listCount: 0,
    isNative: true,
    parts: VALUES_ONLY,
    diagnostics: [cutOff(source, 'its header', FIXED_BYTES)],
    nameOf: () => undefined,
    regions: () => divide({ source }, [['header', FIXED_BYTES]]),
    streamOf(list) {
      throw new InputError(`There is no list ${list}.`);
    },
  };
}

export const CONTAINER_FORMAT: Format = {
  id: 'container',
  open({ source }) {
    const start = readBytes(source, 0, MAGIC.length);
    if (start.length < 4 || start.some((byte, at) => byte !== MAGIC[at])) return undefined;
    if (source.length < FIXED_BYTES) return cutInsideHeader(source);
    const fixed = readFixedHeader(Reader.over(new BitReader(source)));
    if (fixed.version !== VERSION) {
      throw new InputError(
        `The container has version ${fixed.version} at byte 8, and this release reads version ${VERSION}. Update Bitstream Inspector.`,
      );
    }
    return new Container(source, fixed);
  },
};
