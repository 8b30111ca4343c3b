import type { ByteSource } from '../../bits/source';
import { LSB_FIRST } from '../../bits/span';
import type { Stream } from '../../decode/stream';
import { formatBitCount, formatInt, plural } from '../../wording';
import { HeaderReader, headerStream } from '../header-stream';
import type { Section } from './section';
import { type Structure, WORD_BITS } from './structure';

const PARAMETERS: readonly (readonly [name: string, meaning: (every: string) => string])[] = [
  ['z0', (every) => `Elias-Fano samples one zero in ${every}`],
  ['z1', (every) => `Elias-Fano samples one one in ${every}`],
  ['r0', (every) => `a bitmap stores a rank for one position in ${every}`],
  ['r1', (every) => `a bitmap samples one one in ${every}`],
  ['q', (every) => `a partition of pefuniform holds ${every} values`],
];

function explainDocuments(header: HeaderReader): void {
  header.word(8, 'documents', (count) => `every id lies below ${formatInt(count)}`);
}

function explainLists(header: HeaderReader): void {
  header.word(8, 'lists', (count) => `the index holds ${plural(count, 'list')}`);
}

/** Returns the bits of the words that follow. */
function explainVectorSize(header: HeaderReader, name: string): number {
  header.word(8, 'bits', (bits) => `${name} take ${plural(bits, 'bit')}`);
  return WORD_BITS * header.word(8, 'words', (words) => `which fill ${plural(words, 'word')} of 64`);
}

function explainOffsets(header: HeaderReader, section: Section | undefined): void {
  const { reader } = header;
  const bits = explainVectorSize(header, 'the offsets of the lists');
  const end = reader.position + bits;
  if (!section) {
    header.bits(bits, 'offsets', 'where each list starts, in Elias-Fano', 'pointer');
    return;
  }
  const { count, high, lowWidth } = section.offsets.shape;
  const offset = `the offset of each list, in ${section.layout.unit === 8 ? 'bytes' : 'bits'}`;
  header.bits(
    high.start - reader.position,
    'samples',
    'where some zeros and ones of the high bits lie',
    'pointer',
  );
  header.bits(high.length, 'high bits', `the high part of ${offset}, in Elias-Fano`, 'high');
  header.bits(count * lowWidth, 'low bits', `the low ${plural(lowWidth, 'bit')} of ${offset}`, 'low');
  header.bits(end - reader.position, 'padding', 'zeros to the end of a word', 'padding');
}

function explainData(header: HeaderReader, bits: number, name: string): void {
  const present = Math.min(bits, header.reader.remaining);
  header.bits(
    present,
    name,
    `${formatBitCount(bits)}, which are explained list by list, and any padding`,
    'payload',
  );
  header.reader.require(bits - present, `the ${name}`);
}

function explainBody(header: HeaderReader, { family, sections }: Structure): void {
  if (family === 'block') {
    explainLists(header);
    explainDocuments(header);
    explainOffsets(header, sections.at(0));
    explainData(
      header,
      8 * header.word(8, 'bytes', (bytes) => `the lists take ${plural(bytes, 'byte')}`),
      'lists',
    );
  } else if (family === 'sequence') {
    explainDocuments(header);
    ['ids', 'frequencies'].forEach((name, place) => {
      explainLists(header);
      explainOffsets(header, sections.at(place));
      explainData(header, explainVectorSize(header, `the ${name}`), name);
    });
  } else {
    const meaning = (count: number): string =>
      `${formatInt(count)} lists or documents; the damage hides which`;
    header.word(8, 'count', meaning);
    header.word(8, 'count', meaning);
    explainOffsets(header, undefined);
    header.reader.require(WORD_BITS, 'the size of the lists');
  }
}

/** The whole file in outline: the sequence family has a second header in its middle. */
export function pisaHeader(source: ByteSource, structure: Structure): Stream {
  return headerStream(source, source.length, (outer) => {
    const header = new HeaderReader(outer.reader.repacked(LSB_FIRST), outer.out);
    try {
      header.word(8, 'flags', () => 'unused, and always zero');
      for (const [name, meaning] of PARAMETERS) header.word(1, name, (power) => meaning(`2^${power}`));
      explainBody(header, structure);
    } finally {
      outer.reader.position = header.reader.position;
    }
  });
}
