import { BitReader } from '../../../bits/reader';
import type { Diagnostic } from '../../../decode/diagnostic';
import { MAX_DIAGNOSTICS } from '../../../decode/sink';
import { bitLength } from '../../../integers';
import { quote } from '../../../text/problem';
import { formatBitCount, formatInt } from '../../../wording';
import type { Work } from '../../../work';
import { fileError } from '../../format';
import type { Code, Place } from '../code';
import type { Area, Directory } from '../directory';
import { slackOf } from '../run-cursor';
import type { Columns } from './columns';
import type { LexiconTable, Sorted } from './table';

/** Up to this many bits before the first list are more likely a file's header than a list that has no row. */
const MAX_HEADER_BITS = 64 * 8;
/** The offsets of fewer lists may all be round by chance. */
const LISTS_TO_SHOW_ALIGNMENT = 6;
const MAX_ALIGNMENT = 4096 * 8;
const LISTS_PER_YIELD = 2 ** 14;
/** A sample has lists of each size, in steps of a factor of two: this many, or as many as fill these bits. */
const SAMPLED_OF_A_SIZE = 8;
const SAMPLED_BITS_OF_A_SIZE = 2 ** 15;
/** Larger lists join it only while it has too few. */
const [MAX_SAMPLED_SIZE, MAX_NEEDED_SIZE, LEAST_SAMPLED] = [17, 25, 4];
/** Lists of about 2^8 bits are tried first. They are quick to read, and seldom fit by chance. */
const TELLING_SIZE = 8;

/** A lexicon whose columns have their meanings. Offsets count from the start of the area. */
export class Lexicon implements Directory {
  readonly listCount: number;
  readonly hasCounts: boolean;
  /** Every list starts at a multiple of this many bits. */
  readonly alignment: number;
  private readonly offsets: Sorted;
  /** The bits in a unit of an offset, and of a length. */
  private readonly offsetUnit: number;
  private readonly lengthUnit: number;
  private readonly counts: Float64Array | undefined;
  private readonly lengths: Float64Array | undefined;
  private readonly hasEnds: boolean;
  private readonly nameColumn: number;
  private sampled: number[] | undefined = undefined;

  constructor(
    readonly area: Area,
    readonly table: LexiconTable,
    readonly columns: Columns,
  ) {
    const [offset, count, length] = [/offset/, /count/, /length|end/].map((kind) =>
      columns.findIndex((meaning) => kind.test(meaning)),
    );
    this.listCount = table.cells.rowCount;
    this.offsets = table.sorted(offset);
    this.offsetUnit = columns[offset] === 'offset' ? 8 : 1;
    this.lengthUnit = columns.at(length)?.startsWith('bit') ? 1 : 8;
    this.counts = count < 0 ? undefined : table.numbers(count);
    this.lengths = length < 0 ? undefined : table.numbers(length);
    this.hasCounts = count >= 0;
    this.hasEnds = length >= 0 && columns[length].endsWith('end');
    this.nameColumn = columns.indexOf('name');
    const lowBits = this.offsets.values.reduce((bits, value) => bits | value, MAX_ALIGNMENT);
    const shared = Math.min((lowBits & -lowBits) * this.offsetUnit, MAX_ALIGNMENT);
    this.alignment = this.listCount >= LISTS_TO_SHOW_ALIGNMENT ? shared : shared >= 8 ? 8 : 1;
  }

  get diagnostics(): Diagnostic[] {
    const last = this.listCount - 1;
    if (!this.placeOf(last).isCut) return [];
    const { end } = this.area;
    const message = `The file is shorter than ${this.table.name} says: ${this.describe(last)} reaches past its end.`;
    const needed = Math.max(this.startOf(last), this.statedEndOf(last) ?? 0);
    const sides = { expected: `at least ${formatBitCount(needed)}`, found: formatBitCount(end) };
    return [fileError('truncated', message, sides, this.span(end, end))];
  }

  nameOf(list: number): string | undefined {
    return this.nameColumn < 0 ? undefined : this.table.cells.text(this.rowOf(list), this.nameColumn);
  }

  placeOf(list: number): Place {
    const { area, alignment } = this;
    const start = this.startOf(list);
    const stated = this.statedEndOf(list);
    const end = stated ?? this.impliedEndOf(list);
    return {
      start: Math.min(start, area.end),
      end: Math.min(Math.max(start, end), area.end),
      count: this.counts?.[this.rowOf(list)],
      bound: stated !== undefined ? 'length' : end < area.end ? 'next list' : 'file',
      alignment: this.lengths && this.lengthUnit === 1 && end % 8 !== 0 ? 1 : alignment,
      origin: this.offsetUnit === 1 && alignment < 8 ? area.start / 8 : undefined,
      isCut: start > area.end || (stated ?? 0) > area.end,
    };
  }

