import { collectValues } from '../core/convert/convert';
import { hasList } from '../core/formats/format';
import type { IntList } from '../core/int-list';
import { finish } from '../core/work';
import { chosenStream } from './choose';
import { openListsOrText } from './input';
import type { ExpectOptions, ListOptions } from './options';

/** The values of `--expect`: text integers, the only list of a file, or of several lists the chosen one. */
export function expectedValues(options: ExpectOptions & ListOptions): IntList | undefined {
  if (options.expect === undefined) return undefined;
  const file = openListsOrText(options.expect, { column: options.column, codecFlag: 'decode --codec' });
  const choice = hasList(file, 1) ? options : { freqs: options.freqs && file.hasFrequencies };
  return finish(collectValues(chosenStream(file, choice), {}));
}
