import { LSB_FIRST } from '../../bits/span';
import type { Cursor, CursorInput } from '../../decode/cursor';
import type { Reader } from '../../decode/reader';
import { MAX_UINT32 } from '../../integers';
import { formatInt } from '../../wording';
import { defineCodec } from '../codec';
import { choice } from '../options';
import { BLOCK_VALUES, beginBlock, hopBlocks, widthNote } from './blocks';
import { type PatchedHeader, exceptionWordsNote, readExceptionCodes } from './exception-words';
import { bulkOptPfor } from './optpfor-bulk';
import { type WidthRule, writeOptPfor } from './optpfor-writer';
import { checkWidth } from './packed-block';
import { type Patch, exceptionsNote, patchNote, readPatchedSlots } from './patches';

/**
 * NewPFor and OptPFor (Yan, Ding and Suel, 2009), in the byte layout of FastPFor.
 * A block of 128 values, in little-endian words. A short last block has fewer slots, padded to a word.
 *
 *     000011 0000000010 0000000000000001   [ Simple-16 words ]       [ 128 slots ]
 *     │      │          └ words            positions of exceptions,  the low bits of every value
 *     width  └ exceptions                  then their high parts
 */
function readHeader(r: Reader, count: number): PatchedHeader {
  const word = r.word(32, 'little');
  const width = word.take('msb', 6, 'width', (width) => widthNote(width, count));
  const widthSpan = word.last;
  const exceptions = word.take('msb', 10, 'exceptions', exceptionsNote);
  const words = word.take('msb', 16, 'exception words', exceptionWordsNote);
  checkWidth(width, widthSpan);
  return { width, exceptions, words, span: word.span };
}

/** A position for each exception, then a high part for each. */
function readPatches(r: Reader, header: PatchedHeader, count: number): Patch[] {
  const positions: Omit<Patch, 'high'>[] = [];
  const patches: Patch[] = [];
  readExceptionCodes(r, header, 'msb', (word, width) => {
    if (positions.length < header.exceptions) {
      const previous = positions.at(-1)?.slot ?? -1;
      const code = word.take('msb', width, 'position', (code) => {
        const slot = previous + 1 + code;
        const which =
          previous < 0
            ? 'first exception is in slot'
            : `next exception is in slot ${previous} + 1 + ${code} =`;
        return patchNote(slot, count, `@${slot}`, `the ${which} ${slot}`);
      });
      positions.push({ slot: previous + 1 + code, span: word.last });
      return;
    }
    const position = positions[patches.length];
    const code = word.take('msb', width, 'high part', (code) => {
      const high = formatInt(code + 1);
      return patchNote(
        position.slot,
        count,
        high,
        `${formatInt(code)} + 1 = ${high}, since a high part is never 0`,
      );
    });
    patches.push({ ...position, high: code + 1 });
  });
  return patches;
}

export const optpfor = defineCodec({
  id: 'optpfor',
  title: 'OptPFor',
  family: 'block',
  summary: 'Blocks of 128 low parts, with the positions and high parts of wider values in Simple-16.',
  options: {
    rule: choice<WidthRule>(
      ['opt', 'new'],
      'The width of a block: opt makes it smallest; new (NewPFor) is the least that nine values in ten fit.',
    ),
  },
  domain: () => ({ min: 0, max: MAX_UINT32, order: 'any' }),
  countSource: () => 'needed',
  packing: () => LSB_FIRST,
  encode: (values, out, { rule }) => writeOptPfor(out, values.numbers(), rule),
  unit(r) {
    const count = beginBlock(r, BLOCK_VALUES);
    const header = readHeader(r, count);
    const patches = readPatches(r, header, count);
    readPatchedSlots(r, { width: header.width, lanes: 1, align: 32 }, count, patches);
  },
  seek: (r, _state, _options, target, log) =>
    hopBlocks(r, target, log, () => {
      const { width, words, span } = readHeader(r, BLOCK_VALUES);
      r.skip(words * 32 + width * BLOCK_VALUES);
      return span;
    }),
  bulk: bulkOptPfor,
  unitValues: BLOCK_VALUES,
});

/** `input.count` values in the NewPFor and OptPFor blocks of FastPFor and PISA, from any byte. */
export function openOptPfor(input: CursorInput): Cursor {
  return optpfor.open(input, {});
}
