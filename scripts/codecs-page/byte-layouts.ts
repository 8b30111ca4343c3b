/** The bytes of the codecs whose published definition leaves the framing open, by id. */
export const BYTE_LAYOUTS: Partial<Record<string, readonly string[]>> = {
  golomb: ['[ b: varint, if b=auto ] [ codewords ]'],
  rice: ['[ k: 8 bits, if k=auto ] [ codewords ]'],
  plain: [
    '[ width: 8 bits, if width=auto ] [ values ]      whole bytes are words; other widths are a bit stream',
  ],
  packed: [
    '[ u32 last value of each block ] [ u8 width of each block ] [ the other values of each block, as gaps ]',
    'Each block is padded to a byte.',
  ],
  pfor: [
    'each block   [ base: varint, if auto ] [ width: u8, if auto ] [ slots ] [ zeros to a byte ] [ u32 exceptions ]',
    'A slot holds value − base, or all ones for an exception.',
  ],
  optpfor: [
    'each block   [ width: 6 bits | exceptions: 10 bits | Simple-16 words: 16 bits ] [ those words ] [ 128 slots ]',
    'Words are little-endian. A short last block has fewer slots, padded to a word.',
  ],
  dint: [
    '[ entries: varint ] [ entry ] … [ zeros to a byte ] [ codewords ]',
    'entry   [ log2 of its length: 3 bits ] [ width: 6 bits ] [ its values ]',
    'A codeword announces a literal, stands for a run of zeros, or names an entry.',
  ],
  bitvector: [
    '2 3 4 5 6 7 10 11 13, with first=1      0111111001101      ends with the bit of the last value',
  ],
  'elias-fano': [
    '[ low width: 8 bits, if low=auto ] [ last value: varint, if universe=auto ] [ high bits ] [ low bits ]',
  ],
  pef: [
    '[ δ(universe), if universe=auto ] and then',
    'one partition   γ(1) [ first value ] [ δ(last − first + 1), if count > 1 ] [ partition ]',
    'P of them       γ(P) γ(w + 1) [ cuts ] [ bounds ] [ P − 1 skip pointers of w bits ] [ partitions ]',
    'partition       0 [ Elias-Fano ]  |  1 [ bitmap ]  |  no bits, if it holds its whole range',
    'Cuts and bounds are in Elias-Fano. Partitions of one size need no cuts.',
  ],
  'opt-vbyte': [
    'As pef, with the partition   0 [ zeros to a byte ] [ each gap − 1 in VByte ]  |  1 [ bitmap ]',
  ],
  hybrid: [
    'As pef, with the partition   [ type: 3 bits ] [ 0 Elias-Fano | 1 bitmap | 2 VByte | 3 gamma | 4 interpolative ]',
  ],
  slicing: [
    '[ u16 K − 1 ]',
    'for each 32 chunks   [ u32 their values ] [ u32 their bytes ]',
    'K ×                  [ u16 key ] [ u16 cardinality − 1 ] [ u8 type ] [ u8 blocks − 1 ] [ u16 bytes ]',
    'K ×                  [ nothing, if full | a bitmap of 2^16 bits, if dense | blocks, if sparse ]',
    'blocks               each [ u8 number ] [ u8 cardinality − 1 ], then each [ up to 30 low bytes | 256 bits ]',
  ],
  bic: [
    'pibiri    [ width − 1: 5 bits ] [ last ] [ width − 1: 5 bits ] [ count ] [ tree of the others ]',
    'puglisi   [ γ(count) ] [ γ(first) ] [ γ(last − first), if count > 1 ] [ tree of those between ]',
  ],
  zeta: [
    '[ h zeros and a one ] [ x − 2^hk in hk + k − 1 bits, if x < 2^(hk + 1) | x / 2 in as many, then x mod 2 ]',
    'x is the value plus one, and 2^hk ≤ x < 2^(hk + k).',
  ],
  roaring64: [
    '[ u64 buckets ] and for each   [ u32 high bits ] [ a roaring bitmap of the low 32 bits ]',
    'With over 4,096 containers, the count is known only once the list has been read.',
  ],
  'protobuf-packed': [
    '[ tag: varint, field × 8 + 2 ] [ length in bytes: varint ] [ values ]',
    'Further records with the same tag continue the list. An empty list has no bytes.',
  ],
  'parquet-delta': [
    '[ block size ] [ miniblocks in a block ] [ count ] [ first value ]      varints; first value and min are zigzagged',
    'each block   [ min ] [ u8 width of each miniblock ] [ miniblocks of slots ]',
    'A value is the one before + min + its slot, wrapped. signed=off reads an unsigned column.',
    'Unused slots and widths may hold anything. A block of over 1,024 miniblocks is refused.',
  ],
  'parquet-delta32': [
    'As parquet-delta. A miniblock of 33 bits, which DuckDB can write, is an error, and is still decoded.',
  ],
  'parquet-rle': [
    '[ width: u8, if auto ] [ length: u32, if length=u32 ] [ runs ]',
    'run   [ varint 2n ] [ one value, repeated n times ]  |  [ varint 2g + 1 ] [ g groups of 8 packed values ]',
    'Unused slots may hold anything. The eight zero bytes with which fastparquet ends a page may follow.',
  ],
  'orc-rlev2': [
    'short repeat   00 [ bytes − 1: 3 bits ] [ count − 3: 3 bits ] [ value ]',
    'direct         01 [ width code: 5 bits ] [ count − 1: 9 bits ] [ values ]',
    'patched base   10 [ width code ] [ count − 1 ] [ sizes: 16 bits ] [ base ] [ offsets ] [ gaps and patches ]',
    'delta          11 [ width code ] [ count − 1 ] [ first value ] [ step ] [ sizes of further steps ]',
    'The writer chooses the runs, so our bytes may differ from those of ORC’s own.',
  ],
  dac: [
    '[ width − 1: 6 bits, if chunk=auto ] C1 B1 C2 B2 …',
    'Level i has the chunks Ci, lowest first, and a bit in Bi for each value that goes on.',
  ],
};
