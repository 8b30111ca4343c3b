import type { BitReader } from '../../bits/reader';
import type { BitWriter } from '../../bits/writer';
import { Damage } from '../../decode/diagnostic';
import { plural } from '../../wording';
import type { CountSource } from '../codec';
import { choice } from '../options';

export type Polarity = 'zeros' | 'ones';

/** A run that is not shorter would take over 128 kB for one value, which is a mistake or damage. */
export const RUN_LIMIT = 2 ** 20;

export const UNARY_POLARITY = choice<Polarity>(
  ['zeros', 'ones'],
  'The bit that a unary run repeats; the other ends it.',
);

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
  if (run > maxRun || isCutOff) {
    throw new Damage({
      kind: run > maxRun ? 'overflow' : 'truncated',
      message:
        run > maxRun
          ? 'A unary run is longer than any value needs.'
          : `The data ends ${run === 0 ? 'before' : 'inside'} a codeword.`,
      expected:
        run > maxRun
          ? `at most ${plural(maxRun, 'bit')}`
          : `a ${polarity === 'ones' ? 'zero' : 'one'} that ends the run`,
      found: run > maxRun ? 'more' : 'the end of the data',
      span: reader.span(start, run),
    });
  }
  reader.skip(run + 1);
  return run;
}

/** "3 zeros", "1 one". */
export function describeRun(run: number, polarity: Polarity): string {
  return plural(run, polarity === 'ones' ? 'one' : 'zero');
}

/** What a `BitScanner` flips bits by, so that a run is one of zeros. */
export function flipOf(polarity: Polarity): number {
  return polarity === 'ones' ? -1 : 0;
}

/** With ones first, zeros are whole codewords, so padding reads as values. */
export function countSourceOfRuns({ unary }: { readonly unary: Polarity }): CountSource {
  return unary === 'zeros' ? 'implied' : 'approximate';
}
