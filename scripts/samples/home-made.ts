import { IntList } from '../../src/core/int-list';
import { encodeValues } from '../../src/core/layout/layout';
import { parseLayout } from '../../src/core/layout/spec';
import { Random } from '../detection/random';

const TERMS = 'apple apricot cherry damson fig greengage medlar mulberry peach pear plum quince sloe walnut';
const [DOCUMENTS, LONGEST_LIST, WORDS_IN_DOCUMENT] = [4000, 400, 300];

/** Invented lists with frequencies and positions in LEB128, and their lexicon. */
export function orchard(): { index: Uint8Array; lexicon: string } {
  const random = new Random(7);
  const gap = (mean: number): number => 1 + random.below(1 + random.below(4 * mean));
  const lists: Uint8Array[] = [];
  let lexicon = 'term\tdf\toffset\n';
  let offset = 0;
  for (const [rank, term] of TERMS.split(' ').entries()) {
    const count = Math.ceil(LONGEST_LIST / (1 + ((3 + rank * 5) % 14)) ** 1.5);
    const numbers = Array.from({ length: count }, () => {
      const frequency = gap(1);
      const positions = Array.from({ length: frequency }, () => gap(Math.ceil(WORDS_IN_DOCUMENT / 4 / frequency)));
      return [gap(Math.ceil(DOCUMENTS / count)), frequency, ...positions];
    });
    const { bytes } = encodeValues(parseLayout('leb128'), IntList.from(numbers.flat()));
    lexicon += `${term}\t${count}\t${offset}\n`;
    offset += bytes.length;
    lists.push(bytes);
  }
  return { index: Buffer.concat(lists), lexicon };
}
