import type { BitReader } from '../../bits/reader';
import { Cursor, type Target } from '../../decode/cursor';
import { Damage } from '../../decode/diagnostic';
import type { Sink } from '../../decode/sink';
import type { QueryLog, Trace } from '../../decode/trace';
import { type Int, add, bitLength, lowBits, shiftLeft } from '../../integers';
import { formatBinary, formatInt, plural } from '../../wording';
import { mismatch, unlessDamaged } from '../shared/mismatch';
import { BATCH_VALUES, type Level, MAX_VALUE_BITS, decodeLevels, findLevels } from './dac-levels';

/** Fewer values than this do not repay the set-up of the tuned loop. */
const MIN_BULK_VALUES = 16;

export class DacCursor extends Cursor {
  private readonly levels: readonly Level[];
  /** For each level, the number of its values that have been passed. */
  private ranks: number[];
  /** Before this index lies a value that only a step can take. */
  private stepUntil = 0;

  constructor(
    reader: BitReader,
    count: number,
    private readonly width: number,
  ) {
    super({ reader: reader.fork(), count });
    this.levels = findLevels(reader, count, width);
    this.ranks = this.levels.map(() => 0);
  }

  override get end(): number {
    const reached = this.ranks.findLastIndex((rank) => rank > 0);
    return reached < 0 ? this.levels[0].chunks : this.levels[reached].flags + this.ranks[reached];
  }

  override get progress(): number {
    return this.levels[0].chunks + this.ranks.reduce((sum, rank) => sum + rank) * (this.width + 1);
  }

  step(out: Sink): void {
    const { reader, ranks } = this;
    out.trace?.unit(`Value ${formatInt(out.index)}`);
    const chunks: Int[] = [];
    for (let goesOn = true; goesOn;) {
      const level = chunks.length;
      const chunk = this.readChunk(reader, level, ranks[level]);
      if (out.trace) this.explainChunk(out.trace, out.index, level, chunk);
      goesOn = this.readFlag(reader, level, ranks[level]);
      if (out.trace) this.explainFlag(out.trace, out.index, level, goesOn);
      ranks[level]++;
      chunks.push(chunk);
    }
    const value = this.join(chunks);
    out.trace?.derive(out.index, 'joined', this.joinedText(chunks));
    if (bitLength(value) > MAX_VALUE_BITS) out.report(this.overflow().problem);
    else if (chunks.length > 1 && chunks.at(-1) === 0) this.reportOverlong(chunks.length, value, out);
    this.emit(out, lowBits(value, MAX_VALUE_BITS));
    this.done = this.left === 0;
  }

  override bulk(out: Sink, limit: number): void {
    const wanted = Math.min(limit, this.left - 1);
    if (wanted < MIN_BULK_VALUES || this.index < this.stepUntil) return;
    const { count, isSound } = decodeLevels(
      this.reader,
      { levels: this.levels, width: this.width },
      this.ranks,
      out.values,
      wanted,
    );
    this.emitted(out, count);
    if (!isSound) this.stepUntil = this.index + BATCH_VALUES;
  }

  override seek(target: Target): void {
    const index = target.kind === 'index' ? Math.min(target.index, this.levels[0].count - 1) : 0;
    if (index <= this.index) return;
    const ranks = unlessDamaged(() => {
      const found = [index];
      for (let level = 1; level < this.levels.length; level++)
        found.push(this.rank(level - 1, found[level - 1]).ones);
      return found;
    });
    if (!ranks) return;
    this.ranks = ranks;
    this.index = index;
  }

  override access(index: number, log?: QueryLog): Int | undefined {
    if (index >= this.levels[0].count) return undefined;
    const reader = this.reader.fork();
    const chunks: Int[] = [];
    for (let level = 0, place = index; ; level++) {
      const [name, at] = [level + 1, formatInt(place)];
      chunks.push(this.readChunk(reader, level, place));
      log?.step(`C${name}[${at}] = ${formatBinary(chunks[level], this.width)}.`, [reader.last]);
      if (!this.readFlag(reader, level, place)) {
        log?.step(`B${name}[${at}] = 0, so stop and join the chunks: ${this.joinedText(chunks)}.`, [
          reader.last,
        ]);
        return lowBits(this.join(chunks), MAX_VALUE_BITS);
      }
      const { ones, counted } = this.rank(level, place);
      log?.step(
        `B${name}[${at}] = 1, so go on: rank₁(B${name}, ${at}) = ${formatInt(ones)}, the ones before it, is the place in level ${name + 1}.`,
        [counted.last, reader.last],
      );
      place = ones;
    }
  }

  /** The number of ones before a place in a level's flags, counted on from where the cursor stands. */
  private rank(level: number, place: number): { ones: number; counted: BitReader } {
    const counted = this.reader.fork(this.levels[level].flags + this.ranks[level]);
    const ones = (this.ranks.at(level + 1) ?? 0) + counted.countOnes(place - this.ranks[level]);
    return { ones, counted };
  }

  private readChunk(reader: BitReader, level: number, place: number): Int {
    if (level === this.levels.length) throw this.overflow();
    reader.position = this.levels[level].chunks + place * this.width;
    reader.require(this.width, 'the chunks of a level');
    return reader.readInt(this.width);
  }

  private readFlag(reader: BitReader, level: number, place: number): boolean {
    reader.position = this.levels[level].flags + place;
    reader.require(1, 'the control bits of a level');
    return reader.read(1) === 1;
  }

  private join(chunks: Int[]): Int {
    return chunks.reduceRight((value, chunk) => add(shiftLeft(value, this.width), chunk));
  }

  private joinedText(chunks: Int[]): string {
    const bits = chunks.map((chunk) => formatBinary(chunk, this.width)).reverse();
    return `${bits.join('·')} = ${formatInt(this.join(chunks))}`;
  }

  private explainChunk(trace: Trace, value: number, level: number, chunk: Int): void {
    const lane = `C${level + 1}`;
    const name = `${lane}[${formatInt(this.ranks[level])}]`;
    const meaning = level === 0 ? formatInt(chunk) : `${formatInt(chunk)} × 2^${level * this.width}`;
    trace.field(this.reader.last, { role: 'payload', name, label: formatInt(chunk), meaning, lane, value });
  }

  private explainFlag(trace: Trace, value: number, level: number, goesOn: boolean): void {
    const lane = `B${level + 1}`;
    const next = formatInt(this.ranks.at(level + 1) ?? 0);
    trace.field(this.reader.last, {
      role: 'continuation',
      name: `${lane}[${formatInt(this.ranks[level])}]`,
      label: goesOn ? '↓' : '■',
      meaning: goesOn
        ? `goes on at C${level + 2}[${next}]: the ones before this bit number ${next}`
        : 'the value ends here',
      tag: goesOn ? 1 : 0,
      lane,
      value,
    });
  }

  private overflow(): Damage {
    const sides = { expected: `at most ${MAX_VALUE_BITS} bits`, found: 'more' };
    return new Damage(mismatch('overflow', 'A value overflows the declared width.', sides, this.reader.last));
  }

  private reportOverlong(chunks: number, value: Int, out: Sink): void {
    const needed = Math.max(1, Math.ceil(bitLength(value) / this.width));
    const sides = { expected: plural(needed, 'chunk'), found: plural(chunks, 'chunk') };
    out.report(mismatch('overlong', 'A value ends in a needless zero chunk.', sides, this.reader.last));
  }
}
