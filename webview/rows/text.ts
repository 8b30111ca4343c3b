import { isDecompressed, shownOffset } from '../../src/core/bits/decompressed';
import { formatInt } from '../../src/core/wording';
import type { Metrics } from './metrics';
import type { Piece } from './row';
import { addressAt, isLowFirst } from './spot';

export const LOW_FIRST = 'low→high';

/** The offset of the first byte that some pieces touch, and all those bytes, in file order. */
export function gutterOf(
  pieces: readonly Pick<Piece, 'window' | 'field' | 'from' | 'bits'>[],
  metrics: Metrics,
): { offset: string; hex: string } {
  const touched = new Set<number>();
  for (const { field, from, bits } of pieces) {
    for (let bit = from; bit < from + bits.length; bit++) touched.add(addressAt(field, bit)?.byte ?? 0);
  }
  if (touched.size === 0) return { offset: '', hex: '' };
  const offsets = [...touched].sort((left, right) => left - right);
  const { bytes } = pieces[0].window;
  const shown = offsets.slice(0, metrics.hexBytes).map((offset, at) => {
    // A dot stands between bytes that are not neighbours in the file.
    const separator = at === 0 ? '' : offset === offsets[at - 1] + 1 ? ' ' : '·';
    return separator + (offset in bytes ? bytes[offset].toString(16).padStart(2, '0') : '··');
  });
  const mark = isDecompressed(offsets[0]) ? '+' : '';
  return {
    offset:
      mark +
      shownOffset(offsets[0])
        .toString(16)
        .padStart(metrics.offsetDigits - mark.length, '0'),
    hex: shown.join('') + (offsets.length > metrics.hexBytes ? '…' : ''),
  };
}

/** The mark of a line whose fields have their lowest bit first, or of one where only some have. */
export function directionOf(pieces: readonly Piece[]): string | undefined {
  const fields = pieces.map(({ field }) => field).filter(({ length }) => length > 1);
  if (!fields.some(isLowFirst)) return undefined;
  return fields.every(isLowFirst) ? LOW_FIRST : 'mixed';
}

export function describeRange(from: number, to: number): string {
  return to - from === 1 ? `value ${formatInt(from)}` : `values ${formatInt(from)} to ${formatInt(to - 1)}`;
}
