import type { BitReader } from '../../bits/reader';
import { BLOCK_VALUES } from '../../codecs/block/blocks';
import { CHUNKS, type DirectoryState, enterDirectory } from '../../codecs/shared/directory-cursor';
import { readVarint } from '../../bits/varint';
import type { Decoder } from '../../decode/decoder';
import { openDecoder } from '../../decode/decoder-cursor';
import { Reader } from '../../decode/reader';
import { formatInt, plural } from '../../wording';
import { BLOCK_CODES, type BlockCode } from './block-codes';
import { BlockDirectory, type BlockListOptions, isInterpolative } from './block-directory';
import type { Encoding, ListInput } from './encoding';

/** With `echo`, the count is read for the frequencies, which only repeat the header of the ids. */
export function readPostingCount(r: Reader, documents: number, echo = false): number {
  const readChecked = (raw: BitReader): number => {
    const count = readVarint(raw, 1);
    if (count >= 1 && count <= documents) return count;
    const sides = { expected: `1 to ${formatInt(documents)}`, found: count };
    throw r.damage('count', 'A list has no postings, or more than there are documents.', sides);
  };
  r.explain?.unit('List header', { shape: 'block' });
  return r.coded(readChecked, 'count', (count) => ({
    label: `n ${formatInt(count)}`,
    meaning: `${plural(count, 'posting')}, in ${plural(Math.ceil(count / BLOCK_VALUES), 'block')}`,
    echo,
  }));
}

function readDirectory(r: Reader, options: BlockListOptions): BlockDirectory {
  const count = readPostingCount(r, options.list.documents, options.part === 'frequencies');
  return new BlockDirectory(r.raw, count, options);
}

const BLOCK_LIST: Decoder<DirectoryState, BlockListOptions> = {
  ...CHUNKS,
  start: (r, options) => enterDirectory(r, readDirectory(r, options)),
};

/** The bits of a list that its frequencies take. Its header and skip table count with the ids. */
function frequencyBits(list: ListInput, code: BlockCode): number {
  const directory = readDirectory(Reader.over(list.ids), { list, code, part: 'frequencies' });
  let bits = 0;
  for (let block = directory.next(undefined); block; block = directory.next(block)) {
    bits += block.end - block.start - directory.idBits(block);
  }
  return bits;
}

export const BLOCK_ENCODINGS: readonly Encoding[] = Object.entries(BLOCK_CODES).map(([id, code]) => ({
  id,
  dialectFor: (count) => (isInterpolative(code, count) ? 'interpolative' : id),
  open: (list, part) => openDecoder(BLOCK_LIST, { reader: list.ids }, { list, code, part }),
  frequencyBits: (list) => frequencyBits(list, code),
}));
