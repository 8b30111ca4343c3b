import type { Polarity } from '../../bits/unary';
import { plural } from '../../wording';
import type { CountSource } from '../codec';
import { choice } from '../options';

/** A run that is not shorter would take over 128 kB for one value, which is a mistake or damage. */
export const RUN_LIMIT = 2 ** 20;

export const UNARY_POLARITY = choice<Polarity>(
  ['zeros', 'ones'],
  'The bit that a unary run repeats; the other ends it.',
);

/** "3 zeros", "1 one". */
export function describeRun(run: number, polarity: Polarity): string {
  return plural(run, polarity === 'ones' ? 'one' : 'zero');
}

/** With ones first, zeros are whole codewords, so padding reads as values. */
export function countSourceOfRuns({ unary }: { readonly unary: Polarity }): CountSource {
  return unary === 'zeros' ? 'implied' : 'approximate';
}
