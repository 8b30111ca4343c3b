import type { BitReader } from '../../bits/reader';
import { openBitPacked } from '../../codecs/block/bit-packed';
import { readCheckedWidth } from '../../codecs/block/blocks';
import { openOptPfor } from '../../codecs/block/optpfor';
import { openStreamVByte } from '../../codecs/byte/streamvbyte';
import { openVarintGb } from '../../codecs/byte/varintgb';
import { openLeb128 } from '../../codecs/set/partition-forms';
import { readVarint } from '../../bits/varint';
import { openQmx } from '../../codecs/word/qmx';
import { openSimple16 } from '../../codecs/word/simple16';
import { openSimple8b } from '../../codecs/word/simple8b';
import type { Cursor } from '../../decode/cursor';
import { openDecoder } from '../../decode/decoder-cursor';
import type { Reader } from '../../decode/reader';
import { plural } from '../../wording';
import { VARINT_G8IU } from './varint-g8iu';

interface BlockInput {
  readonly reader: BitReader;
  readonly count: number;
}

/** How the ids or the frequencies of one block are stored. Without `open`, they are interpolative. */
export interface BlockCode {
  /** `r` is the input's reader, for any bytes in front of the values. */
  open?(input: BlockInput, r: Reader): Cursor;
  /** Whether a short last block is in this code too, and not interpolative. */
  readonly takesShortBlocks?: boolean;
}

function openSimdBitPacking(input: BlockInput, r: Reader): Cursor {
  return openBitPacked(input, { width: readCheckedWidth(r, input.count), lanes: 4 });
}

function openSizedQmx({ count }: BlockInput, r: Reader): Cursor {
  const bytes = r.coded(
    (raw) => readVarint(raw, 1),
    'size',
    (size) => ({
      role: 'header',
      label: plural(size, 'byte'),
      meaning: `QMX takes ${plural(size, 'byte')}, and its selectors run backward from the last`,
    }),
  );
  r.need(bytes * 8, 'a block');
  return openQmx({ reader: r.raw.fork(r.position, r.position + bytes * 8), count });
}

export const BLOCK_CODES: Readonly<Record<string, BlockCode>> = {
  block_interpolative: {},
  block_optpfor: { open: openOptPfor },
  block_simdbp: { open: openSimdBitPacking },
  block_qmx: { open: openSizedQmx },
  block_maskedvbyte: { open: openLeb128 },
  block_varintgb: { open: openVarintGb },
  block_varintg8iu: { open: (input) => openDecoder(VARINT_G8IU, input, undefined) },
  block_streamvbyte: { open: openStreamVByte, takesShortBlocks: true },
  block_simple16: { open: openSimple16, takesShortBlocks: true },
  block_simple8b: { open: openSimple8b, takesShortBlocks: true },
};
