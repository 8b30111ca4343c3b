// What several codecs need to draw their pictures.
import type { BitReader } from '../../bits/reader';
import type { JoinedArray } from '../../decode/picture';
import type { Reader } from '../../decode/reader';
import { formatBinary, plural } from '../../wording';

/** About this many characters of neighbours are shown on either side of an entry. */
const NEIGHBOUR_CHARACTERS = 14;

/** The entry at `place` of an array of `count`, among its neighbours. */
export function entryInContext(
  place: number,
  count: number,
  textAt: (place: number) => string,
): Pick<JoinedArray, 'before' | 'own' | 'after'> {
  const own = textAt(place);
  const reach = Math.floor(NEIGHBOUR_CHARACTERS / (own.length + 1));
  const [from, to] = [Math.max(0, place - reach), Math.min(count, place + reach + 1)];
  const texts = Array.from({ length: to - from }, (_, offset) => textAt(from + offset));
  return {
    before: [...(from > 0 ? ['…'] : []), ...texts.slice(0, place - from)],
    own,
    after: [...texts.slice(place - from + 1), ...(to < count ? ['…'] : [])],
  };
}

/** The number at a position, top bit first, or question marks where the data has ended. */
export function binaryAt(raw: BitReader, position: number, width: number): string {
  return position + width > raw.end
    ? '?'.repeat(width)
    : formatBinary(raw.fork(position).readInt(width), width);
}

export interface PatchedBlock {
  readonly count: number;
  readonly width: number;
  readonly exceptions: readonly number[];
  neededBy(slot: number): number;
}

/** Draws the block whose values come out next. */
export function drawPatchedBlock(r: Reader, { count, width, exceptions, neededBy }: PatchedBlock): void {
  r.explain?.picture((own) => {
    const needed = Array.from({ length: count }, (_, slot) => neededBy(slot));
    const verdict = exceptions.includes(own) ? 'is one of them' : 'fits';
    const patched = exceptions.length === 0 ? 'no exception' : plural(exceptions.length, 'exception');
    const block = `${plural(count, 'slot')} of ${plural(width, 'bit')}, with ${patched}`;
    const caption = `${block}. Slot ${own} needs ${plural(needed[own], 'bit')}, and ${verdict}.`;
    return { shape: 'widths', caption, needed, chosen: width, exceptions, own };
  }, count);
}
