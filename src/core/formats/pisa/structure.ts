import { BitReader } from '../../bits/reader';
import type { ByteSource } from '../../bits/source';
import { LSB_FIRST, byteSpan } from '../../bits/span';
import type { Sampling } from '../../codecs/set/sampled-arrays';
import { Damage, type Problem, mismatch } from '../../decode/diagnostic';
import { Reader } from '../../decode/reader';
import type { Stream } from '../../decode/stream';
import { formatBitCount, formatInt, plural } from '../../wording';
import { type HeaderName, headerBits, headerNumber, headerStream } from '../header-stream';
import { FREQUENCIES, IDS, IDS_AND_FREQUENCIES, type Part } from '../parts';
import type { RegionEnd } from '../regions';
import { type BitVector, WORD_BITS, offsetTable, offsetsFit, readOffsets, readVectorSize } from './offsets';
import { Section } from './section';

/**
 *     [ u64 flags ] [ five parameters, a byte each ] and then one of
 *
 *     block family      [ u64 lists ] [ u64 documents ] [ offsets ] [ u64 bytes ] [ the lists ]
 *     sequence family   [ u64 documents ] and, for ids and then for frequencies,
 *                       [ u64 lists ] [ offsets ] [ u64 bits ] [ u64 words ] [ the lists ]
 */
export const START_BYTES = 13;
/** Zeros after the last list, which releases before 0.9.0 leave out. */
const BLOCK_PADDING_BITS = 15 * 8;
const MAX_DOCUMENTS = 2 ** 32;

export type Family = 'block' | 'sequence';

export interface IndexParameters {
  readonly sampling: Sampling;
  /** The values in a partition of `pefuniform`. */
  readonly partitionSize: number;
}

export interface Structure extends IndexParameters {
  family: Family | undefined;
  documents: number;
  /** The block family has one. The sequence family has ids, then frequencies. Damage leaves fewer. */
  readonly sections: Section[];
  readonly regions: RegionEnd[];
  readonly problems: Problem[];
}

type HeaderField = readonly [name: HeaderName, meaning: (value: number) => string];

/** Each is stored as a power of two. */
const PARAMETERS: readonly HeaderField[] = [
  [['zero sampling', 'z0'], (power) => `Elias-Fano samples one zero in 2^${power}`],
  [['one sampling', 'z1'], (power) => `Elias-Fano samples one one in 2^${power}`],
  [['bitmap rank sampling', 'r0'], (power) => `a bitmap stores a rank for one position in 2^${power}`],
  [['bitmap one sampling', 'r1'], (power) => `a bitmap samples one one in 2^${power}`],
  [['partition size', 'q'], (power) => `a partition of pefuniform holds 2^${power} values`],
];

const LISTS: HeaderField = ['lists', (count) => `the index holds ${plural(count, 'list')}`];
const DOCUMENTS: HeaderField = ['documents', (count) => `every id lies below ${formatInt(count)}`];
const EITHER: HeaderField = [
  'count',
  (count) => `${formatInt(count)} lists or documents; the damage hides which`,
];
const COUNTS = { block: [LISTS, DOCUMENTS], sequence: [DOCUMENTS, LISTS], unknown: [EITHER, EITHER] };

export function pisaReader(source: ByteSource, position = 0, end?: number): BitReader {
  return new BitReader(source, position, end, LSB_FIRST);
}

/** Reads a few words, whatever the size of the file. It must have its first 13 bytes. */
export function readStructure(source: ByteSource): Structure {
  const r = Reader.over(pisaReader(source));
  const structure = readStart(r);
  const { problems } = structure;
  try {
    readBody(r, structure);
    if (r.remaining === 0) return structure;
    const sides = { expected: 'the end of the file', found: `${plural(r.remaining / 8, 'byte')} more` };
    problems.push(
      mismatch('trailing', 'The index ends before the file does.', sides, r.span(r.position, r.remaining)),
    );
  } catch (error) {
    if (!(error instanceof Damage)) throw error;
    // A cut inside the lists has been recorded already, with the list that it falls in.
    if (problems.at(-1)?.kind !== 'truncated') problems.push(error.problem);
  }
  return structure;
}

/** The whole file in outline: the sequence family has a second header in its middle. */
export function structureStream(source: ByteSource, known: Structure): Stream {
  return headerStream(source, source.length, (r) => readBody(r, readStart(r), known), LSB_FIRST);
}

function readStart(r: Reader): Structure {
  headerNumber(r, WORD_BITS, 'flags', () => 'unused, and always zero');
  const [highZeros, highOnes, bitmapRanks, bitmapOnes, partitionSize] = PARAMETERS.map(
    (field) => 2 ** Math.min(headerNumber(r, 8, ...field), 48),
  );
  return {
    sampling: { highZeros, highOnes, bitmapRanks, bitmapOnes },
    partitionSize,
    family: undefined,
    documents: 0,
    sections: [],
    regions: [['header', START_BYTES + 16]],
    problems: [],
  };
}

