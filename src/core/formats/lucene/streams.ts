import { BitReader } from '../../bits/reader';
import type { ByteSource } from '../../bits/source';
import { BoundedCursor } from '../../decode/bounded-cursor';
import type { Cursor } from '../../decode/cursor';
import { openDecoder } from '../../decode/decoder-cursor';
import { Damage } from '../../decode/diagnostic';
import { Sink } from '../../decode/sink';
import type { Stream } from '../../decode/stream';
import { formatInt } from '../../wording';
import type { LiveDocuments } from '../live-documents';
import { PositionsCursor } from '../positions';
import { type StoredFile, placed } from './files';
import type { List, ListOptions } from './list';
import { ONLY_POSTING } from './only-posting';
import { POSITION_STEPS } from './positions';
import { FREQUENCIES_OF_POSTINGS, POSTINGS } from './postings';
import { loadTail, takeOnlyPosting, takeTailFrequencies, takeTailIds } from './postings-bulk';
import { tail } from './tail';
import type { Term } from './term-block';

/** Both parts of a list ask for the size of its frequencies, which takes a walk through it. */
let latestMeasured: { term?: Term; bits: number } = { bits: 0 };

/** One part of one list, in the bits `[start, end)` of a file. It is made for every list, so it does nothing unasked. */
export class ListStream implements Stream, ListOptions {
  readonly source: ByteSource;
  readonly path: string;
  readonly count: number;
  /** For positions: the other two parts, which say whose they are. */
  postings: { readonly ids: Stream; readonly frequencies: Stream } | undefined = undefined;
  deletions: LiveDocuments | undefined = undefined;

  constructor(
    readonly list: List,
    readonly wanted: ListOptions['wanted'],
    private readonly file: StoredFile,
    readonly start: number,
    readonly end: number,
    readonly isEndKnown: boolean,
  ) {
    this.source = file.source;
    this.path = file.path;
    this.count = wanted === 'positions' ? list.term.occurrences : list.term.count;
  }

  get layout(): string {
    const place = this.isInDictionary ? 'dictionary' : 'postings';
    return `${this.list.files.version.name} ${this.wanted === 'positions' ? 'positions' : place}`;
  }

  /** Skip data counts as the ids'. */
  get bitLength(): number {
    const whole = this.end - this.start;
    if (this.isInDictionary || this.wanted === 'positions' || !this.list.info.hasFrequencies) return whole;
    const { term } = this.list;
    if (latestMeasured.term !== term) latestMeasured = { term, bits: this.measureFrequencies() };
    return this.wanted === 'ids' ? whole - latestMeasured.bits : latestMeasured.bits;
  }

  bulk(out: Sink): boolean {
    const { list, wanted } = this;
    out.clear();
    if (this.isInDictionary) return takeOnlyPosting(list, wanted === 'ids', out.values);
    if (!this.isOnlyTail || !loadTail(this)) return false;
    return (wanted === 'ids' ? takeTailIds : takeTailFrequencies)(list, out.values);
  }

  open(): BoundedCursor {
    return new PlacedCursor(this.openBare(), this);
  }

  /** Where the value at that index lies: "Block 3 of _0.cfs". */
  placeOf(index: number): string {
    const { blockValues } = this.list.files.version;
    const block = Math.floor(Math.min(index, this.count - 1) / blockValues);
    const unit = (block + 1) * blockValues <= this.count ? `Block ${formatInt(block)}` : 'The tail';
    return `${this.isInDictionary ? 'The dictionary' : unit}, in ${this.path}`;
  }

  private get isInDictionary(): boolean {
    return this.file === this.list.files.tim;
  }

  private get isOnlyTail(): boolean {
    return this.wanted !== 'positions' && this.count < this.list.files.version.blockValues;
  }

  private openBare(): Cursor {
    const input = { reader: new BitReader(this.source, this.start, this.end), count: this.count };
    if (this.postings) return new PositionsCursor(openDecoder(POSITION_STEPS, input, this), this.postings);
    if (this.isInDictionary) return openDecoder(ONLY_POSTING, input, this);
    return openDecoder(this.wanted === 'ids' ? POSTINGS : FREQUENCIES_OF_POSTINGS, input, this);
  }

  private measureFrequencies(): number {
    if (this.isOnlyTail && loadTail(this)) return tail.frequencyBits;
    const { list, file, start, end, isEndKnown } = this;
    const cursor = new ListStream(list, 'size', file, start, end, isEndKnown).open();
    for (const out = new Sink(undefined, NO_VALUES); !cursor.done;) cursor.step(out);
    return cursor.progress - start;
  }
}

const NO_VALUES = new Sink().values;

/** Names the block and the file in every problem of a list. */
class PlacedCursor extends BoundedCursor {
  constructor(
    inner: Cursor,
    private readonly stream: ListStream,
  ) {
    super(inner);
  }

  override step(out: Sink): void {
    const { index } = this;
    const { diagnostics } = out;
    const earlier = diagnostics.length;
    try {
      super.step(out);
    } catch (error) {
      // A file that has gone is reported by now, and its bits cannot be shown as unread.
      if (!(error instanceof Damage) || !this.failed) throw error;
    }
    for (let at = earlier; at < diagnostics.length; at++) {
      const found = placed(this.stream.placeOf(index), diagnostics[at]);
      // A skip entry is checked after its block, and casts doubt on all of it.
      const isOfBlock = found.kind === 'skip-pointer' || found.kind === 'block-maximum';
      diagnostics[at] = isOfBlock ? { ...found, index } : found;
    }
  }
}
