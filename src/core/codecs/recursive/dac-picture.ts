import type { JoinedArray } from '../../decode/picture';
import type { Reader } from '../../decode/reader';
import type { Int } from '../../integers';
import { formatInt, plural } from '../../wording';
import { binaryAt, entryInContext } from '../shared/pictures';
import type { DacState } from './dac-bulk';

/** Draws the value that was just read from the first `reached` levels. */
export function drawLevels(r: Reader, { levels, width }: DacState, reached: number, value: Int): void {
  r.explain?.picture(() => {
    const arrays = levels.slice(0, reached).map(({ chunks, flags, count, passed }, depth): JoinedArray => {
      const chunkAt = (place: number): string => binaryAt(r.raw, chunks + place * width, width);
      const markAt = (place: number): string => (binaryAt(r.raw, flags + place, 1) === '1' ? '↓' : '■');
      const place = passed - 1;
      return {
        name: `level ${depth + 1}`,
        role: 'payload',
        ...entryInContext(place, count, (at) => chunkAt(at) + markAt(at)),
        remark: `C${depth + 1}[${formatInt(place)}] of ${formatInt(count)}`,
        piece: chunkAt(place),
        shift: depth * width,
      };
    });
    const reach = `The value reaches ${reached} of ${plural(levels.length, 'level')}. A chunk with ↓ goes on, and one with ■ is the last.`;
    const rank = reached > 1 ? ' The number of ↓ before a chunk is its place in the next level.' : '';
    return { shape: 'joining', caption: reach + rank, arrays, result: `= ${formatInt(value)}` };
  });
}
