import { BitReader } from '../../bits/reader';
import type { ByteSource } from '../../bits/source';
import { LSB_FIRST, byteSpan } from '../../bits/span';
import { EliasFanoTable } from '../../codecs/set/elias-fano-table';
import { type Sampling, eliasFanoBits } from '../../codecs/set/sampled-arrays';
import { mismatch } from '../../codecs/shared/mismatch';
import { Damage, type Problem } from '../../decode/diagnostic';
import { formatInt, plural } from '../../wording';
import { IDS_AND_FREQUENCIES } from '../parts';
import type { RegionEnd } from '../regions';
import { Section } from './section';

/**
 *     [ u64 flags ] [ five parameters, a byte each ] and then one of
 *
 *     block family      [ u64 lists ] [ u64 documents ] [ offsets ] [ u64 bytes ] [ the lists ]
 *     sequence family   [ u64 documents ] and, for ids and then for frequencies,
 *                       [ u64 lists ] [ offsets ] [ u64 bits ] [ u64 words ] [ the lists ]
 *
 * The offsets are [ u64 bits ] [ u64 words ] and that many words of Elias-Fano.
 */
export const START_BYTES = 13;
export const WORD_BITS = 64;
/** Zeros after the last list, which releases before 0.9.0 leave out. */
const BLOCK_PADDING_BITS = 15 * 8;
const MAX_DOCUMENTS = 2 ** 32;
/** Keeps every offset exact. */
const MAX_DATA_LENGTH = 2 ** 48;

export type Family = 'block' | 'sequence';

export interface Parameters {
  readonly sampling: Sampling;
  /** The values in a partition of `pefuniform`. */
  readonly partitionSize: number;
}

export interface Structure extends Parameters {
  family: Family | undefined;
  documents: number;
  /** The block family has one. The sequence family has ids, then frequencies. Damage leaves fewer. */
  readonly sections: Section[];
  readonly regions: RegionEnd[];
  readonly problems: Problem[];
}

/** A run of 64-bit words that holds `length` bits. */
interface BitVector {
  readonly length: number;
  readonly start: number;
  readonly end: number;
}

export function pisaReader(source: ByteSource, position = 0, end?: number): BitReader {
  return new BitReader(source, position, end, LSB_FIRST);
}

/** Reads a few words, whatever the size of the file. It must have its first 13 bytes. */
export function readStructure(source: ByteSource): Structure {
  const reader = pisaReader(source, WORD_BITS);
  const [highZeros, highOnes, bitmapRanks, bitmapOnes, partitionSize] = Array.from(
    { length: 5 },
    () => 2 ** Math.min(reader.word(1), 48),
  );
  const sampling = { highZeros, highOnes, bitmapRanks, bitmapOnes };
  const structure: Structure = {
    sampling,
    partitionSize,
    family: undefined,
    documents: 0,
    sections: [],
    regions: [['header', START_BYTES + 16]],
    problems: [],
  };
  try {
    readBody(reader, structure);
    checkEnd(reader, structure);
  } catch (error) {
    if (!(error instanceof Damage)) throw error;
    structure.problems.push(error.problem);
  }
  return structure;
}

function readBody(reader: BitReader, structure: Structure): void {
  reader.require(2 * WORD_BITS, 'the header of a PISA index');
  const [first, second] = [reader.word(8), reader.word(8)];
  const offsets = readOffsets(reader);
  reader.require(WORD_BITS, 'the size of the lists');
  const ahead = reader.fork();
  const length = ahead.word(8);
  // Only the sequence family repeats the size, in words.
  const isSequence = ahead.remaining >= WORD_BITS && ahead.word(8) === Math.ceil(length / WORD_BITS);
  const isCutSequence =
    ahead.position === reader.position + WORD_BITS && !fits(offsets, first, length, structure);
  structure.family = isSequence || isCutSequence ? 'sequence' : 'block';
  structure.documents = Math.min(structure.family === 'block' ? second : first, MAX_DOCUMENTS);
  if (structure.family === 'block') {
    readBlockSection(reader, first, offsets, structure);
    return;
  }
  readSequenceSection(reader, second, offsets, structure);
  reader.require(WORD_BITS, 'the frequencies');
  const lists = reader.word(8);
  if (lists !== second) {
    const message = 'The frequencies count another number of lists than the ids.';
    structure.problems.push(mismatch('count', message, { expected: second, found: lists }, reader.last));
  }
  readSequenceSection(reader, second, readOffsets(reader), structure);
}