/** Fills in `structure`. What some fields mean is told only by later ones, so explaining takes a `known` result. */
function readBody(r: Reader, structure: Structure, known?: Structure): void {
  r.need(2 * WORD_BITS, 'the header of a PISA index');
  const [first, second] = COUNTS[known?.family ?? 'unknown'].map((field) =>
    headerNumber(r, WORD_BITS, ...field),
  );
  const offsets = readOffsets(r, known?.sections.at(0));
  structure.family = familyAhead(r, offsets, first, structure.sampling);
  structure.documents = Math.min(structure.family === 'block' ? second : first, MAX_DOCUMENTS);
  if (structure.family === 'block') {
    readBlockSection(r, first, offsets, structure);
    return;
  }
  readSequenceSection(r, second, offsets, structure, IDS);
  r.need(WORD_BITS, 'the frequencies');
  const lists = headerNumber(r, WORD_BITS, ...LISTS);
  if (lists !== second) {
    const message = 'The frequencies count another number of lists than the ids.';
    structure.problems.push(mismatch('count', message, { expected: second, found: lists }, r.last));
  }
  readSequenceSection(r, second, readOffsets(r, known?.sections.at(1)), structure, FREQUENCIES);
}

/** Only the sequence family repeats the size of the lists, in words. In a file cut before that, the offsets tell. */
function familyAhead(r: Reader, offsets: BitVector, count: number, sampling: Sampling): Family {
  r.need(WORD_BITS, 'the size of the lists');
  const ahead = r.raw.fork();
  const universe = ahead.word(8);
  if (ahead.remaining < WORD_BITS)
    return offsetsFit(offsets, { count, universe }, sampling) ? 'block' : 'sequence';
  return ahead.word(8) === Math.ceil(universe / WORD_BITS) ? 'sequence' : 'block';
}

function readBlockSection(r: Reader, count: number, offsets: BitVector, structure: Structure): void {
  const { sampling } = structure;
  let universe = headerNumber(
    r,
    WORD_BITS,
    ['size in bytes', 'bytes'],
    (bytes) => `the lists take ${plural(bytes, 'byte')}`,
  );
  const rest = r.remaining / 8;
  if (
    !offsetsFit(offsets, { count, universe }, sampling) &&
    offsetsFit(offsets, { count, universe: rest }, sampling)
  ) {
    const message = 'The size of the lists disagrees with the size of the file.';
    structure.problems.push(mismatch('header', message, { expected: rest, found: universe }, r.last));
    universe = rest;
  }
  const bounds = { start: r.position, end: r.position + universe * 8, unit: 8, padding: BLOCK_PADDING_BITS };
  passLists(
    r,
    new Section(offsetTable(r, offsets, { count, universe }, sampling), bounds),
    bounds.end,
    structure,
  );
}

function readSequenceSection(
  r: Reader,
  count: number,
  offsets: BitVector,
  structure: Structure,
  part: Part,
): void {
  const { start, length, end } = readVectorSize(r, 'the lists', `the ${nameOf(part)}`);
  const table = offsetTable(r, offsets, { count, universe: length }, structure.sampling);
  passLists(
    r,
    new Section(table, { start, end: start + length, unit: 1, padding: WORD_BITS }),
    end,
    structure,
    part,
  );
}

/** Adds a section to the structure, and passes its lists. They hold one `part`, or else both. */
function passLists(r: Reader, section: Section, end: number, structure: Structure, part?: Part): void {
  structure.sections.push(section);
  structure.regions.push(
    ['offsets', r.position / 8],
    ['lists', end / 8, part ? [part] : IDS_AND_FREQUENCIES],
  );
  const name = part ? nameOf(part) : 'lists';
  const meaning = `${formatBitCount(end - r.position)}, which are explained list by list, and any padding`;
  headerBits(r, Math.min(end - r.position, r.remaining), name, meaning, 'payload');
  if (r.position === end) return;

  const list = `${part ? `the ${name} of ` : ''}list ${formatInt(section.listAt(r.position))}`;
  const message = `The file ends inside ${list} of ${formatInt(section.lists)}; all after that is missing.`;
  const sides = { expected: `at least ${plural(end / 8, 'byte')}`, found: plural(r.position / 8, 'byte') };
  structure.problems.push(mismatch('truncated', message, sides, byteSpan(r.position / 8, 0)));
  r.need(end - r.position, `the ${name}`);
}

function nameOf({ title }: Part): string {
  return title.toLowerCase();
}
