import { plural } from '../wording';
import { Damage } from './damage';
import type { BitReader } from './reader';
import type { BitWriter } from './writer';

/** The bit that a unary run repeats. The other bit ends the run. */
export type Polarity = 'zeros' | 'ones';

export function writeUnary(out: BitWriter, run: number, polarity: Polarity): void {
  const bit = polarity === 'ones' ? 1 : 0;
  out.writeRun(bit, run);
  out.write(1 - bit, 1);
}

/** Reads a run of at most `maxRun` bits and the bit that ends it. `reader.last` then covers both. */
export function readUnary(reader: BitReader, polarity: Polarity, maxRun: number): number {
  const start = reader.position;
  const run = reader.readRun(polarity === 'ones' ? 1 : 0, maxRun + 1);
  const isCutOff = reader.remaining === 0;
  reader.position = start;
  if (run > maxRun) {
    throw new Damage({
      kind: 'overflow',
      message: 'A unary run is longer than any value needs.',
      expected: `at most ${plural(maxRun, 'bit')}`,
      found: 'more',
      span: reader.span(start, run),
    });
  }
  if (isCutOff) {
    throw new Damage({
      kind: 'truncated',
      message: `The data ends ${run === 0 ? 'before' : 'inside'} a codeword.`,
      expected: `a ${polarity === 'ones' ? 'zero' : 'one'} that ends the run`,
      found: 'the end of the data',
      span: reader.span(start, run),
    });
  }
  reader.skip(run + 1);
  return run;
}