function readBitVector(reader: BitReader, name: string): BitVector {
  reader.require(2 * WORD_BITS, `the size of ${name}`);
  const length = reader.word(8);
  const words = reader.word(8);
  const expected = Math.ceil(length / WORD_BITS);
  if (words !== expected) {
    const message = `The words of ${name} do not fit their length of ${plural(length, 'bit')}.`;
    throw new Damage(mismatch('header', message, { expected, found: words }, reader.last));
  }
  return { length, start: reader.position, end: reader.position + words * WORD_BITS };
}

function readOffsets(reader: BitReader): BitVector {
  const offsets = readBitVector(reader, 'the offsets of the lists');
  reader.require(offsets.end - offsets.start, 'the offsets of the lists');
  reader.position = offsets.end;
  return offsets;
}

/** Whether the offsets have the size that so many lists in so much data give them, padded or not. */
function fits(offsets: BitVector, lists: number, length: number, { sampling }: Parameters): boolean {
  if (lists < 1 || length > MAX_DATA_LENGTH) return false;
  const spare = offsets.length - eliasFanoBits(lists, length, sampling);
  return spare === 0 || spare === WORD_BITS;
}

function tableOf(
  reader: BitReader,
  offsets: BitVector,
  sizes: { count: number; universe: number },
  parameters: Parameters,
): EliasFanoTable {
  if (fits(offsets, sizes.count, sizes.universe, parameters)) {
    return new EliasFanoTable(reader.fork(offsets.start), { ...sizes, base: 0 }, parameters.sampling, 'list');
  }
  const message = 'The size of the offsets does not fit the number of lists and the size of their data.';
  const sides = {
    expected: `the offsets of ${plural(sizes.count, 'list')} below ${formatInt(sizes.universe)}`,
    found: plural(offsets.length, 'bit'),
  };
  throw new Damage(mismatch('header', message, sides, byteSpan(offsets.start / 8 - 16, 8)));
}

function readBlockSection(reader: BitReader, count: number, offsets: BitVector, structure: Structure): void {
  let universe = reader.word(8);
  const rest = reader.remaining / 8;
  if (!fits(offsets, count, universe, structure) && fits(offsets, count, rest, structure)) {
    const message = 'The size of the lists disagrees with the size of the file.';
    structure.problems.push(mismatch('header', message, { expected: rest, found: universe }, reader.last));
    universe = rest;
  }
  const table = tableOf(reader, offsets, { count, universe }, structure);
  const start = reader.position;
  const layout = { start, end: start + universe * 8, unit: 8, padding: BLOCK_PADDING_BITS };
  addSection(reader, new Section(table, layout), layout.end, structure);
}

function readSequenceSection(
  reader: BitReader,
  count: number,
  offsets: BitVector,
  structure: Structure,
): void {
  const { start, length, end } = readBitVector(reader, 'the lists');
  const table = tableOf(reader, offsets, { count, universe: length }, structure);
  addSection(
    reader,
    new Section(table, { start, end: start + length, unit: 1, padding: WORD_BITS }),
    end,
    structure,
  );
}

function addSection(reader: BitReader, section: Section, end: number, structure: Structure): void {
  const parts =
    structure.family === 'block' ? IDS_AND_FREQUENCIES : [IDS_AND_FREQUENCIES[structure.sections.length]];
  structure.regions.push(['offsets', section.layout.start / 8], ['lists', end / 8, parts]);
  structure.sections.push(section);
  reader.position = end;
  if (end <= reader.end) return;
  const part =
    structure.family === 'block' ? '' : `the ${structure.sections.length === 1 ? 'ids' : 'frequencies'} of `;
  const list = formatInt(section.listAt(reader.end));
  const message = `The file ends inside ${part}list ${list} of ${formatInt(section.lists)}; all after that is missing.`;
  const sides = { expected: `at least ${plural(end / 8, 'byte')}`, found: plural(reader.end / 8, 'byte') };
  throw new Damage(mismatch('truncated', message, sides, byteSpan(reader.end / 8, 0)));
}

function checkEnd(reader: BitReader, { problems }: Structure): void {
  if (reader.remaining === 0) return;
  const sides = { expected: 'the end of the file', found: `${plural(reader.remaining / 8, 'byte')} more` };
  const span = reader.span(reader.position, reader.remaining);
  problems.push(mismatch('trailing', 'The index ends before the file does.', sides, span));
}
