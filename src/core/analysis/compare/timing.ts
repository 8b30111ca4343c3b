import { Sink } from '../../decode/sink';
import { decodeUntil } from '../../decode/stream';
import { IntList } from '../../int-list';
import { encodedStream } from '../../layout/layout';
import type { Work } from '../../work';
import { type KeptPiece, thinned } from './size';

/** One round decodes about this many values, of at most this many pieces. */
const ROUND_VALUES = 2 ** 13;
const ROUND_PIECES = 32;

const output = new IntList(0);

/**
 * Nanoseconds to decode a value, gaps summed, with the cost of opening each list. The best of several rounds
 * counts, since the first ones run before the decoder is compiled. Undefined where the clock is too coarse.
 */
export function* timeDecoding(kept: readonly KeptPiece[], milliseconds: number): Work<number | undefined> {
  const pieces = thinned(kept, ROUND_PIECES).map(({ layout, encoded, count, weight }) => ({
    stream: encodedStream(layout, encoded, count),
    count,
    weight,
  }));
  const total = pieces.reduce((sum, { count }) => sum + count, 0);
  const share = Math.min(1, ROUND_VALUES / total);
  const out = new Sink(undefined, output);
  let best = Infinity;
  for (let round = 0, spent = 0; round === 0 || spent < milliseconds; round++) {
    let weighted = 0;
    let weights = 0;
    const started = performance.now();
    for (const { stream, count, weight } of pieces) {
      const before = performance.now();
      const cursor = stream.open();
      out.values.truncate(0);
      decodeUntil(cursor, out, Math.max(Math.min(count, ROUND_VALUES / 8), Math.ceil(count * share)));
      weighted += ((performance.now() - before) / Math.max(1, cursor.index)) * count * weight;
      weights += count * weight;
    }
    if (weighted > 0) best = Math.min(best, (weighted / weights) * 1e6);
    // Even a clock that stands still must let the rounds end.
    spent += Math.max(performance.now() - started, milliseconds / 1000);
    yield spent < milliseconds ? spent / milliseconds : 1;
  }
  return best === Infinity ? undefined : best;
}
