import type { BitReader } from '../../bits/reader';
import { openBitPacked } from '../../codecs/block/bit-packed';
import { readCheckedWidth } from '../../codecs/block/blocks';
import { openOptPfor } from '../../codecs/block/optpfor';
import { openStreamVByte } from '../../codecs/byte/streamvbyte';
import { openVarintGb } from '../../codecs/byte/varintgb';
import { openLeb128 } from '../../codecs/set/partition-forms';
import { noteHeader } from '../../codecs/shared/header-codes';
import { readVarint } from '../../bits/varint';
import { openQmx } from '../../codecs/word/qmx';
import { openSimple16 } from '../../codecs/word/simple16';
import { openSimple8b } from '../../codecs/word/simple8b';
import type { Cursor } from '../../decode/cursor';
import { Reader } from '../../decode/reader';
import type { Sink } from '../../decode/sink';
import { plural } from '../../wording';
import { VarintG8iuCursor } from './varint-g8iu';

interface PartInput {
  readonly reader: BitReader;
  readonly count: number;
}

/** How the ids or the frequencies of one block are stored. Without `open`, they are interpolative. */
export interface BlockCode {
  /** May read and explain a few bytes in front of the values. */
  open?(input: PartInput, out: Sink): Cursor;
  /** Whether a short last block is in this code too, and not interpolative. */
  readonly takesShortBlocks?: boolean;
}

function openSimdBitPacking(input: PartInput, out: Sink): Cursor {
  const r = Reader.over(input.reader, out);
  r.explain?.sameUnit();
  const width = readCheckedWidth(r, input.count);
  return openBitPacked(input, { width, lanes: 4 });
}

function openSizedQmx({ reader, count }: PartInput, out: Sink): Cursor {
  const bytes = readVarint(reader, 1);
  noteHeader(reader, out, () => ({
    name: 'size',
    label: plural(bytes, 'byte'),
    meaning: `QMX takes ${plural(bytes, 'byte')}, and its selectors run backward from the last`,
  }));
  reader.require(bytes * 8, 'a block');
  return openQmx({ reader: reader.fork(reader.position, reader.position + bytes * 8), count });
}

export const BLOCK_CODES: Readonly<Record<string, BlockCode>> = {
  block_interpolative: {},
  block_optpfor: { open: openOptPfor },
  block_simdbp: { open: openSimdBitPacking },
  block_qmx: { open: openSizedQmx },
  block_maskedvbyte: { open: openLeb128 },
  block_varintgb: { open: openVarintGb },
  block_varintg8iu: { open: (input) => new VarintG8iuCursor(input) },
  block_streamvbyte: { open: openStreamVByte, takesShortBlocks: true },
  block_simple16: { open: openSimple16, takesShortBlocks: true },
  block_simple8b: { open: openSimple8b, takesShortBlocks: true },
};
