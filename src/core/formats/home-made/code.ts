import type { Transform } from '../../decode/transform';
import { InputError } from '../../errors';
import { roundUp } from '../../integers';
import type { Frame } from '../../layout/frame';
import { frameOf } from '../../layout/layout';
import type { Layout } from '../../layout/spec';
import { commonOf, transformOf } from '../../layout/transform-of';
import { type Form, type FormOptions, withFormOptions } from './form';

/** A layout and a form, with all that follows from them, worked out once for every list of a file. */
export class Code {
  readonly frame: Frame;
  readonly transform: Transform;
  /** The bits to which the layout pads a stream. */
  readonly granule: number;
  readonly startsOnAnyBit: boolean;
  /** Whether the codec itself ends a list, and needs no count. */
  readonly storesCount: boolean;
  /** Whether the unused end of a word or byte may read as numbers. */
  readonly hasSpareSlots: boolean;
  readonly needsCount: boolean;
  /** Whether a list's last number cannot be zero, since that would repeat an id or be a frequency of 0. */
  readonly endsAboveZero: boolean;
  /** Whether the frequencies are a run of the codec of their own. */
  readonly hasTwoRuns: boolean;
  readonly hasPositions: boolean;

  constructor(
    readonly layout: Layout,
    readonly form: Form,
  ) {
    const { codec, options } = layout;
    const countSource = codec.countSource(options);
    const { gaps, zigzag, bias = 0 } = (this.transform = transformOf(layout));
    const isWholeBytes = codec.family === 'block' && Number(options.width) % 8 === 0;
    this.frame = frameOf(layout);
    this.granule = Math.max(this.frame.word, this.frame.pad * 8);
    this.startsOnAnyBit = ['bit', 'plugin'].includes(codec.family) || ('word' in options && !isWholeBytes);
    this.storesCount = countSource === 'stored';
    this.hasSpareSlots = countSource === 'approximate';
    this.needsCount = countSource === 'needed';
    const rises = (gaps === 'diff' || gaps === 'none') && zigzag !== 'on';
    this.endsAboveZero = bias >= 0 && (form.parts.length > 1 || rises);
    this.hasTwoRuns = form.isInTurn === true && form.options.runs !== 'joined';
    this.hasPositions = form.parts.length > 2;
  }

  /** Whether a count stands in front of each list. */
  get hasHeader(): boolean {
    return this.frame.header !== 'none' || this.form.options.count === 'first';
  }

  /** Why the layout cannot hold the form, if it cannot. */
  get objection(): string | undefined {
    const { layout, form, frame } = this;
    const { gaps, signed, wrap } = commonOf(layout);
    if (form.options.count === 'first' && frame.header !== 'none')
      return `count=first and header=${frame.header} both say how a list's count is stored. Give one.`;
    if (form.parts.length === 1) return undefined;
    if (layout.codec.domain(layout.options).order !== 'any')
      return `${layout.codec.id} holds only sorted lists, so it cannot hold "${form.id}".`;
    if (gaps === 'sum' || gaps === 'diff2' || signed === 'on' || wrap !== 'auto')
      return `"${form.id}" is read with gaps=none, diff or diff-1, and without signed or wrap.`;
    if (this.hasPositions && this.needsCount && frame.header === 'none')
      return `${layout.spec} must know how many numbers a list holds, which with positions only a header can say.`;
    return undefined;
  }

  /** The bit after the padding of a stream. Words count from its codec's first bit, and `pad` from its own. */
  paddedEnd(start: number, bodyStart: number, end: number): number {
    const { word, pad } = this.frame;
    const wordEnd = word === 8 ? roundUp(end, 8) : bodyStart + roundUp(end - bodyStart, word);
    return pad === 1 ? wordEnd : start + roundUp(wordEnd - start, pad * 8);
  }

  require(): this {
    const { objection } = this;
    if (objection !== undefined) throw new InputError(objection);
    return this;
  }

  with(options: FormOptions): Code {
    return new Code(this.layout, withFormOptions(this.form, options));
  }
}

/** Where one list lies, in bits, and what is known of it. */
export interface Place {
  readonly start: number;
  readonly end: number;
  /** The number of postings. */
  readonly count: number | undefined;
  /** What sets `end`. */
  readonly bound: 'length' | 'next list' | 'file';
  /** Every list starts at a multiple of this many bits, so fewer zeros than that may follow one. */
  readonly alignment: number;
  /** The byte that words count from, where lists start anywhere within them. */
  readonly origin?: number;
  /** Set where the list should reach past the end of the file. */
  readonly isCut?: boolean;
}
