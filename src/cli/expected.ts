import { describeProblem, isError } from '../core/decode/diagnostic';
import { decodeStream } from '../core/decode/stream';
import { InputError } from '../core/errors';
import { hasList } from '../core/formats/format';
import { MAIN_PART, findPart } from '../core/formats/parts';
import type { IntList } from '../core/int-list';
import { parseNumbers } from '../core/text/numbers';
import { askedPart, chosenStream } from './choose';
import { openListsOrText } from './input';
import type { ExpectOptions, ListOptions } from './options';

/** A comma always separates here, as it does in `--list 1,2`. */
function inlineValues(text: string, column: string | undefined): IntList {
  try {
    return parseNumbers(text.replace(/,(?=\d)/g, ', '), { column });
  } catch (error) {
    throw error instanceof InputError ? new InputError(`--values: ${error.message}`) : error;
  }
}

/** The values of `--values`, or of `--expect`: text integers, the only list of a file, or of several lists the chosen one. */
export function expectedValues(options: ExpectOptions & ListOptions): IntList | undefined {
  if (options.values !== undefined) return inlineValues(options.values, options.column);
  if (options.expect === undefined) return undefined;
  const file = openListsOrText(options.expect, { column: options.column, codecFlag: 'decode --codec' });
  const choice = hasList(file, 1) ? options : { part: findPart(file, askedPart(options) ?? MAIN_PART)?.id };
  const { values, diagnostics } = decodeStream(chosenStream(file, choice));
  const damage = diagnostics.find(isError);
  if (damage) throw new InputError(`The expected values are damaged. ${describeProblem(damage)}`);
  return values;
}
