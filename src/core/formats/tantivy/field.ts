import { BitReader } from '../../bits/reader';
import type { ByteSource } from '../../bits/source';
import { byteSpan } from '../../bits/span';
import { mismatch, unlessDamaged } from '../../codecs/shared/mismatch';
import { BoundedCursor } from '../../decode/bounded-cursor';
import { Cursor } from '../../decode/cursor';
import { Damage, type Problem } from '../../decode/diagnostic';
import type { Stream } from '../../decode/stream';
import type { PartId } from '../parts';
import type { Dictionary } from './dictionary';
import { ListCursor, OnesCursor } from './list-cursor';
import { type ListShape, frequencyBits, readShape } from './list-shape';
import { type TermWriter, termWriterFor } from './term-text';

/** A field's part of the `.idx` file is a u64, the number of its tokens, and then its lists in term order. */
export const TOKEN_COUNT_BYTES = 8;
const LAYOUT = 'tantivy postings';
const TERMS_TO_JUDGE_TYPE = 8;
/** In a JSON field only the text terms have frequencies, so one list does not speak for all. */
const LISTS_TO_JUDGE_FREQUENCIES = 64;

/** A list that cannot even be started. */
class FailingCursor extends Cursor {
  constructor(
    reader: BitReader,
    private readonly problem: Problem,
  ) {
    super({ reader });
  }

  step(): void {
    throw new Damage(this.problem);
  }
}

/** The lists of one field, by the ordinal of their term. No method throws on damage. */
export class Field {
  private writeTerm: TermWriter | undefined = undefined;

  /** The field's bytes in `source` are `[from, to)`. */
  constructor(
    readonly number: number,
    private readonly dictionary: Dictionary,
    private readonly source: ByteSource,
    readonly from: number,
    readonly to: number,
  ) {}

  get listCount(): number {
    return this.dictionary.termCount;
  }

  hasFrequencies(): boolean {
    return this.spreadOrdinals(LISTS_TO_JUDGE_FREQUENCIES).some((ordinal) => {
      const list = this.locate(ordinal);
      return list && unlessDamaged(() => readShape(list.reader, list.count))?.hasFrequencies;
    });
  }

  termOf(ordinal: number): string | undefined {
    const { dictionary } = this;
    return unlessDamaged(() => {
      this.writeTerm ??= termWriterFor(
        this.spreadOrdinals(TERMS_TO_JUDGE_TYPE).map((sample) => dictionary.termAt(sample)),
      );
      return this.writeTerm(dictionary.termAt(ordinal));
    });
  }

  streamOf(ordinal: number, part: PartId): Stream {
    const list = this.locate(ordinal);
    if (!list) {
      const message = "The list's entry in the .term file is damaged.";
      const sides = { expected: 'a count and a place within the field', found: 'none' };
      const place = byteSpan(Math.min(this.from, this.source.length), 0);
      const nothing = new BitReader(this.source, place.start, place.start);
      return failingStream(nothing, mismatch('offset', message, sides, place));
    }
    try {
      return listStream(list.reader, readShape(list.reader, list.count), part);
    } catch (error) {
      if (error instanceof Damage) return failingStream(list.reader, error.problem);
      throw error;
    }
  }

  private locate(ordinal: number): { reader: BitReader; count: number } | undefined {
    const info = unlessDamaged(() => this.dictionary.infoAt(ordinal));
    const base = this.from + TOKEN_COUNT_BYTES;
    if (!info || info.count === 0 || info.from > info.to || base + info.to > this.to) return undefined;
    const start = Math.min(base + info.from, this.source.length);
    return { reader: new BitReader(this.source, start * 8, (base + info.to) * 8), count: info.count };
  }

  /** Up to `wanted` ordinals at even distances, from the first to the last. */
  private spreadOrdinals(wanted: number): number[] {
    const length = Math.min(wanted, this.listCount);
    const distance = (this.listCount - 1) / Math.max(1, length - 1);
    return Array.from({ length }, (_, step) => Math.round(step * distance));
  }
}

function streamOver(reader: BitReader, open: (reader: BitReader) => Cursor): Stream {
  return {
    source: reader.source,
    layout: LAYOUT,
    count: undefined,
    start: reader.position,
    end: reader.end,
    bitLength: reader.remaining,
    open: () => new BoundedCursor(open(reader.fork())),
  };
}

function failingStream(list: BitReader, problem: Problem): Stream {
  return streamOver(list, (reader) => new FailingCursor(reader, problem));
}

function listStream(list: BitReader, shape: ListShape, part: PartId): Stream {
  const { count } = shape;
  if (part === 'frequencies' && !shape.hasFrequencies) {
    return { ...streamOver(list.fork(list.end), (reader) => new OnesCursor({ reader, count })), count };
  }
  const ofFrequencies = unlessDamaged(() => frequencyBits(list, shape)) ?? 0;
  const bitLength = part === 'values' ? list.remaining - ofFrequencies : ofFrequencies;
  return { ...streamOver(list, (reader) => new ListCursor(reader, shape, part)), count, bitLength };
}