  sample(): number[] {
    if (this.sampled) return this.sampled;
    const bySize: (number[] | undefined)[] = [];
    for (let list = 0; list < this.listCount; list++) {
      const bits = (this.statedEndOf(list) ?? this.impliedEndOf(list)) - this.startOf(list);
      // A list without bits says something only if it should have some.
      if (bits > 0 || this.counts?.[this.rowOf(list)] !== 0)
        (bySize[bitLength(Math.max(0, bits))] ??= []).push(list);
    }
    const chosen: { list: number; size: number }[] = [];
    for (const [size, lists = []] of bySize.entries()) {
      if (size > (chosen.length < LEAST_SAMPLED ? MAX_NEEDED_SIZE : MAX_SAMPLED_SIZE)) break;
      const wanted = Math.max(LEAST_SAMPLED - chosen.length, SAMPLED_BITS_OF_A_SIZE / 2 ** size, 1);
      const taken = Math.min(lists.length, SAMPLED_OF_A_SIZE, wanted);
      for (let at = 0; at < taken; at++)
        chosen.push({ list: lists[Math.floor(((at + 0.5) * lists.length) / taken)], size });
    }
    chosen.sort((left, right) => Math.abs(left.size - TELLING_SIZE) - Math.abs(right.size - TELLING_SIZE));
    return (this.sampled = chosen.map(({ list }) => list));
  }

  isOutOfPlace(list: number, code: Code): boolean {
    const end = this.statedEndOf(list);
    if (end === undefined || end === this.startOf(list)) return false;
    const next = this.startAfter(list);
    return next < end || !this.isPadding(end, next, code);
  }

  *verify(code: Code): Work<Diagnostic[]> {
    const found: Diagnostic[] = [];
    const names = new Set<string | undefined>();
    let reached = this.area.start;
    let holder: number | undefined;
    for (let list = 0; list < this.listCount && found.length < MAX_DIAGNOSTICS; list++) {
      const { start, end } = this.placeOf(list);
      if (this.nameColumn >= 0 && names.size === names.add(this.nameOf(list)).size)
        found.push(this.repeatedName(list));
      if (list % LISTS_PER_YIELD === 0) yield list / this.listCount;
      if (end === start) continue;
      if (start < reached) found.push(this.overlap(holder ?? 0, list, start, Math.min(reached, end)));
      else if (!this.isPadding(reached, start, code)) found.push(this.hole(holder, reached, start));
      if (end > reached) [reached, holder] = [end, list];
    }
    if (found.length < MAX_DIAGNOSTICS && !this.isPadding(reached, this.area.end, code))
      found.push(this.hole(holder, reached, this.area.end));
    return found;
  }

  private rowOf(list: number): number {
    return this.offsets.rows?.[list] ?? list;
  }

  private startOf(list: number): number {
    return this.area.start + this.offsets.values[list] * this.offsetUnit;
  }

  private statedEndOf(list: number): number | undefined {
    if (!this.lengths) return undefined;
    return (
      (this.hasEnds ? this.area.start : this.startOf(list)) + this.lengths[this.rowOf(list)] * this.lengthUnit
    );
  }

  /** Without lengths a list runs up to the next one. An empty one shares its offset with a neighbour. */
  private impliedEndOf(list: number): number {
    const { values } = this.offsets;
    const isShared =
      values[list + 1] === values[list] || (this.hasCounts && values[list - 1] === values[list]);
    const isEmpty = isShared && (this.counts?.[this.rowOf(list)] ?? 0) === 0;
    return isEmpty ? this.startOf(list) : this.startAfter(list);
  }

  /** The next greater offset, or the end of the area. */
  private startAfter(list: number): number {
    const { values } = this.offsets;
    let [low, high] = [list + 1, values[list + 1] > values[list] ? list + 1 : values.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (values[middle] > values[list]) high = middle;
      else low = middle + 1;
    }
    return low < values.length ? this.startOf(low) : this.area.end;
  }

  private isPadding(from: number, to: number, code: Code): boolean {
    if (from === to) return true;
    const { area, alignment } = this;
    const place = {
      start: from,
      end: to,
      count: 0,
      alignment,
      bound: to < area.end ? 'next list' : 'file',
    } as const;
    if (to > area.end || to - from > slackOf(code, place)) return false;
    const bits = new BitReader(area.source, from, to, code.frame.packing, area.start / 8);
    return code.form.options.padding === 'any' || bits.countOnes(bits.remaining) === 0;
  }

  private overlap(earlier: number, list: number, from: number, to: number): Diagnostic {
    const message = `${this.table.name} has ${this.describe(earlier)} overlap ${this.describe(list)}.`;
    const sides = { expected: 'each bit in one list', found: `${formatBitCount(to - from)} in both` };
    return fileError('offset', message, sides, this.span(from, to));
  }

  private hole(earlier: number | undefined, from: number, to: number): Diagnostic {
    const where =
      earlier === undefined
        ? "before the first list, which may be the file's header"
        : `after ${this.describe(earlier)}`;
    const sides = { expected: 'each bit in one list', found: `${formatBitCount(to - from)} in none` };
    const hole = fileError(
      'offset',
      `${this.table.name} leaves a hole ${where}.`,
      sides,
      this.span(from, to),
    );
    return earlier === undefined && to - from <= MAX_HEADER_BITS ? { ...hole, severity: 'warning' } : hole;
  }

  private repeatedName(list: number): Diagnostic {
    const { start } = this.placeOf(list);
    const message = `${this.table.name} gives ${this.describe(list)} the name of an earlier list.`;
    const sides = { expected: 'each name once', found: 'it again' };
    return { ...fileError('header', message, sides, this.span(start, start)), severity: 'warning' };
  }

  private describe(list: number): string {
    const name = this.nameOf(list);
    return `list ${formatInt(list)}${name === undefined ? '' : ` (${quote(name)})`}`;
  }

  private span(from: number, to: number): Diagnostic['span'] {
    return new BitReader(this.area.source).span(from, to - from);
  }
}
