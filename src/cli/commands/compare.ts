import type { Command } from 'commander';
import { type Comparison, EFFORTS, type SizedRow, compareCodecs, isSized } from '../../core/analysis/compare';
import type { Share } from '../../core/analysis/roles';
import { InputError } from '../../core/errors';
import { formatInt, plural } from '../../core/wording';
import { chosenPart, chosenScope } from '../choose';
import { openListsOrText } from '../input';
import * as shared from '../options';
import { printJson, printTable, tellDiagnostics } from '../print';
import { finishWithProgress, printLine } from '../terminal';

interface CompareFlags
  extends shared.InputOptions, shared.ListOptions, shared.SliceOptions, shared.JsonOption {
  readonly only?: string[];
  readonly exact?: boolean;
  readonly quick?: boolean;
}

const SHARES: readonly Share[] = ['payload', 'selectors', 'exceptions', 'padding', 'headers'];

export function addCompare(program: Command): void {
  shared
    .addCommand(
      program,
      'compare <input>',
      'print the size and speed of every codec on the input, best first',
      [
        shared.rawOptions,
        shared.textOptions,
        shared.listOptions,
        shared.partOptions,
        shared.sliceOptions,
        shared.jsonOption,
        shared.examples(
          'bitstream compare ids.txt',
          'bitstream compare ids.idx --only gamma --only vbyte:gaps=none',
        ),
      ],
    )
    .option('--only <spec>', 'a layout to compare, in place of all; may be repeated', shared.repeated)
    .option('--exact', 'encode up to 2^26 values in place of a sample, however long it takes')
    .option('--quick', 'take a small sample, and time it roughly')
    .action(compare);
}

function compare(path: string, options: CompareFlags): void {
  if (options.exact && options.quick) throw new InputError('Give either --exact or --quick.');
  const file = openListsOrText(path, options);
  const effort = EFFORTS[options.exact ? 'exact' : options.quick ? 'quick' : 'thorough'];
  const scope = chosenScope(file, options);
  const comparison = finishWithProgress(
    'Comparing',
    compareCodecs(file, { scope, part: chosenPart(file, options), specs: options.only, effort }),
  );
  tellDiagnostics(file.diagnostics);
  if (comparison.values === 0) throw new InputError('There are no values to compare.');

  const { rows, ...summary } = comparison;
  if (options.json)
    printJson({ ...summary, codecs: rows.filter(isSized), refused: rows.filter((row) => !isSized(row)) });
  else printComparison(comparison);
}

function printComparison(comparison: Comparison): void {
  const { rows, lists, values, sampleNote } = comparison;
  printLine(`${plural(values, 'value')} in ${plural(lists, 'list')}.${sampleNote ? ` ${sampleNote}` : ''}`);
  const figures = {
    now: comparison.currentBitsPerValue,
    'log2 C(U, n)': comparison.boundBitsPerValue,
    'entropy of the gaps': comparison.entropyBitsPerValue,
  };
  const known = Object.entries(figures).flatMap(([name, bits]) =>
    bits === undefined ? [] : `${name} ${bits.toFixed(3)}`,
  );
  printLine(`Bits per value: ${known.join(', ')}.`);
  printLine();
  const heading = ['spec', 'bits', 'bits/value', 'ns/value', ...SHARES];
  printTable([heading, ...rows.filter(isSized).map(cellsOf)], [...heading.keys()].slice(1));
  for (const row of rows) {
    const remark = isSized(row) ? row.warning : row.refusal;
    if (remark) printLine(`${row.spec}: ${remark}`);
  }
}

function cellsOf({ spec, bits, bitsPerValue, decodeNsPerValue, breakdown }: SizedRow): string[] {
  const percentOf = (share: Share): string =>
    breakdown?.shares[share] ? `${Math.round((100 * breakdown.shares[share]) / bits)}%` : '';
  return [
    spec,
    formatInt(bits),
    bitsPerValue.toFixed(3),
    decodeNsPerValue?.toFixed(1) ?? '',
    ...SHARES.map(percentOf),
  ];
}
