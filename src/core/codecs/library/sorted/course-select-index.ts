import type { BitWriter } from '../../../bits/writer';
import type { Note } from '../../../decode/explainer';
import { Reader } from '../../../decode/reader';
import { type Int, MAX_UINT64, roundUp, subtract } from '../../../integers';
import { formatInt, plural } from '../../../wording';
import { type Samples, checkSample, describeSample } from '../../set/samples';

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
  const blocks: Int[] = [];
  const samples: number[] = [];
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
  const writeArray = (words: Int[], bytes: number): void => {
    out.word(words.length, 8);
    for (const word of words) out.word(word, bytes);
  };
  writeArray(blocks, 8);
  writeArray(samples, 2);
  writeArray(overflow, 8);
}

function readSize(r: Reader, name: string, note: (size: number) => Note): number {
  r.need(64, 'a 64-bit word');
  r.explain?.unit('Select index', { shape: 'word' });
  return r.uint(64, 'little', name, note);
}

function readOnes(r: Reader, expected: number): void {
  const found = readSize(r, 'ones', (ones) => ({
    label: `ones ${formatInt(ones)}`,
    meaning: `the high bits hold ${plural(ones, 'one')}, counting any earlier lists of the file`,
  }));
  if (found === expected) return;
  const message = 'The select index counts another number of ones, as it may only after an earlier list.';
  r.report('count', message, { expected, found, severity: found > expected ? 'warning' : 'error' });
}

/** Reads the size of an array, and passes its words. */
function skipArray(
  r: Reader,
  name: string,
  width: number,
  expected?: number,
): { start: number; count: number } {
  const count = readSize(r, `number of ${name}`, (size) => ({
    label: `${name} ${formatInt(size)}`,
    meaning: `${plural(size, 'word')} of ${width} bits, each shown with the value that it points at`,
  }));
  if (expected !== undefined && count !== expected) {
    throw r.damage('count', `The select index has the wrong number of ${name} for its ones.`, {
      expected,
      found: count,
    });
  }
  r.need(count * width, 'the select index');
  r.skip(count * width);
  return { start: r.position - count * width, count };
}

function entryNote(lane: string, entry: number, meaning: string): Note {
  return { role: 'pointer', name: `select index, ${lane}`, label: formatInt(entry), meaning, lane };
}

function describeOne(item: number, answer: number): string {
  return describeSample('select₁', { item, answer });
}

function signed(word: Int): number {
  return Number(typeof word === 'bigint' ? BigInt.asIntN(64, word) : word);
}

/** Reads past the index and explains its sizes. Its entries are explained later, each with its one. */
export function readSelectIndex(r: Reader, ones: number): Samples {
  readOnes(r, ones);
  const blocks = skipArray(r, 'blocks', 64, Math.ceil(ones / GROUP_ONES));
  const samples = skipArray(r, 'samples', 16, Math.ceil(ones / SAMPLE_ONES));
  const overflow = skipArray(r, 'positions', 64);
  const silent = Reader.over(r.raw.fork());

  function readBlock(r: Reader, one: number): number {
    r.position = blocks.start + Math.floor(one / GROUP_ONES) * 64;
    const word = r.uint64(64, 'little', 'block', (word) => {
      const block = signed(word);
      const sparse = `a sparse group, whose positions start at overflow entry ${formatInt(-1 - block)}`;
      return entryNote('blocks', block, block < 0 ? sparse : describeOne(one, block));
    });
    return signed(word);
  }

  function readSample(r: Reader, one: number, block: number): number {
    r.position = samples.start + Math.floor(one / SAMPLE_ONES) * 16;
    return r.uint(16, 'little', 'sample', (offset) => {
      const sum = `added to the block entry, ${describeOne(one, block + offset)}`;
      return entryNote('samples', offset, block < 0 ? 'unused in a sparse group' : sum);
    });
  }

  function readOverflow(r: Reader, one: number, block: number): number | undefined {
    const place = -1 - block + (one % GROUP_ONES);
    if (place >= overflow.count) return undefined;
    r.position = overflow.start + place * 64;
    return r.uint(64, 'little', 'position', (found) => entryNote('overflow', found, describeOne(one, found)));
  }

  return {
    check(outer, from, to, positionOf) {
      const r = outer.at(blocks.start);
      for (let one = from, block = readBlock(silent, from); one < to; one++) {
        // In a sparse group every one has an entry.
        if (block >= 0) one = roundUp(one, SAMPLE_ONES);
        if (one >= to) return;
        const position = positionOf(one);
        if (one % GROUP_ONES === 0) {
          block = readBlock(r, one);
          if (block >= 0 || -1 - block >= overflow.count) checkSample(r, position, block);
        }
        const sample = block < 0 ? SPARSE_SPREAD - 1 : position - block;
        if (one % SAMPLE_ONES === 0) checkSample(r, sample, readSample(r, one, block));
        if (block < 0) checkSample(r, position, readOverflow(r, one, block) ?? position);
      }
    },
    nearest(_reader, one, passed, log) {
      const block = readBlock(silent, one);
      const blockSpan = silent.last;
      const item = block < 0 ? one : one - (one % SAMPLE_ONES);
      const answer = block < 0 ? readOverflow(silent, one, block) : block + readSample(silent, one, block);
      if (item <= passed || answer === undefined) return undefined;
      log?.step(`The select index gives ${describeOne(item, answer)}.`, [blockSpan, silent.last]);
      return { item, answer };
    },
  };
}
