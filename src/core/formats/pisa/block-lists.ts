import type { BitReader } from '../../bits/reader';
import { BLOCK_VALUES } from '../../codecs/block/blocks';
import { openDirectory } from '../../codecs/shared/directory-cursor';
import { HeadedCursor } from '../../codecs/shared/headed-cursor';
import { mismatch } from '../../codecs/shared/mismatch';
import { readVarint } from '../../bits/varint';
import type { Cursor } from '../../decode/cursor';
import { Damage } from '../../decode/diagnostic';
import type { FieldNote } from '../../decode/trace';
import { formatInt, plural } from '../../wording';
import type { PartId } from '../parts';
import { BLOCK_CODES, type BlockCode } from './block-codes';
import { BlockDirectory, isInterpolative } from './block-directory';
import type { Encoding, ListInput } from './encoding';

export function readPostingCount(reader: BitReader, documents: number): number {
  const count = readVarint(reader, 1);
  if (count >= 1 && count <= documents) return count;
  const sides = { expected: `1 to ${formatInt(documents)}`, found: count };
  throw new Damage(
    mismatch('count', 'A list has no postings, or more than there are documents.', sides, reader.last),
  );
}

function countNote(count: number, part: PartId): FieldNote {
  const meaning = `${plural(count, 'posting')}, in ${plural(Math.ceil(count / BLOCK_VALUES), 'block')}`;
  return {
    role: 'header',
    name: 'count',
    label: `n ${formatInt(count)}`,
    meaning,
    echo: part === 'frequencies',
  };
}

function openList(list: ListInput, code: BlockCode, part: PartId): Cursor {
  return new HeadedCursor({ reader: list.ids }, ({ reader }, out) => {
    const count = readPostingCount(reader, list.documents);
    out.trace?.unit('List header', { shape: 'block' });
    out.trace?.field(reader.last, countNote(count, part));
    return { cursor: openDirectory(reader, new BlockDirectory(reader, count, { list, code, part })) };
  });
}

/** The bits of a list that its frequencies take. Its header and skip table count with the ids. */
function frequencyBits(list: ListInput, code: BlockCode): number {
  const count = readPostingCount(list.ids, list.documents);
  const directory = new BlockDirectory(list.ids, count, { list, code, part: 'frequencies' });
  let bits = 0;
  for (let block = directory.next(undefined); block; block = directory.next(block)) {
    bits += block.end - block.start - directory.idBits(block);
  }
  return bits;
}

export const BLOCK_ENCODINGS: readonly Encoding[] = Object.entries(BLOCK_CODES).map(([id, code]) => ({
  id,
  dialectFor: (count) => (isInterpolative(code, count) ? 'interpolative' : id),
  open: (list, part) => openList(list, code, part),
  frequencyBits: (list) => frequencyBits(list, code),
}));
