// The Simple-16 words in which NewPFor and OptPFor keep two numbers for each exception of a block.
import type { BitOrder, Span } from '../../bits/span';
import type { Note } from '../../decode/explainer';
import type { Reader } from '../../decode/reader';
import type { Word } from '../../decode/word';
import { plural } from '../../wording';
import { SELECTOR_BITS } from '../word/selector-table';
import { SIMPLE16 } from '../word/simple16';
import { leftoverName } from '../word/slots';

export interface PatchedHeader {
  readonly width: number;
  readonly exceptions: number;
  readonly words: number;
  readonly span: Span;
}

export function exceptionWordsNote(words: number): Note {
  return {
    role: 'header',
    label: plural(words, 'word'),
    meaning: `the positions and high parts of the exceptions fill ${plural(words, 'Simple-16 word')}`,
  };
}

/** Reads as many words as the header says. `takeCode` takes each number, of `width` bits, from its word. */
export function readExceptionCodes(
  r: Reader,
  { exceptions, words, span }: PatchedHeader,
  order: BitOrder,
  takeCode: (word: Word, width: number) => void,
): void {
  r.need(words * 32, 'the exceptions of a block');
  const codes = r.at(r.position, { lane: 'exceptions' });
  r.skip(words * 32);
  let left = 2 * exceptions;
  let used = 0;
  for (; used < words && left > 0; used++) {
    const word = codes.word(32, 'little');
    // Without its tag, so that a histogram of the list counts widths alone.
    const selector = word.take('msb', SELECTOR_BITS, 'selector', (selector) => ({
      ...SIMPLE16.noteOf(selector, 0),
      tag: undefined,
      governs: undefined,
      owner: 'none',
    }));
    const slots = SIMPLE16.rows[selector];
    const taken = Math.min(slots.widths.length, left);
    for (let slot = 0; slot < taken; slot++) takeCode(word, slots.widths[slot]);
    left -= taken;
    word.padding(order, word.remaining, leftoverName(slots, taken));
  }
  if (used === words && left === 0) return;

  r.report('count', 'The number of exception words disagrees with the number of exceptions.', {
    expected: `${used < words ? plural(used, 'word') : 'more words'} for ${plural(exceptions, 'exception')}`,
    found: plural(words, 'word'),
    span,
  });
  codes.skip((words - used) * 32, 'surplus', {
    role: 'unread',
    label: 'unread',
    meaning: 'no exception needs these words',
  });
}
