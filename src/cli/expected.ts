import { describeProblem, isError } from '../core/decode/diagnostic';
import { decodeStream } from '../core/decode/stream';
import { InputError } from '../core/errors';
import { hasList } from '../core/formats/format';
import { MAIN_PART, findPart } from '../core/formats/parts';
import type { IntList } from '../core/int-list';
import { askedPart, chosenStream } from './choose';
import { openListsOrText } from './input';
import type { ExpectOptions, ListOptions } from './options';

/** The values of `--expect`: text integers, the only list of a file, or of several lists the chosen one. */
export function expectedValues(options: ExpectOptions & ListOptions): IntList | undefined {
  if (options.expect === undefined) return undefined;
  const file = openListsOrText(options.expect, { column: options.column, codecFlag: 'decode --codec' });
  const choice = hasList(file, 1) ? options : { part: findPart(file, askedPart(options) ?? MAIN_PART)?.id };
  const { values, diagnostics } = decodeStream(chosenStream(file, choice));
  const damage = diagnostics.find(isError);
  if (damage) throw new InputError(`The expected values are damaged. ${describeProblem(damage)}`);
  return values;
}
