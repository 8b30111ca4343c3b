import { sourceAt } from '../bits/decompressed';
import { bitsOf } from '../bits/reader';
import type { ByteSource } from '../bits/source';
import type { Span } from '../bits/span';
import type { Int } from '../integers';
import type { FieldNote, Table, Trace, UnitStyle } from './trace';

/** A longer field, such as a run of zeros, shows only its start. */
const MAX_SHOWN_BITS = 128;
/** Damage can make a layout claim any number of empty units. */
const MAX_FIELDS = 40_000;

export interface Field extends Omit<FieldNote, 'choice'> {
  readonly spans: readonly Span[];
  readonly length: number;
  /** Zeros and ones in reading order; fewer than `length` for a very long field. */
  readonly bits: string;
  /** `table` is an index into the explanation's tables. */
  readonly choice?: { readonly table: number; readonly row: number; readonly previous?: number };
}

export interface Unit extends UnitStyle {
  readonly name: string;
  readonly fields: Field[];
}

export interface ExplainedValue {
  readonly index: number;
  /** In decimal, because a message cannot carry a bigint. */
  readonly value: string;
  readonly gap?: string;
  /** Set for the id of a deleted document. */
  readonly isDeleted?: boolean;
  /** The position in `units` of the unit that was being read when the value came out. */
  readonly unit: number;
  readonly arithmetic: readonly { readonly name: string; readonly text: string }[];
}

/** Plain data that says what a stretch of bits means. */
export interface Explanation {
  readonly units: Unit[];
  readonly values: ExplainedValue[];
  readonly tables: Table[];
}

/** The trace that keeps what it is told. */
export class Recorder implements Trace, Explanation {
  readonly units: Unit[] = [];
  readonly values: ExplainedValue[] = [];
  readonly tables: Table[] = [];
  private readonly arithmetic = new Map<number, { name: string; text: string }[]>();
  private readonly gaps = new Map<number, Int>();
  private fieldCount = 0;

  constructor(private readonly source: ByteSource) {}

  unit(name: string, style: UnitStyle = {}): void {
    if (this.fieldCount >= MAX_FIELDS) return;
    this.dropUnusedUnit();
    this.units.push({ name, ...style, fields: [] });
  }

  /** Forgets the latest unit if it has nothing to show, as when the data ends just where it would begin. */
  dropUnusedUnit(): void {
    const latest = this.units.at(-1);
    const isUnused =
      latest?.fields.length === 0 && !latest.caption && this.values.at(-1)?.unit !== this.units.length - 1;
    if (isUnused) this.units.pop();
  }

  field(where: Span | readonly Span[], note: FieldNote): void {
    if (++this.fieldCount > MAX_FIELDS) return;
    if (this.units.length === 0) this.unit('Continued');
    const spans = 'start' in where ? [where] : where;
    let bits = '';
    let length = 0;
    for (const span of spans) {
      bits += bitsOf(sourceAt(this.source, span.start / 8), span, MAX_SHOWN_BITS - bits.length);
      length += span.length;
    }
    const choice = note.choice && { ...note.choice, table: this.tableNumber(note.choice.table) };
    this.units[this.units.length - 1].fields.push({ ...note, choice, spans, length, bits });
  }

  derive(index: number, name: string, text: string): void {
    const lines = this.arithmetic.get(index) ?? [];
    lines.push({ name, text });
    this.arithmetic.set(index, lines);
  }

  gap(index: number, gap: Int): void {
    this.gaps.set(index, gap);
  }

  /** Records a finished value, after every transform. */
  value(index: number, value: Int): void {
    if (this.units.length === 0) this.unit('Continued');
    this.values.push({
      index,
      value: String(value),
      gap: this.gaps.get(index)?.toString(),
      unit: this.units.length - 1,
      arithmetic: this.arithmetic.get(index) ?? [],
    });
  }

  private tableNumber(table: Table): number {
    if (!this.tables.includes(table)) this.tables.push(table);
    return this.tables.indexOf(table);
  }
}
