import { BitWriter } from '../../src/core/bits/writer';
import { writeGamma } from '../../src/core/codecs/bit/gamma';
import { BLOCK_VALUES } from '../../src/core/codecs/block/blocks';
import { widthOf, writeBlock } from '../../src/core/codecs/block/packed-block';
import { writeTree } from '../../src/core/codecs/recursive/bic';
import { eliasFanoForm } from '../../src/core/codecs/set/partition-forms';
import { optimalEnds } from '../../src/core/codecs/set/optimal-cuts';
import { uniformEnds, writePartitioned } from '../../src/core/codecs/set/partitioned';
import { STANDARD_SAMPLING, writeEliasFano } from '../../src/core/codecs/set/sampled-arrays';
import { bitsToTell } from '../../src/core/codecs/shared/header-codes';
import { writeVarint } from '../../src/core/bits/varint';
import type { PartId } from '../../src/core/formats/parts';
import { USUAL_START } from '../../src/core/formats/pisa';
import { BLOCK_CODES } from '../../src/core/formats/pisa/block-codes';
import { isInterpolative } from '../../src/core/formats/pisa/block-directory';
import { SUMS_DIALECT, rangeOfSums } from '../../src/core/formats/pisa/interpolative';
import { type PartStyle, styleOf } from '../../src/core/formats/pisa/sequence-lists';
import { GROUP_BYTES } from '../../src/core/formats/pisa/varint-g8iu-bulk';
import { bitLength } from '../../src/core/integers';
import { encode } from './codec-checks';

export interface Postings {
  readonly values: readonly number[];
  readonly frequencies: readonly number[];
}

export interface PisaContent {
  readonly documents: number;
  readonly lists: readonly Postings[];
  /** As releases before 0.9.0 write it: without zeros after the last list. */
  readonly isOld?: boolean;
}

export const PISA_ENCODINGS = [...Object.keys(BLOCK_CODES), 'ef', 'single', 'pefuniform', 'pefopt'];

const PARAMETERS = { sampling: STANDARD_SAMPLING, partitionSize: 128 };
/** PISA searches for cuts within stretches of this many values. */
const SUPERBLOCK_VALUES = 6400;

export function writePisa(encoding: string, content: PisaContent): Uint8Array {
  const out = new BitWriter('lsb');
  out.bytes(USUAL_START);
  if (encoding in BLOCK_CODES) {
    const data = new BitWriter('lsb');
    const writer = new BlockWriter(encoding);
    const offsets = content.lists.map((list) => startOf(data, () => writer.writeList(data, list)) / 8);
    if (!content.isOld) data.writeRun(0, 15 * 8);
    out.word(offsets.length, 8);
    out.word(content.documents, 8);
    writeOffsets(out, offsets, data.length / 8, 0);
    out.word(data.length / 8, 8);
    out.append(data);
    return out.toBytes();
  }
  out.word(content.documents, 8);
  const padding = content.isOld ? 0 : 64;
  for (const part of ['values', 'frequencies'] as const) {
    const data = new BitWriter('lsb');
    const write = (list: Postings): void => writeSequenceList(data, list, { encoding, part, ...content });
    const offsets = content.lists.map((list) => startOf(data, () => write(list)));
    data.writeRun(0, padding);
    out.word(offsets.length, 8);
    writeOffsets(out, offsets, data.length, padding);
    writeBitVector(out, data);
  }
  return out.toBytes();
}

function startOf(out: BitWriter, write: () => void): number {
  const start = out.length;
  write();
  return start;
}

function writeBitVector(out: BitWriter, bits: BitWriter): void {
  out.word(bits.length, 8);
  bits.align(64);
  out.word(bits.length / 64, 8);
  out.append(bits);
}

function writeOffsets(out: BitWriter, offsets: number[], universe: number, padding: number): void {
  const bits = new BitWriter('lsb');
  writeEliasFano(bits, new Float64Array(offsets), universe, STANDARD_SAMPLING);
  bits.writeRun(0, padding);
  writeBitVector(out, bits);
}

function runningSums(numbers: readonly number[]): Float64Array {
  let sum = 0;
  return Float64Array.from(numbers, (number) => (sum += number));
}

