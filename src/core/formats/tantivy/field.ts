import { BitReader } from '../../bits/reader';
import type { ByteSource } from '../../bits/source';
import { byteSpan } from '../../bits/span';
import { BoundedCursor } from '../../decode/bounded-cursor';
import { openDecoder } from '../../decode/decoder-cursor';
import { Damage, mismatch, unlessDamaged } from '../../decode/diagnostic';
import type { Stream } from '../../decode/stream';
import { MAIN_PART, type PartId } from '../parts';
import { unreadableStream } from '../unreadable';
import type { Dictionary } from './dictionary';
import { TOKEN_COUNT_BYTES } from './envelope';
import { type ListShape, frequencyBits, readShape } from './list-shape';
import { ALL_ONES, BLOCKS_AND_TAIL } from './postings';
import { type TermWriter, termWriterFor } from './term-text';

const LAYOUT = 'tantivy postings';
const TERMS_TO_JUDGE_TYPE = 8;
/** In a JSON field only the text terms have frequencies, so one list does not speak for all. */
const LISTS_TO_JUDGE_FREQUENCIES = 64;

/** The lists of one field, by the ordinal of their term. No method throws on damage. */
export class IndexedField {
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
      return unreadableStream(nothing, LAYOUT, mismatch('offset', message, sides, place));
    }
    try {
      return listStream(list.reader, readShape(list.reader, list.count), part === MAIN_PART);
    } catch (error) {
      if (error instanceof Damage) return unreadableStream(list.reader, LAYOUT, error.problem);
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

function listStream(list: BitReader, shape: ListShape, isIds: boolean): Stream {
  const { source, end } = list;
  const { count } = shape;
  const isStored = isIds || shape.hasFrequencies;
  const start = isStored ? list.position : end;
  const ofFrequencies = unlessDamaged(() => frequencyBits(list, shape)) ?? 0;
  const bitLength = isIds ? list.remaining - ofFrequencies : ofFrequencies;
  const open = (): BoundedCursor => {
    const input = { reader: list.fork(start), count };
    return new BoundedCursor(
      isStored
        ? openDecoder(BLOCKS_AND_TAIL, input, { shape, isIds })
        : openDecoder(ALL_ONES, input, undefined),
    );
  };
  return { source, layout: LAYOUT, count, start, end, bitLength, open };
}
