import { type Command, Option } from 'commander';
import { listsIn } from '../../core/convert/scope';
import type { Diagnostic } from '../../core/decode/diagnostic';
import { batchesOf, decodeStream } from '../../core/decode/stream';
import { InputError } from '../../core/errors';
import type { IndexFile, Part } from '../../core/formats/format';
import type { IntList } from '../../core/int-list';
import { type ExportedList, type ListFormat, formatLists } from '../../core/text/format-values';
import { chosenList, chosenLists, chosenPart } from '../choose';
import { openLists } from '../input';
import * as shared from '../options';
import { describePart, printValues, tellDiagnostics } from '../print';
import { printable, write } from '../terminal';

interface DecodeOptions extends shared.InputOptions, shared.ListOptions, shared.SliceOptions {
  readonly all?: boolean;
  readonly format: ListFormat;
}

export function addDecode(program: Command): void {
  shared
    .addCommand(program, 'decode <file>', 'print the values of a list, one decimal integer a line', [
      shared.rawOptions,
      shared.textOptions,
      shared.listOptions,
      shared.frequenciesOption,
      shared.sliceOptions,
      shared.examples(
        'bitstream decode ids.idx --from 100 --limit 10',
        'bitstream decode ids.bin --codec simple9:gaps=diff --count 334',
        'bitstream decode index.docs --all --format csv',
      ),
    ])
    .option('--all', 'every list of the file')
    .addOption(
      new Option('--format <format>', 'csv and json add names and frequencies')
        .choices(['text', 'csv', 'json'])
        .default('text'),
    )
    .action(decode);
}

function decode(path: string, options: DecodeOptions): void {
  const file = openLists(path, options);
  const chosen = chosenLists(file, options);
  if (chosen && options.all) throw new InputError('Give either --all, or lists with --list and --name.');
  const lists = options.all ? listsIn(file, {}) : (chosen ?? [chosenList(file, options)]);
  const part = chosenPart(file, options);

  if (options.format === 'text' && lists.length === 1) {
    const diagnostics: Diagnostic[] = [];
    for (const batch of batchesOf(file.streamOf(lists[0], part), diagnostics, options)) printValues(batch);
    tellDiagnostics(diagnostics);
  } else {
    for (const chunk of formatLists(exported(file, lists, part, options), options.format))
      write(printable(chunk));
  }
  tellDiagnostics(file.diagnostics);
}

function* exported(
  file: IndexFile,
  lists: readonly number[],
  part: Part,
  options: DecodeOptions,
): Generator<ExportedList> {
  const read = (list: number, wanted: Part): IntList => {
    const { values, diagnostics } = decodeStream(file.streamOf(list, wanted), options);
    tellDiagnostics(diagnostics, describePart(file, list, wanted));
    return values;
  };
  for (const index of lists) {
    const name = file.nameOf(index);
    if (options.format === 'text') {
      yield { index, name, values: read(index, part) };
    } else {
      const values = read(index, 'values');
      yield {
        index,
        name,
        values,
        frequencies: file.hasFrequencies ? read(index, 'frequencies') : undefined,
      };
    }
  }
}
