import { type Command, Option } from 'commander';
import { secondColumn } from '../../core/convert/export';
import { describeStream, listsIn } from '../../core/convert/scope';
import type { Diagnostic } from '../../core/decode/diagnostic';
import { MAX_LIST_VALUES, batchesOf } from '../../core/decode/stream';
import { InputError } from '../../core/errors';
import type { IndexFile } from '../../core/formats/format';
import { MAIN_PART, type PartId } from '../../core/formats/parts';
import { IntList } from '../../core/int-list';
import { type ExportedList, type ListFormat, formatLists } from '../../core/text/format-values';
import { formatInt } from '../../core/wording';
import { chosenList, chosenLists, chosenPart, tellAbsence } from '../choose';
import { openLists } from '../input';
import * as shared from '../options';
import { printValues, tellDiagnostics } from '../print';
import { printable, write } from '../terminal';

interface DecodeOptions extends shared.InputOptions, shared.ListOptions, shared.SliceOptions {
  readonly all?: boolean;
  readonly format: ListFormat;
}

const PIECE_VALUES = 2 ** 16;

export function addDecode(program: Command): void {
  shared
    .addCommand(program, 'decode <file>', 'print the values of a list, one decimal integer a line', [
      shared.rawOptions,
      shared.textOptions,
      shared.listOptions,
      shared.partOptions,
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
  // Among all lists, millions may rightly lack a part. Only those whose data is left out are named then.
  for (const list of lists)
    if (!options.all || (part === MAIN_PART && file.isUndecoded?.(list))) tellAbsence(file, list, part);

  if (options.format === 'text' && lists.length === 1) {
    const [list] = lists;
    const diagnostics: Diagnostic[] = [];
    for (const batch of batchesOf(file.streamOf(list, part), diagnostics, options)) printValues(batch);
    tellDiagnostics(diagnostics);
  } else {
    for (const chunk of formatLists(exported(file, lists, part, options), options.format))
      write(printable(chunk));
  }
  tellDiagnostics(file.diagnostics);
}

function* exported(
  file: IndexFile,
  lists: Iterable<number>,
  part: PartId,
  options: DecodeOptions,
): Generator<ExportedList> {
  const { format, from = 0 } = options;
  // In CSV and JSON, a part that has a column of its own comes with the values.
  const mainPart = part === secondColumn(file, MAIN_PART, format) ? MAIN_PART : part;
  const secondPart = secondColumn(file, mainPart, format);
  for (const index of lists) {
    const diagnostics: Record<PartId, Diagnostic[]> = Object.fromEntries(
      file.parts.map(({ id }) => [id, []]),
    );
    // CSV rows stand alone, so a long list can go out in pieces. The other formats take a list whole.
    const piecesOf = (wanted: PartId): Generator<IntList, void> => {
      const batches = batchesOf(file.streamOf(index, wanted), diagnostics[wanted], options);
      return inPieces(batches, format === 'csv');
    };
    const frequencies = secondPart === undefined ? undefined : piecesOf(secondPart);
    let first = from;
    for (const values of piecesOf(mainPart)) {
      yield {
        index,
        name: file.nameOf(index),
        first,
        values,
        frequencies: frequencies?.next().value ?? undefined,
      };
      first += values.length;
    }
    for (const { id: told } of file.parts) {
      if (diagnostics[told].length > 0) tellDiagnostics(diagnostics[told], describeStream(file, index, told));
    }
  }
}

/** The batches joined: into pieces of one size if they may be cut, else into one. There is always a last piece. */
function* inPieces(batches: Iterable<IntList>, mayCut: boolean): Generator<IntList, void> {
  let piece = new IntList();
  for (const batch of batches) {
    piece.append(batch);
    if (piece.length > MAX_LIST_VALUES) {
      throw new InputError(
        `This format holds a list in memory, up to ${formatInt(MAX_LIST_VALUES)} values. --format csv has no limit.`,
      );
    }
    for (; mayCut && piece.length > PIECE_VALUES; piece = piece.slice(PIECE_VALUES))
      yield piece.slice(0, PIECE_VALUES);
  }
  yield piece;
}
