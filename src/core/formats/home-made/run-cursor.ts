import type { BitReader } from '../../bits/reader';
import type { Span } from '../../bits/span';
import type { Cursor, Target } from '../../decode/cursor';
import { Damage, type Problem, mismatch } from '../../decode/diagnostic';
import { Reader } from '../../decode/reader';
import type { Sink } from '../../decode/sink';
import type { QueryLog } from '../../decode/trace';
import { WrappingCursor } from '../../decode/wrapping-cursor';
import type { Int } from '../../integers';
import { formatBitCount, formatInt, plural } from '../../wording';
import type { Code, Place } from './code';

/** One use of the codec. It holds a whole list, or one of two parts that are stored in turn. */
export interface Run {
  readonly code: Code;
  readonly place: Place;
  /** At the codec's first bit. */
  readonly body: BitReader;
  /** The count in front of it, and the count that follows there from the lexicon. */
  readonly header?: { readonly span: Span; readonly stored: number; readonly expected?: number };
  readonly numbers: number | undefined;
  /** Whether a last number of zero can only be an unused slot. */
  readonly endsAboveZero: boolean;
  /** Where the next run starts. Undefined for the last, which must fill its list's place. */
  readonly next?: number;
}

const LATE_ENDS: Record<Place['bound'], string> = {
  length: 'The count ends late: the list needs more bits than its length gives it.',
  'next list': 'The count ends late: the list would overlap the next one.',
  file: 'The count ends late, or the file is cut short: the list needs more bits than are left.',
};

/** The most zeros that may follow a list. */
export function slackOf({ granule }: Code, { alignment, bound }: Place): number {
  if (alignment >= 8) return Math.max(alignment, granule) - 1;
  // A writer of bits fills its last word only at the end of the file.
  return bound === 'file' ? Math.max(64, granule) - 1 : alignment - 1;
}

export function openNumbers({ layout }: Code, body: BitReader, count?: number, maxPadding = 0): Cursor {
  return layout.codec.open({ reader: body.fork(), count, maxPadding }, layout.options);
}

/** The numbers of a run as they are stored, with the checks that it ends where it should. */
export class RunCursor extends WrappingCursor {
  private isPastHeader: boolean;
  private paddedEnd: number | undefined = undefined;
  private endsInZero = false;

  constructor(private readonly run: Run) {
    super(openNumbers(run.code, run.body, run.numbers, slackOf(run.code, run.place)));
    this.isPastHeader = run.header === undefined;
  }

  override get end(): number {
    return this.paddedEnd ?? this.inner.end;
  }

  override step(out: Sink): void {
    if (!this.isPastHeader) this.passHeader(out);
    const [filled, reported] = [out.values.length, out.diagnostics.length];
    try {
      super.step(out);
    } catch (error) {
      throw error instanceof Damage ? this.reworded(error) : error;
    }
    this.noteLastNumber(out, filled);
    if (out.diagnostics.length > reported && this.index === this.count) this.judgePadding(out, reported);
    if (this.done) this.finish(out);
  }

  override bulk(out: Sink, limit: number): void {
    const filled = out.values.length;
    if (this.isPastHeader) super.bulk(out, limit);
    this.noteLastNumber(out, filled);
  }

  override seek(target: Target, log?: QueryLog): void {
    if (this.isPastHeader) super.seek(target, log);
  }

  override access(index: number, log?: QueryLog): Int | undefined {
    return this.isPastHeader ? super.access(index, log) : undefined;
  }

  private passHeader(out: Sink): void {
    this.isPastHeader = true;
    if (!this.run.header) return;
    const { span, stored, expected = stored } = this.run.header;
    const noun = this.run.code.form.options.count === 'numbers' ? 'number' : 'posting';
    const [label, meaning] = [`count ${formatInt(stored)}`, `${plural(stored, noun)} in all`];
    out.trace?.unit('Header', { shape: 'word' });
    out.trace?.field(span, { role: 'header', name: 'count', label, meaning }, stored);
    if (stored === expected) return;
    const message = 'The count in front of the list disagrees with the count that is given for it.';
    out.report(mismatch('count', message, { expected, found: stored }, span));
  }

  private noteLastNumber({ values }: Sink, filled: number): void {
    if (values.length > filled) this.endsInZero = values.data[values.length - 1] === 0;
  }

  /** Whether a count that was given may be what is wrong with the last word or byte. */
  private get doubtsCount(): boolean {
    const { place, header, code } = this.run;
    return place.count !== undefined && !header && !code.storesCount && code.form.options.padding !== 'any';
  }

  private get postings(): string {
    const { place, header } = this.run;
    const count = place.count ?? header?.stored;
    return count === undefined ? 'whole postings' : plural(count, 'posting');
  }

  private reworded(damage: Damage): Damage {
    const { kind, span } = damage.problem;
    if (kind !== 'truncated' && kind !== 'dangling-continuation') return damage;
    const { place, header } = this.run;
    if (place.isCut) return new Damage(this.cut(span));
    const hasCount = place.count !== undefined || header !== undefined;
    const message = hasCount ? LATE_ENDS[place.bound] : 'The list ends inside a posting.';
    const sides = { expected: this.postings, found: 'the end of its bits' };
    return new Damage(mismatch(hasCount && place.bound !== 'file' ? 'count' : kind, message, sides, span));
  }

  private cut(span: Span): Problem {
    const sides = { expected: 'the whole list', found: 'the end of the file' };
    return mismatch('truncated', 'The lexicon has the list reach past the end of the file.', sides, span);
  }

  /** Under a count that is too small, the last values lie in what is taken for padding. */
  private judgePadding({ diagnostics }: Sink, from: number): void {
    const message =
      'The count ends early, or the padding is damaged: bits after the last value are not zero.';
    for (let at = from; at < diagnostics.length && this.doubtsCount; at++) {
      if (diagnostics[at].kind === 'padding')
        diagnostics[at] = { ...diagnostics[at], kind: 'count', severity: 'error', message };
    }
  }

  private finish(out: Sink): void {
    const { code, place, body, next, endsAboveZero } = this.run;
    const { end } = this.inner;
    if (place.isCut && next === undefined) throw new Damage(this.cut(body.span(place.end, 0)));
    if (this.endsInZero && endsAboveZero && code.hasSpareSlots && this.doubtsCount) {
      const message =
        'The count ends late, or the list is damaged: its last number is zero, as an unused slot is.';
      const sides = { expected: 'a number above zero', found: 0 };
      out.report(mismatch('count', message, sides, body.span(Math.max(place.start, end - 8), 8)));
    }
    const rest = (next ?? place.end) - end;
    if (rest <= 0) return;
    if (next === undefined && rest > slackOf(code, place)) {
      const left = place.bound === 'length' ? 'within its length' : 'which leaves a hole';
      const message = `The count ends early: the list is over before its bits are, ${left}.`;
      const sides = { expected: `nothing after ${this.postings}`, found: `${formatBitCount(rest)} more` };
      throw new Damage(mismatch('count', message, sides, body.span(end, rest)));
    }
    this.readPadding(out, body.fork(end), rest);
    this.paddedEnd = end + rest;
  }

  private readPadding(out: Sink, bits: BitReader, length: number): void {
    const reported = out.diagnostics.length;
    const r = Reader.over(bits, out);
    r.explain?.unit('Padding');
    r.padding(Math.min(length, bits.remaining));
    this.judgePadding(out, reported);
  }
}
