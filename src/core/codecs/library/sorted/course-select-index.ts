import type { BitReader } from '../../../bits/reader';
import type { BitWriter } from '../../../bits/writer';
import { Damage } from '../../../decode/diagnostic';
import type { Sink } from '../../../decode/sink';
import type { QueryLog } from '../../../decode/trace';
import { MAX_UINT64, roundUp, subtract } from '../../../integers';
import { formatInt, plural } from '../../../wording';
import { type Sample, type Samples, checkSample, describeSample } from '../../set/samples';
import { noteHeader } from '../../shared/header-codes';
import { mismatch } from '../../shared/mismatch';

const GROUP_ONES = 1024;
const SAMPLE_ONES = 32;
/** A group that spreads over this many bits or more lists every position. Its samples are all ones. */
const SPARSE_SPREAD = 65_536;

/**
 * A select index over the ones of a bit array, which it takes in groups of 1,024:
 *
 *     [ u64 ones ] [ u64 size ] i64 blocks     a group's first position, or −1 − its place in the overflow
 *                  [ u64 size ] u16 samples    every 32nd position, less its group's first
 *                  [ u64 size ] u64 overflow   every position of the sparse groups
 */
export function writeSelectIndex(out: BitWriter, positions: Float64Array): void {
  const blocks = [];
  const samples = [];
  const overflow: number[] = [];
  for (let first = 0; first < positions.length; first += GROUP_ONES) {
    const group = positions.subarray(first, first + GROUP_ONES);
    const isSparse = group[group.length - 1] - group[0] >= SPARSE_SPREAD;
    blocks.push(isSparse ? subtract(MAX_UINT64, overflow.length) : group[0]);
    if (isSparse) overflow.push(...group);
    for (let one = 0; one < group.length; one += SAMPLE_ONES) {
      samples.push(isSparse ? SPARSE_SPREAD - 1 : group[one] - group[0]);
    }
  }
  out.word(positions.length, 8);
  for (const [words, bytes] of [
    [blocks, 8],
    [samples, 2],
    [overflow, 8],
  ] as const) {
    out.word(words.length, 8);
    for (const word of words) out.word(word, bytes);
  }
}

/** Where an array's elements lie. */
interface Words {
  readonly start: number;
  readonly count: number;
}

function readArray(
  reader: BitReader,
  name: string,
  bytes: number,
  expected: number | undefined,
  out: Sink,
): Words {
  const count = reader.word(8);
  out.trace?.unit('Select index', { shape: 'word' });
  noteHeader(reader, out, () => ({
    name: `number of ${name}`,
    label: `${name} ${formatInt(count)}`,
    meaning: `${plural(count, 'word')} of ${bytes * 8} bits, each shown with the value that it points at`,
  }));
  if (count !== (expected ?? count)) {
    const message = `The select index has the wrong number of ${name} for its ones.`;
    throw new Damage(mismatch('count', message, { expected: expected ?? count, found: count }, reader.last));
  }
  const start = reader.position;
  reader.require(count * bytes * 8, 'the select index');
  reader.skip(count * bytes * 8);
  return { start, count };
}

function readOnes(reader: BitReader, ones: number, out: Sink): void {
  const stored = reader.word(8);
  out.trace?.unit('Select index', { shape: 'word' });
  noteHeader(reader, out, () => ({
    name: 'ones',
    label: `ones ${formatInt(stored)}`,
    meaning: `the high bits hold ${plural(stored, 'one')}, counting any earlier lists of the file`,
  }));
  if (stored === ones) return;
  const message = 'The select index counts another number of ones, as it may only after an earlier list.';
  const problem = mismatch('count', message, { expected: ones, found: stored }, reader.last);
  out.report({ ...problem, severity: stored > ones ? 'warning' : 'error' });
}

export class SelectIndex implements Samples {
  private readonly reader: BitReader;
  private readonly blocks: Words;
  private readonly samples: Words;
  private readonly overflow: Words;

  /** Reads past the index and explains its sizes. Its entries are explained as their ones are passed. */
  constructor(reader: BitReader, ones: number, out: Sink) {
    readOnes(reader, ones, out);
    this.blocks = readArray(reader, 'blocks', 8, Math.ceil(ones / GROUP_ONES), out);
    this.samples = readArray(reader, 'samples', 2, Math.ceil(ones / SAMPLE_ONES), out);
    this.overflow = readArray(reader, 'positions', 8, undefined, out);
    this.reader = reader.fork();
  }

  next(one: number): number {
    const isSparse = one < this.blocks.count * GROUP_ONES && this.readBlock(one) < 0;
    return isSparse ? one : roundUp(one, SAMPLE_ONES);
  }

  pass(from: number, to: number, positionOf: (one: number) => number, out: Sink): void {
    for (let one = this.next(from); one < to; one = this.next(one + 1)) {
      const block = this.readBlock(one);
      const position = positionOf(one);
      if (one % GROUP_ONES === 0) this.passBlock(block, { item: one, answer: position }, out);
      if (one % SAMPLE_ONES === 0) {
        const offset = this.readSample(one);
        const sample = { item: one, answer: block + offset };
        this.note(out, 'samples', offset, () =>
          block < 0
            ? 'unused in a sparse group'
            : `added to the block entry, ${describeSample('select₁', sample)}`,
        );
        checkSample(block < 0 ? SPARSE_SPREAD - 1 : position - block, offset, this.reader.last, out);
      }
      const answer = block < 0 ? this.readOverflow(block, one) : undefined;
      if (answer === undefined) continue;
      this.note(out, 'overflow', answer, () => describeSample('select₁', { item: one, answer }));
      checkSample(position, answer, this.reader.last, out);
    }
  }

  nearest(one: number, passed: number, log?: QueryLog): Sample | undefined {
    const block = this.readBlock(one);
    const blockSpan = this.reader.last;
    const item = block < 0 ? one : one - (one % SAMPLE_ONES);
    const answer = block < 0 ? this.readOverflow(block, one) : block + this.readSample(one);
    if (item <= passed || answer === undefined) return undefined;
    const sample = { item, answer };
    log?.step(`The select index gives ${describeSample('select₁', sample)}.`, [blockSpan, this.reader.last]);
    return sample;
  }

  private passBlock(block: number, first: Sample, out: Sink): void {
    const span = this.reader.last;
    this.note(out, 'blocks', block, () =>
      block < 0
        ? `a sparse group, whose positions start at overflow entry ${formatInt(-1 - block)}`
        : describeSample('select₁', { ...first, answer: block }),
    );
    if (block >= 0 || -1 - block >= this.overflow.count) checkSample(first.answer, block, span, out);
  }

  private note(out: Sink, lane: string, stored: number, meaning: () => string): void {
    const name = `select index, ${lane}`;
    out.trace?.field(this.reader.last, {
      role: 'pointer',
      name,
      label: formatInt(stored),
      meaning: meaning(),
      lane,
    });
  }

  // Each of these sets the reader's position first, so forks can share it.

  private readBlock(one: number): number {
    this.reader.position = this.blocks.start + Math.floor(one / GROUP_ONES) * 64;
    const word = this.reader.wordInt(8);
    return Number(typeof word === 'bigint' ? BigInt.asIntN(64, word) : word);
  }

  private readSample(one: number): number {
    this.reader.position = this.samples.start + Math.floor(one / SAMPLE_ONES) * 16;
    return this.reader.word(2);
  }

  private readOverflow(block: number, one: number): number | undefined {
    const place = -1 - block + (one % GROUP_ONES);
    if (place >= this.overflow.count) return undefined;
    this.reader.position = this.overflow.start + place * 64;
    return this.reader.word(8);
  }
}
