import type { Span } from '../bits/span';
import type { Int } from '../integers';
import { formatInt } from '../wording';
import { type Picture, PictureTrace } from './picture';
import type { Sink } from './sink';
import type { FieldNote, Role, Trace, UnitStyle } from './trace';

/** What a decoder says about a field. Values are counted from the next one to be emitted, which is 0. */
export interface Note extends Partial<Omit<FieldNote, 'value' | 'governs'>> {
  /** The value that the field belongs to. The default is 0, but 'none' in a header and for `SHARED_ROLES`. */
  readonly owner?: number | 'none';
  /** The number of values, from `owner` on, whose reading depends on the field. It then belongs to none. */
  readonly governs?: number;
}

/** A note, or a function that makes it from what was read. The function runs only when someone listens. */
export type Describe<Value = number> = Note | ((value: Value) => Note);

/** Fields of these roles serve a whole unit or list, so they belong to a value only if their note says so. */
const SHARED_ROLES: readonly Role[] = ['header', 'pointer', 'checksum', 'absent', 'padding', 'unread'];

/** How far a sequence has come, and the index at which its further values are dropped. */
export interface Counter {
  readonly index: number;
  readonly stopIndex: number;
}

/** Fills in the defaults of what a decoder says during one step, and passes it to the trace. */
export class Explainer {
  private hasUnit = false;

  constructor(
    private trace: Trace,
    private readonly sink: Sink,
    private readonly stage: 'header' | 'unit',
    private readonly counter?: Counter,
  ) {}

  /** Puts another trace in front of the one that listens. */
  filter(through: (trace: Trace) => Trace): void {
    this.trace = through(this.trace);
  }

  /** Whether a field with this note is known to be thrown away, as most are when a long unit is read again. */
  ignores(note: Describe<never> | undefined): boolean {
    if (!this.hasUnit || typeof note === 'function' || note?.owner !== undefined) return false;
    return this.trace.hears?.(this.sink.index) === false;
  }

  /** Starts a unit. A step that starts none has its fields under "Header" or "Codeword 7". */
  unit(name: string, style?: UnitStyle): void {
    this.hasUnit = true;
    this.trace.unit(name, style);
  }

  /** Starts the default unit now, so that it is named even if its first field is cut short. */
  codeword(): void {
    this.unit(`Codeword ${formatInt(this.sink.index)}`);
  }

  /** Lets the fields that follow join the latest unit, even one of an earlier step. */
  sameUnit(): void {
    this.hasUnit = true;
  }

  /** Adds a line of arithmetic to the card of a value. */
  derive(name: string, arithmetic: string, owner = 0): void {
    this.trace.derive(this.sink.index + owner, name, arithmetic);
  }

  /** Records the distance of a value from the one before, which labels its bits. */
  gap(gap: Int, owner = 0): void {
    this.trace.gap(this.sink.index + owner, gap);
  }

  /** Offers a picture of each of the next `count` values. `draw` runs only for one that is asked for, by its place. */
  picture(draw: (place: number) => Picture, count = 1): void {
    const { trace, index } = this.sink;
    if (trace instanceof PictureTrace && trace.index >= index && trace.index < index + count)
      trace.picture = draw(trace.index - index);
  }

  /**
   * Records a field. The reads of a `Reader` call this; a decoder needs it only for bits that it does not
   * read, such as a field of no bits. Without a meaning, a field is described by the number that it spells.
   */
  field(where: Span | readonly Span[], name: string, note: Note, spelled?: Int, lane?: string): void {
    const { stage, sink, counter } = this;
    if (!this.hasUnit && stage === 'header') this.unit('Header', { shape: 'block' });
    if (!this.hasUnit) this.codeword();
    const role = note.role ?? (stage === 'header' ? 'header' : 'payload');
    const { owner = stage === 'header' || SHARED_ROLES.includes(role) ? 'none' : 0, governs } = note;
    const first = sink.index + (owner === 'none' ? 0 : owner);
    const value = owner === 'none' || governs !== undefined ? undefined : first;
    const left = counter ? counter.stopIndex - counter.index : Infinity;
    if (value !== undefined && value - sink.index >= left) {
      const meaning = `${spelled === undefined ? 'unused' : formatInt(spelled)}, beyond the count`;
      this.field(
        where,
        note.name ?? name,
        { role: 'padding', label: '', meaning, lane: note.lane, echo: note.echo },
        spelled,
        lane,
      );
      return;
    }
    if (this.trace.hears?.(value) === false) return;
    const meaning = note.meaning ?? (spelled === undefined ? name : formatInt(spelled));
    const filled: FieldNote = {
      role,
      name: note.name ?? name,
      scriptName: note.scriptName,
      meaning,
      label: note.label ?? (note.meaning === undefined && role !== 'payload' ? meaning : undefined),
      value,
      governs: governs === undefined ? undefined : { first, count: governs },
      lane: note.lane ?? lane,
      tag: note.tag,
      choice: note.choice,
      echo: note.echo,
    };
    this.trace.field(where, filled, spelled);
  }
}
