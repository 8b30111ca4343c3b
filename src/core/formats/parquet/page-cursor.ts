import { BitReader } from '../../bits/reader';
import type { Cursor } from '../../decode/cursor';
import type { Problem } from '../../decode/diagnostic';
import { Reader } from '../../decode/reader';
import type { Sink } from '../../decode/sink';
import { WrappingCursor } from '../../decode/wrapping-cursor';
import { formatBitCount } from '../../wording';
import type { Body } from './body';
import type { Chunk } from './chunk';
import type { ColumnPart } from './parts';

/** The problem, with the place that it is in before its message. */
export function placed<Found extends Problem>(place: string, problem: Found): Found {
  return { ...problem, message: `${place}: ${problem.message}` };
}

/** How far into its column a byte of a chunk lies, in bits, as if the chunks followed each other. */
export function progressAt(chunk: Chunk, byte: number): number {
  return 8 * (chunk.column.chunks[0].start + chunk.bytesBefore + byte - chunk.start);
}

/** One part of one page. It names the page in every problem, and accounts for the rest of its section. */
export class PageCursor extends WrappingCursor {
  private readonly start: number;

  /** `doubts` are failed checksums, which every listener hears, wherever in the page it starts. */
  constructor(
    inner: Cursor,
    private readonly body: Body,
    private readonly part: ColumnPart,
    private readonly doubts: readonly Problem[],
  ) {
    super(inner);
    this.start = inner.reader.position;
  }

  /** Spreads the stored bytes of the page over its section, so that costs add up to the size of the column. */
  override get progress(): number {
    const { chunk, page } = this.body;
    const fraction = (super.progress - this.start) / (this.reader.end - this.start || 1);
    return progressAt(chunk, page.start) + Math.round(8 * (page.end - page.start) * fraction);
  }

  override step(out: Sink): void {
    const { diagnostics } = out;
    for (const doubt of this.doubts) {
      if (!diagnostics.some(({ span }) => span === doubt.span)) out.report(doubt);
    }
    const earlier = diagnostics.length;
    try {
      super.step(out);
      if (this.done) this.explainRest(out);
    } finally {
      for (let at = earlier; at < diagnostics.length; at++)
        diagnostics[at] = placed(this.body.chunk.nameOf(this.body.page), diagnostics[at]);
    }
  }

  private explainRest(out: Sink): void {
    const { followedBy } = this.part;
    const length = this.reader.end - this.end;
    if (length <= 0) return;
    const r = Reader.over(new BitReader(this.reader.source, this.end, this.reader.end), out);
    const size = formatBitCount(length);
    r.explain?.unit('Rest of the page', { shape: 'block' });
    if (followedBy) {
      r.skip(length, followedBy, { role: 'payload', label: followedBy, meaning: `${size} of ${followedBy}` });
    } else if (r.peekRun(0) === length) {
      r.padding(length, 'closing zeros');
    } else {
      r.skip(length, 'surplus', { role: 'unread', label: 'unread', meaning: 'no value needs these bytes' });
      const sides = {
        expected: 'the end of the section',
        found: `${size} more`,
        severity: 'warning',
      } as const;
      r.report('trailing', `Bytes follow the last ${this.part.part.one}.`, sides);
    }
  }
}
