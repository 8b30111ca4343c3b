import { log2Binomial } from '../core/analysis/compare/statistics';
import type { Diagnostic } from '../core/decode/diagnostic';
import type { Work } from '../core/work';
import type { StreamIndex } from './stream-index';

const CELLS = 256;
/** A view asks again and again until the index is complete. When it stops asking, indexing stops. */
const WORK_MS = 150;

/** A list at a glance, as far as it has been indexed. */
export interface Profile {
  readonly isComplete: boolean;
  readonly fraction: number;
  /** The number of values; an estimate until the index is complete. */
  readonly count: number;
  /** Bits per value in equal stretches of the list; null where it is not known yet. */
  readonly cells: (number | null)[];
  /** For a set: log2 C(U, n) / n, with U one more than its last value. */
  readonly bound?: number;
  readonly diagnostics: readonly Diagnostic[];
}

export function* extendProfile(index: StreamIndex): Work<Profile> {
  for (const deadline = performance.now() + WORK_MS; !index.isComplete && performance.now() < deadline;) {
    index.advance();
    yield index.fraction;
  }
  const { isComplete, fraction, estimatedCount: count, diagnostics } = index;
  return { isComplete, fraction, count, diagnostics, cells: cellsOf(index), bound: boundOf(index) };
}

function cellsOf(index: StreamIndex): (number | null)[] {
  const { checkpoints, reached, estimatedCount } = index;
  const cells = Math.min(CELLS, estimatedCount);
  const bits = new Float64Array(cells);
  const values = new Float64Array(cells);
  const perCell = estimatedCount / cells;
  checkpoints.forEach((stretch, at) => {
    const from = stretch.cursor.index;
    const to = checkpoints.at(at + 1)?.cursor.index ?? reached;
    for (let cell = Math.floor(from / perCell); cell < cells && cell * perCell < to; cell++) {
      const shared = Math.min(to, (cell + 1) * perCell) - Math.max(from, cell * perCell);
      values[cell] += shared;
      bits[cell] += (stretch.bits * shared) / (to - from);
    }
  });
  return Array.from(bits, (sum, cell) => (values[cell] > 0 ? sum / values[cell] : null));
}

function boundOf({ isComplete, isStrict, checkpoints, reached }: StreamIndex): number | undefined {
  if (!isComplete || !isStrict || reached === 0 || checkpoints[0].min < 0) return undefined;
  return log2Binomial(Math.max(...checkpoints.map(({ max }) => max)) + 1, reached) / reached;
}
