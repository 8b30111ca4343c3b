import { writeUnary } from '../../bits/unary';
import { formatInt } from '../../wording';
import { defineCodec } from '../codec';
import { BIT_STREAM_OPTIONS, bitStreamPacking } from '../options';
import { RUN_LIMIT, UNARY_POLARITY, countSourceOfRuns, describeRun } from './runs';
import { bulkUnary } from './unary-bulk';

/**
 * The unary code, from which the other bit codes are built.
 *
 *     5    0000 1
 *          │    └ ends the run
 *          └ the value less one
 */
export const unary = defineCodec({
  id: 'unary',
  title: 'Unary',
  family: 'bit',
  summary: 'A value x in x bits: a run of x − 1, and a bit that ends it.',
  traits: { acceptsAnyBytes: () => true },
  options: { unary: UNARY_POLARITY, ...BIT_STREAM_OPTIONS },
  domain: () => ({ min: 1, max: RUN_LIMIT, order: 'any' }),
  countSource: countSourceOfRuns,
  packing: bitStreamPacking,
  encode(values, out, options) {
    for (const value of values.numbers()) writeUnary(out, value - 1, options.unary);
  },
  unit(r, _state, { unary }) {
    r.explain?.codeword();
    const run = r.unary(unary, RUN_LIMIT - 1, 'run', (run) => ({
      role: 'length',
      meaning: `${describeRun(run, unary)} and the bit that ends them: ${formatInt(run + 1)}`,
    }));
    r.emit(run + 1);
  },
  bulk: bulkUnary,
});
