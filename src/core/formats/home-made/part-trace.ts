import type { Span } from '../../bits/span';
import type { FieldNote, Trace, UnitStyle } from '../../decode/trace';
import { sumText } from '../../decode/transform';
import type { Int } from '../../integers';
import { formatInt, plural } from '../../wording';
import { ID, POSITION } from './walk';

/** For each part: what one entry is called, and the sign under its bits. */
const NOUNS = ['id', 'frequency', 'position'];
const SIGNS = ['', '×', '@'];

/** One stored number, and what it stands for. */
interface Entry {
  readonly part: number;
  readonly posting: number;
  readonly value: Int;
  readonly gap: Int | undefined;
  readonly previous: Int;
}

interface HeldUnit {
  /** Undefined for fields that join the unit of an earlier step. */
  readonly name?: string;
  readonly style?: UnitStyle;
  readonly fields: { spans: Span | readonly Span[]; note: FieldNote; spelled?: Int }[];
}

/**
 * Retells one step of a codec in terms of postings. It holds what the codec says until the step is over, because
 * what a number means may depend on a frequency in the same word.
 */
export class PartTrace implements Trace {
  private readonly units: HeldUnit[] = [{ fields: [] }];
  private readonly arithmetic: { number: number; name: string; text: string }[] = [];
  private readonly entries: Entry[] = [];
  /** For each of the step's numbers, and for their end: the index of the next value of the part that is shown. */
  private readonly indexes: number[];

  constructor(
    private readonly shown: number,
    private readonly firstNumber: number,
    firstIndex: number,
  ) {
    this.indexes = [firstIndex];
  }

  static tellMany(trace: Trace, span: Span, count: number, posting: number): void {
    const label = plural(count, NOUNS[POSITION]);
    const name = `positions of posting ${formatInt(posting)}`;
    const meaning = `${label}, which their own tab explains`;
    trace.unit(`Posting ${formatInt(posting)}`);
    trace.field(span, { role: 'payload', name, label, meaning, part: partOf(POSITION) });
  }

  unit(name: string, style?: UnitStyle): void {
    this.units.push({ name, style, fields: [] });
  }

  field(spans: Span | readonly Span[], note: FieldNote, spelled?: Int): void {
    this.units[this.units.length - 1].fields.push({ spans, note, spelled });
  }

  derive(number: number, name: string, text: string): void {
    this.arithmetic.push({ number, name, text });
  }

  gap(): void {
    // A codec's own differences are between numbers of different parts.
  }

  add(entry: Entry): void {
    this.indexes.push(this.indexes[this.entries.length] + (entry.part === this.shown ? 1 : 0));
    this.entries.push(entry);
  }

  tell(trace: Trace): void {
    for (const unit of this.units) {
      this.tellUnit(trace, unit);
      for (const { spans, note, spelled } of unit.fields) trace.field(spans, this.retold(note), spelled);
    }
    for (const { number, name, text } of this.arithmetic) {
      if (this.entryOf(number)?.part === this.shown) trace.derive(this.indexOf(number), name, text);
    }
    for (const [at, { part, posting, value, gap, previous }] of this.entries.entries()) {
      if (part !== this.shown) continue;
      const index = this.indexes[at];
      if (gap !== undefined) {
        trace.gap(index, gap);
        trace.derive(index, 'gap', formatInt(gap));
      }
      const working = gap === undefined ? formatInt(value) : sumText(previous, gap, value);
      trace.derive(
        index,
        NOUNS[part],
        part === POSITION ? `${working}, in posting ${formatInt(posting)}` : working,
      );
    }
  }

  /** A codeword is named after its posting. Where its fields have labels of their own, a caption gives its value. */
  private tellUnit(trace: Trace, { name, style, fields }: HeldUnit): void {
    if (name === undefined) return;
    const number = fields.at(0)?.note.value;
    const isCodeword = style === undefined && fields.every(({ note }) => note.value === number);
    const entry = isCodeword ? this.entryOf(number) : undefined;
    const hasCaption = entry?.part !== this.shown && fields.every(({ note }) => note.label !== undefined);
    if (!entry) return trace.unit(name, style);
    const captioned = hasCaption ? { caption: labelOf(entry), isCaptionValue: true } : undefined;
    trace.unit(`Posting ${formatInt(entry.posting)}`, captioned);
  }

  private retold(note: FieldNote): FieldNote {
    const governs = note.governs && this.governed(note.governs);
    const entry = this.entryOf(note.value);
    if (!entry || note.value === undefined) return { ...note, value: undefined, governs };
    const [noun, part] = [NOUNS[entry.part], partOf(entry.part)];
    if (entry.part === this.shown)
      return { ...note, value: this.indexOf(note.value), name: `${noun}, ${note.name}`, governs, part };
    const { value, gap, previous, posting } = entry;
    const working = gap === undefined ? formatInt(value) : sumText(previous, gap, value);
    return {
      ...note,
      value: undefined,
      name: `${noun} of posting ${formatInt(posting)}`,
      meaning: `${working} (${note.name}: ${note.meaning})`,
      label: note.label ?? labelOf(entry),
      governs,
      part,
    };
  }

  private governed({ first, count }: { first: number; count: number }): FieldNote['governs'] {
    const [from, to] = [this.indexOf(first), this.indexOf(first + count)];
    return to > from ? { first: from, count: to - from } : undefined;
  }

  private entryOf(number: number | undefined): Entry | undefined {
    return number === undefined || number < this.firstNumber
      ? undefined
      : this.entries.at(number - this.firstNumber);
  }

  private indexOf(number: number): number {
    return this.indexes[Math.max(0, Math.min(number - this.firstNumber, this.entries.length))];
  }
}

function partOf(place: number): FieldNote['part'] {
  return place === ID ? undefined : { place, name: NOUNS[place] };
}

function labelOf({ part, value, gap }: Entry): string {
  if (part === ID && gap !== undefined) return `${gap < 0 ? '' : '+'}${formatInt(gap)}`;
  return SIGNS[part] + formatInt(value);
}
