import type { BitReader } from '../../bits/reader';
import type { ByteSource } from '../../bits/source';
import { byteSpan } from '../../bits/span';
import { BoundedCursor } from '../../decode/bounded-cursor';
import { Damage, isError, mismatch, unlessDamaged } from '../../decode/diagnostic';
import { Reader } from '../../decode/reader';
import { Sink } from '../../decode/sink';
import { type Stream, decodeUntil, skipUntil } from '../../decode/stream';
import type { PartId } from '../parts';
import { unreadableStream } from '../unreadable';
import { readPostingCount } from './block-lists';
import type { Encoding, ListInput } from './encoding';
import type { BitRange } from './section';
import { readSequenceHeader } from './sequence-lists';
import { type Structure, pisaReader } from './structure';

/** A trial reads this many values at each end of a list: past the first block, partition and sample. */
const TRIAL_VALUES = 300;
/** A wrong encoding mostly fails within the first block. */
const TRIAL_STRIDE = 129;

/** The lists of a file, as any encoding would read them. */
export class Lists {
  constructor(
    readonly source: ByteSource,
    readonly structure: Structure,
  ) {}

  get count(): number {
    return this.structure.sections.at(0)?.lists ?? 0;
  }

  /** The number of postings in a list, which all encodings of a family store alike. */
  lengthOf(list: number): number | undefined {
    const { family, documents } = this.structure;
    return unlessDamaged(() => {
      const r = Reader.over(this.readerOf(this.rangeOf(list, 'values', false)));
      return family === 'block' ? readPostingCount(r, documents) : readSequenceHeader(r, documents).count;
    });
  }

  streamOf(list: number, part: PartId, encoding: Encoding): Stream {
    const padded = this.open(list, part, encoding, true);
    if (list < this.count - 1) return padded;
    // A list can end in as many zeros as the padding has, so only decoding tells whether the file has any.
    const lastInFile = this.structure.family === 'block' ? 'frequencies' : part;
    const faultIf = (isPadded: boolean): number => faultOf(this.open(list, lastInFile, encoding, isPadded));
    return faultIf(false) < faultIf(true) ? this.open(list, part, encoding, false) : padded;
  }

  /** How badly an encoding reads a list: up to 1 for each of its two parts. The work is bounded. */
  faultsOf(list: number, encoding: Encoding): number {
    return (
      faultOf(this.streamOf(list, 'values', encoding)) + faultOf(this.streamOf(list, 'frequencies', encoding))
    );
  }

  private open(list: number, part: PartId, encoding: Encoding, isPadded: boolean): Stream {
    const { source, structure } = this;
    const layout = `PISA ${encoding.id}`;
    let ids: BitRange;
    let own: BitRange;
    try {
      ids = this.rangeOf(list, 'values', isPadded);
      own = part === 'values' ? ids : this.rangeOf(list, part, isPadded);
    } catch (error) {
      if (!(error instanceof Damage)) throw error;
      return unreadableStream(pisaReader(source, 0, 0), layout, error.problem);
    }
    const input = (): ListInput => ({
      ids: this.readerOf(ids),
      frequencies: this.readerOf(own),
      end: ids.end,
      documents: structure.documents,
      parameters: structure,
    });
    const { position: start, end } = this.readerOf(own);
    let frequencyBits: number | undefined;
    return {
      source,
      layout,
      count: this.lengthOf(list),
      start,
      end,
      // Worked out only when asked for, because in the block family it takes a pass over the list.
      get bitLength(): number {
        if (!encoding.frequencyBits) return end - start;
        frequencyBits ??= unlessDamaged(() => encoding.frequencyBits?.(input())) ?? 0;
        const within = Math.max(0, Math.min(frequencyBits, end - start));
        return part === 'frequencies' ? within : end - start - within;
      },
      open: () => new BoundedCursor(encoding.open(input(), part)),
    };
  }

  private rangeOf(list: number, part: PartId, isPadded: boolean): BitRange {
    const { family, sections } = this.structure;
    const section = sections.at(family === 'sequence' && part === 'frequencies' ? 1 : 0);
    if (section && list < section.lists) return section.rangeOf(list, isPadded);
    const sides = { expected: 'the offset of the list', found: 'none that can be read' };
    const message = 'The file is cut short or damaged before the offsets of this list.';
    throw new Damage(mismatch('truncated', message, sides, byteSpan(this.source.length, 0)));
  }

  private readerOf({ start, end }: BitRange): BitReader {
    return pisaReader(this.source, Math.min(start, this.source.length * 8), end);
  }
}

/** 1 for errors, and a half for mere warnings, such as padding that a sloppy encoder left dirty. */
function faultOf(stream: Stream): number {
  const cursor = stream.open();
  const out = new Sink();
  const isDamaged = (): boolean => out.diagnostics.some(isError);
  while (!cursor.done && !isDamaged()) {
    if (cursor.index >= TRIAL_VALUES) skipUntil(cursor, (stream.count ?? 0) - TRIAL_VALUES);
    decodeUntil(cursor, out, cursor.index + TRIAL_STRIDE);
  }
  if (cursor.failed || isDamaged()) return 1;
  return out.diagnostics.length > 0 ? 0.5 : 0;
}
