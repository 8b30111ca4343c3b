import { BoundedCursor } from '../../decode/bounded-cursor';
import { type Cursor, type CursorInput, type Target } from '../../decode/cursor';
import { Damage } from '../../decode/diagnostic';
import { readPadding } from '../../decode/padding';
import { PartsCursor } from '../../decode/parts-cursor';
import type { Sink } from '../../decode/sink';
import type { QueryLog, Trace } from '../../decode/trace';
import { openLayout } from '../../layout/layout';
import type { Layout } from '../../layout/spec';

import { formatHex, formatInt, plural } from '../../wording';
import { BaseCursor } from './base-cursor';
import { checksumOf } from './head';
import { type SegmentHeader, readSegmentHeader } from './segment';

/** An entry of the layout table, or why it cannot be used. */
export type LayoutLookup = (number: number) => Layout | string;

/** Reads one list of a container. Damage to a segment's payload loses no value of the next segment. */
export class SegmentsCursor extends PartsCursor {
  private segment: SegmentHeader | undefined = undefined;
  private segmentNumber = 0;
  private layout: Layout | undefined = undefined;

  /** `listEnd` is where the directory says that the list ends, which in a cut file lies past the reader's end. */
  constructor(
    input: CursorInput,
    private readonly listEnd: number,
    private readonly layoutOf: LayoutLookup,
  ) {
    super(input);
  }

  protected openPart(out: Sink): Cursor | undefined {
    const { reader } = this;
    if (reader.position >= this.listEnd) return undefined;
    reader.require(32, this.index === 0 ? 'this list' : 'a segment');
    const segment = readSegmentHeader(reader);
    const layout = this.layoutOf(segment.layoutNumber);
    if (out.trace) this.explainHeader(out.trace, segment, layout);
    if (typeof layout === 'string') {
      const message = 'A segment names a layout that cannot be read.';
      throw new Damage({
        kind: 'header',
        message,
        expected: 'a known layout',
        found: layout,
        span: segment.spans.layout,
      });
    }
    this.checkFits(segment);
    this.segment = segment;
    this.layout = layout;

    const payload = reader.fork(segment.payloadStart, segment.payloadStart + segment.bitLength);
    const cursor = openLayout(layout, { reader: payload, count: segment.count });
    return new BoundedCursor(segment.base === 0 ? cursor : new BaseCursor(cursor, segment.base));
  }

  protected closePart(part: BoundedCursor, out: Sink): void {
    const { reader, segment, layout } = this;
    if (!segment || !layout) return;
    this.segmentNumber++;
    const payloadEnd = segment.payloadStart + segment.bitLength;
    reader.position = Math.min(payloadEnd, reader.end);
    if (payloadEnd > reader.end && part.failed) {
      // The payload's own diagnostic has said where the file is cut.
      this.done = true;
      return;
    }
    this.index = this.partStart + segment.count;

    out.trace?.unit('Segment end', { shape: 'block' });
    const padding = reader.repacked({
      order: layout.codec.packing?.(layout.options).order ?? 'msb',
      swap: 1,
    });
    readPadding(padding, segment.checksumStart - payloadEnd, out);
    reader.position = segment.checksumStart;
    this.readChecksum(segment, out);
  }

  protected override skipParts(target: Target, log?: QueryLog): void {
    for (;;) {
      const reader = this.reader.fork();
      if (!this.part && reader.remaining === 0) return;
      const segment = this.part ? this.segment : readSegmentHeader(reader);
      const first = this.part ? this.partStart : this.index;
      if (!segment || segment.end >= reader.end || !this.liesBefore(target, segment, first)) return;
      log?.step(`Skip segment ${this.segmentNumber} and its ${plural(segment.count, 'value')}.`, [
        segment.spans.count,
        segment.spans.bitLength,
      ]);
      this.part = undefined;
      this.segmentNumber++;
      this.reader.position = segment.end;
      this.index = first + segment.count;
    }
  }

  /** A base other than zero is the last value of the segment before. */
  private liesBefore(target: Target, segment: SegmentHeader, first: number): boolean {
    if (target.kind === 'index') return first + segment.count <= target.index;
    const { base } = readSegmentHeader(this.reader.fork(segment.end));
    return base > 0 && base < target.value;
  }

  private checkFits(segment: SegmentHeader): void {
    if (segment.end > this.listEnd) {
      throw new Damage({
        kind: 'offset',
        message: 'A segment is longer than the directory allows its list to be.',
        expected: `an end by byte ${formatInt(this.listEnd / 8)}`,
        found: `byte ${formatInt(segment.end / 8)}`,
        span: segment.spans.bitLength,
      });
    }
    if (segment.count > this.left) {
      throw new Damage({
        kind: 'count',
        message: 'A segment holds more values than the directory gives its list.',
        expected: `at most ${formatInt(this.left)}`,
        found: formatInt(segment.count),
        span: segment.spans.count,
      });
    }
  }

  private readChecksum(segment: SegmentHeader, out: Sink): void {
    const { reader } = this;
    reader.require(32, "the segment's checksum");
    const stored = reader.word(4);
    const computed = checksumOf(reader.source, segment.start / 8, segment.checksumStart / 8);
    const verdict = stored === computed ? 'which agrees' : `but its bytes give ${formatHex(computed, 8)}`;
    out.trace?.unit('Segment end', { shape: 'word' });
    out.trace?.field(reader.last, {
      role: 'checksum',
      name: 'checksum',
      label: 'CRC-32',
      meaning: `${formatHex(stored, 8)} for the segment, ${verdict}`,
    });
    if (stored === computed) return;
    const message = `The checksum of segment ${this.segmentNumber - 1} disagrees with its bytes, so its values may be wrong.`;
    out.report({
      kind: 'checksum',
      message,
      expected: formatHex(computed, 8),
      found: formatHex(stored, 8),
      span: reader.last,
    });
  }

  private explainHeader(trace: Trace, segment: SegmentHeader, layout: Layout | string): void {
    const { spans, layoutNumber, count, base, bitLength } = segment;
    const spec = typeof layout === 'string' ? layout : layout.spec;
    const baseMeaning =
      base === 0 ? 'nothing is added to the values' : `${formatInt(base)} is added to every value`;
    trace.unit(`Segment ${this.segmentNumber}`, { shape: 'block', caption: spec });
    trace.field(spans.layout, {
      role: 'header',
      name: 'layout',
      label: `layout ${layoutNumber}`,
      meaning: `entry ${layoutNumber} of the layout table: ${spec}`,
    });
    trace.field(spans.count, {
      role: 'header',
      name: 'count',
      label: `count ${formatInt(count)}`,
      meaning: `the segment holds ${plural(count, 'value')}`,
    });
    trace.field(spans.base, {
      role: 'header',
      name: 'base',
      label: `base ${formatInt(base)}`,
      meaning: baseMeaning,
    });
    trace.field(spans.bitLength, {
      role: 'header',
      name: 'bit length',
      label: plural(bitLength, 'bit'),
      meaning: `the values take ${plural(bitLength, 'bit')}`,
    });
  }
}
