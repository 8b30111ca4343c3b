import type { ByteOrder } from '../../bits/span';

/** All that sets one postings format apart from another. docs/lucene.md says who writes which. */
export interface PostingsVersion {
  /** The start of the names in its headers. */
  readonly name: string;
  /** The version in the header of its `.doc` file. */
  readonly version: number;
  readonly blockValues: number;
  /** The size of the words of a packed array. */
  readonly wordBits: number;
  /** The id that the first gap counts from. */
  readonly idBefore: number;
  readonly gaps: 'packed' | 'patched' | 'packed or bit set';
  /** The widest gaps that are packed in cells of 8 bits, and of 16. */
  readonly gapCells: readonly [number, number];
  readonly tail: 'interleaved' | 'grouped';
  readonly skipData: 'trailing' | 'inline';
  readonly termIndex: 'fst' | 'trie';
  readonly dictionaryVersions: readonly number[];
  /** Of the numbers in its `.tmd` file. */
  readonly endian: ByteOrder;
}

const V84: PostingsVersion = {
  name: 'Lucene84',
  version: 1,
  blockValues: 128,
  wordBits: 64,
  idBefore: 0,
  gaps: 'packed',
  gapCells: [8, 16],
  tail: 'interleaved',
  skipData: 'trailing',
  termIndex: 'fst',
  dictionaryVersions: [6],
  endian: 'big',
};

/** Each format, as what it changed in the one before. */
const CHANGES: readonly Partial<PostingsVersion>[] = [
  { name: 'Lucene90', version: 0, gaps: 'patched', dictionaryVersions: [0, 1, 2], endian: 'little' },
  { name: 'ES812' },
  { name: 'Lucene99', gaps: 'packed', tail: 'grouped' },
  { name: 'Lucene912', idBefore: -1, gapCells: [4, 11], skipData: 'inline' },
  { name: 'Lucene101', wordBits: 32, gapCells: [3, 10] },
  { version: 1, gaps: 'packed or bit set' },
  { name: 'Lucene103', version: 0, termIndex: 'trie', dictionaryVersions: [0] },
  { name: 'Lucene104', blockValues: 256, gapCells: [8, 16] },
];

const VERSIONS = CHANGES.reduce<PostingsVersion[]>(
  (earlier, change) => [...earlier, { ...earlier[earlier.length - 1], ...change }],
  [V84],
);

export function postingsVersionOf(header: { name: string; version: number }): PostingsVersion | undefined {
  return VERSIONS.find(
    ({ name, version }) => header.name === `${name}PostingsWriterDoc` && header.version === version,
  );
}
