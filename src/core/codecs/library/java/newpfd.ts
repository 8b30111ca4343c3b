import type { BitWriter } from '../../../bits/writer';
import type { Cursor, CursorInput } from '../../../decode/cursor';
import type { Decoder } from '../../../decode/decoder';
import { openDecoder } from '../../../decode/decoder-cursor';
import { Reader } from '../../../decode/reader';
import { IntList } from '../../../int-list';
import { formatInt, plural } from '../../../wording';
import { BLOCK_VALUES, beginBlock, hopBlocks, widthNote } from '../../block/blocks';
import { type PatchedHeader, exceptionWordsNote, readExceptionCodes } from '../../block/exception-words';
import { CANDIDATES, type PatchForm, type WidthRule, writeOptPfor } from '../../block/optpfor-writer';
import { MAX_WIDTH } from '../../block/packed-block';
import { type Patch, exceptionsNote, patchNote, readPatchedSlots } from '../../block/patches';
import { USUAL_DIALECT } from '../../word/simple9';

/**
 * The blocks of JavaFastPFOR's NewPFD and OptPFD, which differ from FastPFor's in every part but the slots.
 *
 *     0000000000000001 00000010 00000011   [ Simple-16 words ]      [ 128 slots ]
 *     └ words          │        └ width    high parts of exceptions,
 *                      exceptions  code    then their positions
 */
const WIDTH_OF_CODE = [...CANDIDATES, MAX_WIDTH];

const codes = new IntList(2 * BLOCK_VALUES);

const JAVA_FORM: PatchForm = {
  dialect: { ...USUAL_DIALECT, order: 'lsb' },
  // The library takes any value of over 20 bits for one of 32, whose high part must fit a slot of 28.
  candidatesFor: (widest) => CANDIDATES.filter((width) => widest <= 20 || width >= 4),
  maxExceptions: BLOCK_VALUES - 1,
  codesOf(block, width) {
    const { data } = codes;
    let exceptions = 0;
    for (let slot = 0; slot < block.length && width < MAX_WIDTH; slot++) {
      if (block[slot] >>> width === 0) continue;
      data[exceptions] = block[slot] >>> width;
      data[BLOCK_VALUES + exceptions++] = slot;
    }
    data.copyWithin(exceptions, BLOCK_VALUES, BLOCK_VALUES + exceptions);
    codes.length = 2 * exceptions;
    return codes;
  },
  headerOf: (width, exceptions, words) => (words << 16) | (exceptions << 8) | WIDTH_OF_CODE.indexOf(width),
};

export function writeNewPfd(out: BitWriter, numbers: Float64Array, rule: WidthRule): void {
  writeOptPfor(out, numbers, rule, JAVA_FORM);
}

function readHeader(r: Reader): PatchedHeader {
  const word = r.word(32, 'little');
  const words = word.take('msb', 16, 'exception words', exceptionWordsNote);
  const exceptions = word.take('msb', 8, 'exceptions', exceptionsNote);
  const code = word.take('msb', 8, 'width', (code) => {
    const width = WIDTH_OF_CODE.at(code);
    if (width === undefined) return { role: 'header', meaning: `code ${code} stands for no width` };
    return {
      ...widthNote(width, BLOCK_VALUES),
      meaning: `code ${code}: each slot has ${plural(width, 'bit')}`,
    };
  });
  if (code < WIDTH_OF_CODE.length) return { width: WIDTH_OF_CODE[code], exceptions, words, span: word.span };
  const sides = { expected: `0 to ${WIDTH_OF_CODE.length - 1}`, found: code, span: word.last };
  throw r.damage('header', 'The width code of a block is not in the table.', sides);
}

function readPatches(r: Reader, header: PatchedHeader): Patch[] {
  // A high part comes before the position that tells whose it is, so an explanation looks ahead.
  const ahead = r.explain && readPatches(Reader.over(r.raw.fork()), header);
  const highs: number[] = [];
  const patches: Patch[] = [];
  readExceptionCodes(r, header, 'lsb', (word, width) => {
    if (highs.length < header.exceptions) {
      const slot = ahead?.at(highs.length)?.slot ?? BLOCK_VALUES;
      highs.push(
        word.take('lsb', width, 'high part', (high) =>
          patchNote(slot, BLOCK_VALUES, formatInt(high), formatInt(high)),
        ),
      );
      return;
    }
    const slot = word.take('lsb', width, 'position', (slot) =>
      patchNote(slot, BLOCK_VALUES, `@${slot}`, `an exception is in slot ${slot}`),
    );
    patches.push({ slot, high: highs[patches.length], span: word.last });
  });
  return patches;
}

const BLOCKS: Decoder = {
  unit(r) {
    beginBlock(r, BLOCK_VALUES);
    const header = readHeader(r);
    readPatchedSlots(r, { width: header.width, lanes: 1 }, BLOCK_VALUES, readPatches(r, header));
  },
  seek: (r, _state, _options, target, log) =>
    hopBlocks(r, target, log, () => {
      const { width, words, span } = readHeader(r);
      r.skip(words * 32 + width * BLOCK_VALUES);
      return span;
    }),
};

export function openNewPfd(input: CursorInput): Cursor {
  return openDecoder(BLOCKS, input, undefined);
}
