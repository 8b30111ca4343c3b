import { BitWriter } from '../../bits/writer';
import {
  type DintOptions,
  FIRST_ENTRY,
  FIRST_RUN,
  LEVELS,
  LITERAL_BYTES,
  RUN_LENGTHS,
  capacityOf,
} from './dint-codewords';
import { type Occurrence, writeDictionary } from './dint-dictionary';
import { CHUNK_VALUES, NO_PATTERN, Patterns } from './dint-patterns';

const SHORTEST_RUN = RUN_LENGTHS[RUN_LENGTHS.length - 1];

// The tables of one chunk, by position. They are shared by all lists, since most lists are tiny.
/** The pattern of each level that starts at a position. */
const patternsAt = new Int32Array(CHUNK_VALUES * LEVELS);
/** The bytes of the shortest parse from a position to the end of the chunk. */
const costs = new Int32Array(CHUNK_VALUES + 1);
/** The first move of that parse: a literal or run codeword, or `FIRST_ENTRY` plus the level of an entry. */
const moves = new Uint8Array(CHUNK_VALUES);

/** Parses a list into the fewest bytes of codewords, and keeps only the entries that the parse uses. */
class DintWriter {
  readonly codewords = new BitWriter();
  /** In order of first use. */
  readonly entries: Occurrence[] = [];
  private readonly patterns: Patterns;
  /** By pattern: 0 when it may not be used, 1 when it may, and its codeword once it has been. */
  private readonly codewordOf: Int32Array;

  constructor(
    numbers: Float64Array,
    private readonly options: DintOptions,
  ) {
    this.patterns = new Patterns(numbers);
    this.codewordOf = new Int32Array(this.patterns.size);
    for (const pattern of this.patterns.best(capacityOf(options), options.codeword))
      this.codewordOf[pattern] = 1;
  }

  writeChunk(chunk: Float64Array): void {
    this.findPatterns(chunk);
    this.findShortestParse(chunk);
    const { codewords } = this;
    const { codeword: bits, endian } = this.options;
    for (let at = 0; at < chunk.length;) {
      const move = moves[at];
      const level = move - FIRST_ENTRY;
      codewords.word(level < 0 ? move : this.use(patternsAt[at * LEVELS + level]), bits / 8, endian);
      if (move < FIRST_RUN) codewords.word(chunk[at++], LITERAL_BYTES[move], endian);
      else at += level < 0 ? RUN_LENGTHS[move - FIRST_RUN] : 1 << level;
    }
  }

  private findPatterns(chunk: Float64Array): void {
    const { patterns } = this;
    for (let at = chunk.length - 1; at >= 0; at--) {
      let pattern = (patternsAt[at * LEVELS] = patterns.ofValue(chunk[at]));
      for (let level = 1; level < LEVELS; level++) {
        const middle = at + (1 << (level - 1));
        const right = middle < chunk.length ? patternsAt[middle * LEVELS + level - 1] : NO_PATTERN;
        pattern = patternsAt[at * LEVELS + level] = patterns.ofHalves(pattern, right);
      }
    }
  }

  private findShortestParse(chunk: Float64Array): void {
    let zeros = 0;
    costs[chunk.length] = 0;
    for (let at = chunk.length - 1; at >= 0; at--) {
      let move = chunk[at] > 0xffff ? 1 : 0;
      let cost = LITERAL_BYTES[move] + costs[at + 1];
      for (let level = 0; level < LEVELS; level++) {
        const pattern = patternsAt[at * LEVELS + level];
        if (pattern === NO_PATTERN) break;
        if (this.codewordOf[pattern] === 0 || costs[at + (1 << level)] > cost) continue;
        move = FIRST_ENTRY + level;
        cost = costs[at + (1 << level)];
      }
      zeros = chunk[at] === 0 ? zeros + 1 : 0;
      for (let run = RUN_LENGTHS.length - 1; run >= 0 && zeros >= SHORTEST_RUN; run--) {
        if (RUN_LENGTHS[run] > zeros || costs[at + RUN_LENGTHS[run]] > cost) continue;
        move = FIRST_RUN + run;
        cost = costs[at + RUN_LENGTHS[run]];
      }
      moves[at] = move;
      costs[at] = cost + this.options.codeword / 8;
    }
  }

  private use(pattern: number): number {
    if (this.codewordOf[pattern] < FIRST_ENTRY) {
      this.codewordOf[pattern] = FIRST_ENTRY + this.entries.length;
      this.entries.push(this.patterns.stretchOf(pattern));
    }
    return this.codewordOf[pattern];
  }
}

export function writeDint(out: BitWriter, numbers: Float64Array, options: DintOptions): void {
  if (numbers.length === 0) return;
  const writer = new DintWriter(numbers, options);
  for (let first = 0; first < numbers.length; first += CHUNK_VALUES) {
    writer.writeChunk(numbers.subarray(first, first + CHUNK_VALUES));
  }
  writeDictionary(out, numbers, writer.entries);
  out.append(writer.codewords);
}
