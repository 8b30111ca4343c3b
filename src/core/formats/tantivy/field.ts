import { BitReader } from '../../bits/reader';
import type { ByteSource } from '../../bits/source';
import { byteSpan } from '../../bits/span';
import { BoundedCursor } from '../../decode/bounded-cursor';
import { openDecoder } from '../../decode/decoder-cursor';
import { Damage, mismatch, unlessDamaged } from '../../decode/diagnostic';
import type { Deletions, Stream } from '../../decode/stream';
import { FREQUENCIES, MAIN_PART, POSITIONS, type PartId } from '../parts';
import { PositionsCursor } from '../positions';
import { unreadableStream } from '../unreadable';
import { noPositions, onesForFrequencies } from '../unstored';
import type { ByteRange } from './byte-range';
import type { Dictionary } from './dictionary';
import { TOKEN_COUNT_BYTES } from './envelope';
import { type ListShape, frequencyBits, readShape } from './list-shape';
import type { SchemaField } from './meta';
import { POSITION_STEPS, countPositions } from './positions';
import { BLOCKS_AND_TAIL } from './postings';
import { type TermWriter, termWriterFor, termWriterOf, untypedJsonText } from './term-text';

const LAYOUT = 'tantivy postings';
const TERMS_TO_JUDGE_TYPE = 8;
/** In a JSON field only the text terms have frequencies, so one list does not speak for all. */
const LISTS_TO_JUDGE_FREQUENCIES = 64;

/** What the segment's other files add to a field, where they are there. */
export interface FieldExtras {
  readonly schema: SchemaField | undefined;
  readonly positions: { readonly path: string; readonly bytes: ByteRange } | undefined;
  readonly deletions: Deletions | undefined;
}

/** The lists of one field, by the ordinal of their term. No method throws on damage. */
export class IndexedField {
  private writeTerm: TermWriter | undefined = undefined;
  private writeFormerTerm: TermWriter | undefined = undefined;

  /** The field's bytes in `source` are `[from, to)`. */
  constructor(
    readonly number: number,
    private readonly dictionary: Dictionary,
    private readonly source: ByteSource,
    readonly from: number,
    readonly to: number,
    readonly extras: FieldExtras,
  ) {}

  get name(): string {
    return this.extras.schema?.name ?? `field ${this.number}`;
  }

  get description(): string {
    const { schema } = this.extras;
    return `field ${this.number}${schema ? ` (${JSON.stringify(schema.name)}, of type ${schema.type})` : ''}`;
  }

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
    return unlessDamaged(() => {
      this.writeTerm ??= termWriterOf(this.extras.schema?.type ?? '') ?? termWriterFor(this.sampleTerms());
      return this.writeTerm(this.dictionary.termAt(ordinal));
    });
  }

  /** The term as the first release wrote it, which knew no schema. */
  formerTermOf(ordinal: number): string | undefined {
    return unlessDamaged(() => {
      this.writeFormerTerm ??= termWriterFor(this.sampleTerms(), untypedJsonText);
      return this.writeFormerTerm(this.dictionary.termAt(ordinal));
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
      const shape = readShape(list.reader, list.count);
      if (part === POSITIONS.id) return this.positionsOf(ordinal, shape);
      if (part === MAIN_PART) return listStream(list.reader, shape, true, this.extras.deletions);
      if (shape.hasFrequencies) return listStream(list.reader, shape, false);
      return { ...onesForFrequencies(this.source, list.reader.end, list.count), layout: LAYOUT };
    } catch (error) {
      if (error instanceof Damage) return unreadableStream(list.reader, LAYOUT, error.problem);
      throw error;
    }
  }

  /** Throws `Damage`. */
  private positionsOf(ordinal: number, { hasFrequencies }: ListShape): Stream {
    if (!this.extras.positions) return noPositions(this.source);
    const { path, bytes } = this.extras.positions;
    const { from, to } = this.dictionary.infoAt(ordinal).positions;
    const reader = new BitReader(bytes.source, bytes.slice(from, to).from * 8, (bytes.from + to) * 8);
    const count = countPositions(reader);
    const open = (): BoundedCursor => {
      const steps = openDecoder(POSITION_STEPS, { reader: reader.fork(), count }, undefined);
      // The numbers in a JSON field have neither frequencies nor positions.
      if (!hasFrequencies && count === 0) return new BoundedCursor(steps);
      const [ids, frequencies] = [MAIN_PART, FREQUENCIES.id].map((part) => this.streamOf(ordinal, part));
      return new BoundedCursor(new PositionsCursor(steps, { ids, frequencies }));
    };
    const { source, position: start, end, remaining: bitLength } = reader;
    return { source, path, layout: 'tantivy positions', count, start, end, bitLength, open };
  }

  private sampleTerms(): Uint8Array[] {
    return this.spreadOrdinals(TERMS_TO_JUDGE_TYPE).map((sample) => this.dictionary.termAt(sample));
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

function listStream(list: BitReader, shape: ListShape, isIds: boolean, deletions?: Deletions): Stream {
  const { source, position: start, end } = list;
  const { count } = shape;
  const ofFrequencies = unlessDamaged(() => frequencyBits(list, shape)) ?? 0;
  const bitLength = isIds ? list.remaining - ofFrequencies : ofFrequencies;
  const open = (): BoundedCursor =>
    new BoundedCursor(openDecoder(BLOCKS_AND_TAIL, { reader: list.fork(), count }, { shape, isIds }));
  return { source, layout: LAYOUT, count, start, end, bitLength, deletions, open };
}