function writeSequenceList(
  out: BitWriter,
  list: Postings,
  { encoding, part, documents }: { encoding: string; part: PartId; documents: number },
): void {
  const sums = runningSums(list.frequencies);
  const count = sums.length;
  const total = sums[count - 1];
  if (part === 'values') writeGamma(out, total);
  if (part === 'values' && total > 1) out.write(count, bitsToTell(total + 1));
  const values = part === 'values' ? new Float64Array(list.values) : sums;
  const universe = part === 'values' ? documents : total + 1;
  const style = styleOf(PARAMETERS, part);
  const chunk = { values, count, base: 0, universe };
  if (encoding === 'ef') eliasFanoForm(style.sampling, style.order).write(out, chunk);
  else if (encoding === 'single') style.scheme.write(out, chunk);
  else if (encoding === 'pefopt')
    writePartitioned(out, { values, universe, ends: pisaEnds(values, universe, style) }, style);
  else writePartitioned(out, { values, universe, ends: uniformEnds(count, 128) }, { ...style, size: 128 });
}

function pisaEnds(values: Float64Array, universe: number, { scheme }: PartStyle): number[] {
  const ends: number[] = [];
  const bitsOf = (count: number, range: number): number =>
    scheme.bits({ values, count, base: 0, universe: range });
  for (let from = 0; from < values.length; from = ends[ends.length - 1]) {
    const isLast = values.length - from < 2 * SUPERBLOCK_VALUES;
    const stretch = values.subarray(from, isLast ? values.length : from + SUPERBLOCK_VALUES);
    const base = from === 0 ? values[0] : values[from - 1] + 1;
    const limit = isLast ? universe : stretch[stretch.length - 1] + 1;
    ends.push(...optimalEnds(stretch, base, limit - base, bitsOf).map((end) => from + end));
  }
  return ends;
}

class BlockWriter {
  /** Varint-G8IU leaves the unused bytes of a group as an earlier block wrote them. */
  private readonly groups = new Uint8Array(BLOCK_VALUES * 8);

  constructor(private readonly encoding: string) {}

  writeList(out: BitWriter, { values, frequencies }: Postings): void {
    const gaps = values.map((id, index) => id - (index === 0 ? 0 : values[index - 1] + 1));
    const ends = uniformEnds(values.length, BLOCK_VALUES);
    const blocks = new BitWriter('lsb');
    const starts = ends.map((end, number) =>
      startOf(blocks, () => {
        const from = number * BLOCK_VALUES;
        this.writePart(blocks, gaps.slice(from, end), 'values');
        this.writePart(
          blocks,
          frequencies.slice(from, end).map((frequency) => frequency - 1),
          'frequencies',
        );
      }),
    );
    writeVarint(out, values.length, 1);
    for (const end of ends) out.word(values[end - 1], 4);
    for (const start of starts.slice(1)) out.word(start / 8, 4);
    out.append(blocks);
  }

  private writePart(out: BitWriter, numbers: number[], part: PartId): void {
    const code = this.encoding.replace('block_', '');
    if (isInterpolative(BLOCK_CODES[this.encoding], numbers.length)) {
      const sums = runningSums(numbers);
      const total = sums[sums.length - 1];
      if (part === 'frequencies') writeVarint(out, total, 1);
      writeTree(out, sums, rangeOfSums(sums.length, total), SUMS_DIALECT);
      out.align(8);
    } else if (code === 'simdbp') {
      const block = new Float64Array(numbers);
      out.word(widthOf(block), 1);
      writeBlock(out, block, { width: widthOf(block), lanes: 4 });
    } else if (code === 'varintg8iu') {
      out.bytes(this.groupsOf(numbers));
    } else {
      const bytes = encode(code === 'maskedvbyte' ? 'leb128' : code, numbers);
      if (code === 'qmx') writeVarint(out, bytes.length, 1);
      out.bytes(bytes);
    }
  }

  private groupsOf(numbers: number[]): Uint8Array {
    const { groups } = this;
    let start = -1 - GROUP_BYTES;
    let used = GROUP_BYTES;
    for (const number of numbers) {
      const bytes = Math.max(1, Math.ceil(bitLength(number) / 8));
      if (used + bytes > GROUP_BYTES) {
        start += 1 + GROUP_BYTES;
        groups[start] = 0xff;
        used = 0;
      }
      for (let byte = 0; byte < bytes; byte++) groups[start + 1 + used++] = number >>> (8 * byte);
      groups[start] ^= 1 << (used - 1);
    }
    return groups.subarray(0, start + 1 + GROUP_BYTES);
  }
}
