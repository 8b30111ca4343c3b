import type { BitReader } from '../../bits/reader';
import type { BitWriter } from '../../bits/writer';
import type { Cursor } from '../../decode/cursor';
import { Damage } from '../../decode/diagnostic';
import { readPadding } from '../../decode/padding';
import type { Sink } from '../../decode/sink';
import type { Table } from '../../decode/trace';
import { roundUp } from '../../integers';
import { formatBinary, formatInt, plural } from '../../wording';
import { bitsToTell } from '../shared/header-codes';
import { mismatch } from '../shared/mismatch';
import { rangeText } from './bitmap';
import { RunCursor } from './run';
import type { Subset } from './sampled-arrays';

/** Increasing values that are stored together, in one form. */
export interface Chunk extends Subset {
  readonly values: Float64Array;
}

/** One way to store a chunk whose count and range the reader knows. */
export interface ChunkForm {
  readonly name: string;
  /** Whether zeros pad the chunk's type up to a byte boundary. */
  readonly isByteAligned?: boolean;
  bits(chunk: Chunk): number;
  write(out: BitWriter, chunk: Chunk): void;
  open(reader: BitReader, subset: Subset): Cursor;
}

export interface ChunkRules {
  /** By their type number. The first of the smallest is chosen. */
  readonly forms: readonly ChunkForm[];
  /** Whether a chunk that holds its whole range takes no bits, not even a type. */
  readonly hasRuns: boolean;
  /** Says why a chunk took its form. `open` gives a cursor over its values. */
  reason(form: ChunkForm, subset: Subset, open: () => Cursor): string;
}

/**
 *     [ type ] [ the chunk in the form of that type ]        or nothing at all, for a run
 */
export class ChunkScheme {
  private readonly typeBits: number;
  private readonly table: Table;

  constructor(private readonly rules: ChunkRules) {
    this.typeBits = bitsToTell(rules.forms.length);
    const rows = rules.forms.map(({ name }, type) => [formatBinary(type, this.typeBits), name]);
    this.table = { title: 'Forms of a partition', columns: ['type', 'form'], rows };
  }

  /** The size of a chunk in its smallest form, without any padding. */
  bits(chunk: Chunk): number {
    return this.isRun(chunk)
      ? 0
      : this.typeBits + Math.min(...this.rules.forms.map((form) => form.bits(chunk)));
  }

  write(out: BitWriter, chunk: Chunk, allowed = this.rules.forms): void {
    if (this.isRun(chunk)) return;
    const sizes = allowed.map((form) => form.bits(chunk));
    const form = allowed[sizes.indexOf(Math.min(...sizes))];
    out.write(this.rules.forms.indexOf(form), this.typeBits);
    if (form.isByteAligned) out.align(8);
    form.write(out, chunk);
  }

  /** Starts the unit of the chunk at the reader's position, with a caption that gives its form and why. */
  startUnit(name: string, reader: BitReader, subset: Subset, out: Sink): void {
    if (!out.trace) return;
    const content = `${plural(subset.count, 'value')} in ${rangeText(subset.base, subset.universe)}`;
    out.trace.unit(name, { shape: 'block', caption: `${content}: ${this.describe(reader.fork(), subset)}` });
  }

  /** Reads and explains the type, and opens the chunk. */
  open(reader: BitReader, subset: Subset, out: Sink): Cursor {
    if (subset.count > subset.universe) {
      const sides = { expected: `at most ${formatInt(Math.max(0, subset.universe))}`, found: subset.count };
      const message = 'A partition has more values than fit between its bounds.';
      throw new Damage(mismatch('block-maximum', message, sides, reader.span(reader.position, 0)));
    }
    if (this.isRun(subset)) return new RunCursor(reader, subset.base, subset.count);
    const { forms } = this.rules;
    reader.require(this.typeBits, 'a partition');
    const type = reader.read(this.typeBits);
    const form = forms.at(type);
    if (!form) {
      const sides = { expected: `0 to ${forms.length - 1}`, found: type };
      throw new Damage(
        mismatch('unused-selector', 'A partition has a type that names no form.', sides, reader.last),
      );
    }
    out.trace?.field(reader.last, {
      role: 'selector',
      name: 'type',
      label: String(type),
      meaning: form.name,
      tag: type,
      choice: { table: this.table, row: type },
      governs: { first: out.index, count: subset.count },
    });
    if (form.isByteAligned) readPadding(reader, bitsToByte(reader), out);
    return form.open(reader, subset);
  }

  private isRun({ count, universe }: Subset): boolean {
    return this.rules.hasRuns && count === universe;
  }

  private describe(reader: BitReader, subset: Subset): string {
    if (this.isRun(subset)) return 'a run, because they fill their range, so no bits';
    const form =
      reader.remaining < this.typeBits ? undefined : this.rules.forms.at(reader.read(this.typeBits));
    if (!form || subset.count > subset.universe) return 'damaged';
    if (form.isByteAligned) reader.position += bitsToByte(reader);
    return this.rules.reason(form, subset, () => form.open(reader.fork(), subset));
  }
}

export function bitsToByte(reader: BitReader): number {
  return roundUp(reader.position, 8) - reader.position;
}

/** "bitmap, 90 bits, where Elias-Fano takes 120". */
export function describeChoice(chosen: ChunkForm, sizes: ReadonlyMap<ChunkForm, number>): string {
  const others = [...sizes].filter(([form]) => form !== chosen).sort((left, right) => left[1] - right[1]);
  const rivals = others.map(
    ([{ name }, bits], place) => `${name}${place === 0 ? ' takes' : ''} ${formatInt(bits)}`,
  );
  return `${chosen.name}, ${plural(sizes.get(chosen) ?? 0, 'bit')}, where ${rivals.join(', ')}`;
}
