import type { BitReader } from '../../bits/reader';
import type { BitWriter } from '../../bits/writer';
import type { Cursor } from '../../decode/cursor';
import type { Note } from '../../decode/explainer';
import type { Reader } from '../../decode/reader';
import type { Table } from '../../decode/trace';
import { formatBinary, formatInt, plural } from '../../wording';
import { bitsToByte, bitsToTell } from '../shared/header-codes';
import { openRun } from './run';
import { type Subset, describeSubset } from './subset';

/** Increasing values that are stored together, in one form. */
export interface Partition extends Subset {
  readonly values: Float64Array;
}

/** One way to store a partition whose count and range the reader knows. */
export interface Form {
  readonly name: string;
  /** Whether zeros pad the partition's type up to a byte boundary. */
  readonly isByteAligned?: boolean;
  bits(partition: Partition): number;
  write(out: BitWriter, partition: Partition): void;
  open(reader: BitReader, subset: Subset): Cursor;
}

interface Rules {
  /** By their type number. The first of the smallest is chosen. */
  readonly forms: readonly Form[];
  /** Whether a partition that holds its whole range takes no bits, not even a type. */
  readonly hasRuns: boolean;
  /** Says why a partition took its form. `reader` is at the bits of that form. */
  reason(form: Form, subset: Subset, reader: BitReader): string;
}

/**
 *     [ type ] [ the values in the form of that type ]        or nothing at all, for a run
 */
export class PartitionScheme {
  private readonly typeBits: number;
  private readonly table: Table;

  constructor(
    private readonly rules: Rules,
    /** The bit of a byte at which the list starts. Its own bytes count from there. */
    private readonly shift = 0,
  ) {
    this.typeBits = bitsToTell(rules.forms.length);
    const rows = rules.forms.map(({ name }, type) => [formatBinary(type, this.typeBits), name]);
    this.table = { title: 'Forms of a partition', columns: ['type', 'form'], rows };
  }

  /** The scheme for a list that starts at any bit, as in an index whose lists are packed tight. */
  startingAt(position: number): PartitionScheme {
    return position % 8 === this.shift ? this : new PartitionScheme(this.rules, position % 8);
  }

  /** The bits up to the list's next byte boundary. */
  paddingAt({ position }: { readonly position: number }): number {
    return bitsToByte({ position: position - this.shift });
  }

  /** The size of a partition in its smallest form, without any padding. */
  bits(partition: Partition): number {
    if (this.isRun(partition)) return 0;
    return this.typeBits + Math.min(...this.rules.forms.map((form) => form.bits(partition)));
  }

  write(out: BitWriter, partition: Partition, allowed = this.rules.forms): void {
    if (this.isRun(partition)) return;
    const sizes = allowed.map((form) => form.bits(partition));
    const form = allowed[sizes.indexOf(Math.min(...sizes))];
    out.write(this.rules.forms.indexOf(form), this.typeBits);
    if (form.isByteAligned) out.align(8);
    form.write(out, partition);
  }

  /** Starts the unit of the partition at the reader, with a caption that gives its form and why. */
  nameUnit(r: Reader, name: string, subset: Subset): void {
    r.explain?.unit(name, {
      shape: 'table',
      caption: `${describeSubset(subset)}: ${this.reason(r.raw.fork(), subset)}`,
    });
  }

  /** Reads the type, and opens the partition in that form. `from` stays where it is. */
  open(from: Reader, subset: Subset): Cursor {
    const r = from.at(from.position);
    const { count, universe } = subset;
    if (count > universe) {
      const sides = {
        expected: `at most ${formatInt(Math.max(0, universe))}`,
        found: count,
        span: r.span(r.position),
      };
      throw r.damage('block-maximum', 'A partition has more values than fit between its bounds.', sides);
    }
    if (this.isRun(subset)) return openRun(r.raw, subset);
    const { forms } = this.rules;
    r.need(this.typeBits, 'a partition');
    const readType = (): number => this.readType(r);
    const type = r.coded(readType, 'type', (type) => this.typeNote(type, count));
    if (forms[type].isByteAligned) r.padding(this.paddingAt(r));
    return forms[type].open(r.raw, subset);
  }

  private readType(r: Reader): number {
    const type = r.raw.read(this.typeBits);
    const types = this.rules.forms.length;
    if (type < types) return type;
    const sides = { expected: `0 to ${types - 1}`, found: type };
    throw r.damage('unused-selector', 'A partition has a type that names no form.', sides);
  }

  private typeNote(row: number, governs: number): Note {
    const meaning = this.rules.forms[row].name;
    const choice = { table: this.table, row };
    return { role: 'selector', label: String(row), meaning, tag: row, choice, governs };
  }

  private isRun({ count, universe }: Subset): boolean {
    return this.rules.hasRuns && count === universe;
  }

  private reason(reader: BitReader, subset: Subset): string {
    if (this.isRun(subset)) return 'a run, because they fill their range, so no bits';
    const form = reader.remaining >= this.typeBits && this.rules.forms.at(reader.read(this.typeBits));
    if (!form || subset.count > subset.universe) return 'damaged';
    if (form.isByteAligned) reader.position += this.paddingAt(reader);
    return this.rules.reason(form, subset, reader);
  }
}

/** "bitmap, 90 bits, where Elias-Fano takes 120". */
export function describeChoice(chosen: Form, sizes: ReadonlyMap<Form, number>): string {
  const others = [...sizes].filter(([form]) => form !== chosen).sort((left, right) => left[1] - right[1]);
  const rivals = others.map(
    ([{ name }, bits], place) => `${name}${place === 0 ? ' takes' : ''} ${formatInt(bits)}`,
  );
  return `${chosen.name}, ${plural(sizes.get(chosen) ?? 0, 'bit')}, where ${rivals.join(', ')}`;
}
