import { joinSources, sliceSource } from '../../bits/pieces';
import type { ByteSource } from '../../bits/source';
import type { Spool } from '../../bits/spool';
import { type Lane, SpoolLanes } from '../../bits/spool-lanes';
import type { IndexFile } from '../format';
import { IDS_AND_FREQUENCIES, type Part, findPart } from '../parts';
import { DirectoryWriter } from './directory-writer';
import { writeHead } from './head';
import { type Segment, writeSegment } from './segment';

const NOT_ASCII = /[\u0080-\uffff]/;

/** Those of a file's parts that version 1 has room for, in the order that they are written. */
export function storableParts(file: Pick<IndexFile, 'parts'>): Part[] {
  return IDS_AND_FREQUENCIES.flatMap(({ id }) => findPart(file, id) ?? []);
}

/** Builds a container stream by stream: each list's values, then its frequencies if the file has any. */
export class ContainerWriter {
  private readonly specs: string[];
  private readonly lanes: SpoolLanes;
  private readonly segments: Lane;
  private readonly directory: DirectoryWriter;
  /** The body so far: stretches of the spool, and of other files that are kept as they are. */
  private readonly stretches: { source: ByteSource | 'spool'; from: number; to: number }[] = [];
  private spooled = 0;
  private bodyBytes = 0;
  private streamCount = 0;

  /** `specs` starts the layout table, so that kept segments keep their layout numbers. */
  constructor(spool: Spool, specs: readonly string[] = []) {
    this.specs = [...specs];
    this.lanes = new SpoolLanes(spool);
    this.segments = this.lanes.addLane();
    this.directory = new DirectoryWriter(this.lanes.addLane());
  }

  /** Names that go through this writer's spool. Finish them only once every stream has ended. */
  createNameWriter(): NameWriter {
    return new NameWriter(this.lanes.addLane(), this.lanes.addLane());
  }

  addSegment(segment: Segment): void {
    const { spec } = segment.layout;
    if (!this.specs.includes(spec)) this.specs.push(spec);
    const bytes = writeSegment(this.segments.writer(), segment, this.specs.indexOf(spec));
    this.extend('spool', this.spooled, this.spooled + bytes, segment.count);
    this.spooled += bytes;
  }

  /** Takes over whole segments of another container, byte for byte. */
  keepSegments(source: ByteSource, from: number, to: number, count: number): void {
    this.extend(source, from, to, count);
  }

  endStream(): void {
    this.directory.add(this.bodyBytes, this.streamCount);
    this.streamCount = 0;
  }

  /** `parts` are those that were written for each list, as `storableParts` gives them. */
  finish(file: { parts: readonly Part[]; universe?: number; names: ByteSource }): ByteSource {
    const { parts, universe, names } = file;
    const head = writeHead({
      hasFrequencies: parts.length > 1,
      universe,
      names,
      layouts: this.specs,
      directory: this.directory.finish(),
    });
    const spooled = this.segments.finish();
    const body = this.stretches.map(({ source, from, to }) =>
      sliceSource(source === 'spool' ? spooled : source, from, to),
    );
    return joinSources([head, ...body]);
  }

  private extend(source: ByteSource | 'spool', from: number, to: number, count: number): void {
    const latest = this.stretches.at(-1);
    if (latest?.source === source && latest.to === from) latest.to = to;
    else this.stretches.push({ source, from, to });
    this.bodyBytes += to - from;
    this.streamCount += count;
  }
}

/** Builds the name table: where each name ends, then the names. */
export class NameWriter {
  private readonly encoder = new TextEncoder();
  private textBytes = 0;

  constructor(
    private readonly ends: Lane,
    private readonly text: Lane,
  ) {}

  add(name = ''): void {
    const text = this.text.writer();
    const before = text.length;
    // The encoder takes longer to start than a short name takes to copy.
    if (NOT_ASCII.test(name)) text.bytes(this.encoder.encode(name));
    else for (let at = 0; at < name.length; at++) text.write(name.charCodeAt(at), 8);
    this.textBytes += (text.length - before) / 8;
    this.ends.writer().word(this.textBytes, 4);
  }

  /** Empty when no list has a name. */
  finish(): ByteSource {
    return joinSources(this.textBytes === 0 ? [] : [this.ends.finish(), this.text.finish()]);
  }
}
