import { isDecompressed, shownOffset } from '../../src/core/bits/decompressed';
import { formatInt } from '../../src/core/wording';
import { type Metrics, TEXT_CHARACTER } from './metrics';
import type { Line, Row } from './row';
import { addressAt } from './spot';

/** The offset of a line's first byte, and the bytes that it touches, in file order. */
export function gutterOf(line: Line, metrics: Metrics): { offset: string; hex: string } {
  const pieces = line.groups.flatMap((group) => group.pieces);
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

/** As many of a row's values as fit beside it, on as many lines as its height allows. */
export function fittingValues(row: Row, metrics: Metrics): Row['values'][] {
  const room = Math.floor(metrics.valuesWidth / TEXT_CHARACTER);
  const lines: Row['values'][] = [[]];
  const maxLines = Math.max(1, Math.floor((row.height - (row.lines.at(0)?.top ?? 0) - 6) / 17));
  let used = 0;
  for (const [at, value] of row.values.entries()) {
    const length = value.value.length + (at === row.values.length - 1 ? 0 : 2);
    if (used > 0 && used + length > room) {
      if (lines.length === maxLines) break;
      lines.push([]);
      used = 0;
    }
    lines[lines.length - 1].push(value);
    used += length;
  }
  return lines;
}

export function describeRange(from: number, to: number): string {
  return to - from === 1 ? `value ${formatInt(from)}` : `values ${formatInt(from)} to ${formatInt(to - 1)}`;
}
