import type { ByteOrder } from '../../../bits/span';
import type { Batch } from '../../../decode/batch';
import { BINARY_PACKING } from '../../block/blocks';
import { optpfor } from '../../block/optpfor';
import { vbyte } from '../../byte/vbyte';
import { type Codec, defineCodec, definePreset } from '../../codec';
import { countNote } from '../../shared/header-codes';
import type { SelectorTable } from '../../word/selector-table';
import { bulkSimple16, bulkSimple9 } from '../../word/simple-bulk';
import { SIMPLE16, simple16 } from '../../word/simple16';
import { SIMPLE9, type SimpleDialect, readWord, simple9, writeWords } from '../../word/simple9';
import { type Composite, TAIL, defineComposite } from '../values/composite';
import { GROUP_VALUES, openBp32, writeBp32 } from '../values/fastpfor-bp32';
import { fastpfor128, openPages } from '../values/fastpfor128';
import { writePages } from '../values/fastpfor128-writer';
import { openNewPfd, writeNewPfd } from './newpfd';
import { JAVA_OPTIONS, javaPacking } from './words';

type Named = Pick<Codec, 'id' | 'title' | 'summary'>;

/** The id, title and summary of the layout that a class of the library writes. */
function named(name: string, summary: string): Named {
  return {
    id: `javafastpfor-${name.toLowerCase()}`,
    title: `JavaFastPFOR ${name}`,
    summary: `JavaFastPFOR’s ${name}: ${summary}`,
  };
}

/** A codec whose bytes make little-endian words, with those words saved in either order. */
function inJavaWords(codec: Codec): Codec {
  const order = codec.packing?.({}).order ?? 'msb';
  return {
    ...codec,
    options: JAVA_OPTIONS,
    packing: ({ endian }) => javaPacking(endian as ByteOrder, order),
  };
}

function composite(blocks: Composite): Codec {
  return inJavaWords(defineComposite({ ...blocks, skipsEmpty: blocks.counts !== 'all' }));
}

const binaryPacking = {
  algorithm: BINARY_PACKING,
  blockValues: GROUP_VALUES,
  writeBlocks: writeBp32,
  openBlocks: openBp32,
};

function fastPfor(name: string, blockValues: number): Codec {
  return composite({
    ...named(
      name,
      `patched blocks of ${blockValues} whose exceptions are pooled in each page, then a VByte tail.`,
    ),
    algorithm: fastpfor128.algorithm,
    counts: 'values',
    blockValues,
    writeBlocks: (out, numbers) => writePages(out, numbers, blockValues),
    openBlocks: (input) => openPages(input, { blockValues, hasLeftovers: true }),
  });
}

function patched(name: string, rule: 'new' | 'opt', summary: string): Codec {
  return composite({
    ...named(name, summary),
    algorithm: optpfor.algorithm,
    counts: 'values',
    writeBlocks: (out, numbers) => writeNewPfd(out, numbers, rule),
    openBlocks: openNewPfd,
  });
}

interface SimpleCode extends Named {
  readonly base: Codec;
  readonly table: SelectorTable;
  readonly slots: Omit<SimpleDialect, 'endian' | 'selector'>;
  bulk(batch: Batch, table: SelectorTable, dialect: SimpleDialect): void;
}

/** A count, then the words of a Simple code. */
function simple({ base, table, slots, bulk, ...name }: SimpleCode): Codec {
  const dialectIn = (endian: ByteOrder): SimpleDialect => ({ endian, selector: 'high', ...slots });
  return defineCodec({
    ...name,
    algorithm: base.algorithm,
    options: JAVA_OPTIONS,
    domain: base.domain,
    countSource: () => 'stored',
    encode(values, out, { endian }) {
      if (values.length > 0) out.word(values.length, 4, endian);
      writeWords(out, values, table, dialectIn(endian));
    },
    header(r, _state, { endian }) {
      if (r.hasNoBits) r.finishEmpty();
      else r.setCount(r.uint(32, endian, 'count', countNote));
    },
    unit: (r, _state, { endian }) => readWord(r, table, dialectIn(endian)),
    bulk: (batch, _state, { endian }) => bulk(batch, table, dialectIn(endian)),
  });
}

/** The layouts that differ from FastPFor's only in the order of their bytes or slots. */
const SIZED_AS: Partial<Record<string, string>> = {
  'javafastpfor-variablebyte': 'fastpfor-vbyte',
  'javafastpfor-simple9': 'fastpfor-simple9',
  'javafastpfor-simple16': 'fastpfor-simple16',
  'javafastpfor-fastpfor128': 'fastpfor-fastpfor128',
};

export const JAVA_LAYOUTS: readonly Codec[] = [
  inJavaWords({
    ...definePreset(vbyte, {
      ...named(
        'VariableByte',
        'the top bit is set on the last byte of a value, and bytes fill a word from its bottom.',
      ),
      defaults: { pad: 4 },
    }),
    traits: {},
    domain: () => vbyte.domain(TAIL),
    encode: (values, out) => vbyte.encode(values, out, TAIL),
    open: (input) => vbyte.open(input, TAIL),
  }),
  simple({
    ...named('Simple9', 'a count, then Simple-9 words with their spare bits under the selector.'),
    base: simple9,
    table: SIMPLE9,
    slots: { order: 'msb', hasSpareFirst: true },
    bulk: bulkSimple9,
  }),
  simple({
    ...named('Simple16', 'a count, then Simple-16 words with the first value lowest.'),
    base: simple16,
    table: SIMPLE16,
    slots: { order: 'lsb' },
    bulk: bulkSimple16,
  }),
  composite({
    ...named('BinaryPacking', 'groups of 32 bit-packed values, then a VByte tail.'),
    ...binaryPacking,
    counts: 'values',
  }),
  composite({
    ...named('IntCompressor', 'the count of all values, groups of 32 bit-packed ones, then a VByte tail.'),
    ...binaryPacking,
    counts: 'all',
  }),
  composite({
    ...named(
      'IntegratedIntCompressor',
      'IntCompressor on the gaps of a sorted list; a group of width 32 holds values.',
    ),
    ...binaryPacking,
    counts: 'all',
    isIntegrated: true,
    writeBlocks: (out, numbers) => writeBp32(out, numbers, 'gaps'),
    openBlocks: (input) => openBp32(input, 'gaps'),
  }),
  patched('NewPFD', 'new', 'patched blocks with at most 12 exceptions each, then a VByte tail.'),
  patched('OptPFD', 'opt', 'patched blocks, each at the width that makes it smallest, then a VByte tail.'),
  fastPfor('FastPFOR', 256),
  fastPfor('FastPFOR128', 128),
].map((codec) => ({ ...codec, sizedAs: SIZED_AS[codec.id] }));
