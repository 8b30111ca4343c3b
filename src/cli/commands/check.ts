import type { Command } from 'commander';
import { type CheckReport, checkFile } from '../../core/analysis/check';
import { type ExpectReport, type ShownField, checkExpected } from '../../core/analysis/expect';
import { checkUnderAnyLayout } from '../../core/analysis/expect/other-layout';
import { describeGuess } from '../../core/analysis/expect/report';
import { describeStream } from '../../core/convert/scope';
import { describeProblem, placeOf } from '../../core/decode/diagnostic';
import { type IndexFile, hasList } from '../../core/formats/format';
import { MAIN_PART } from '../../core/formats/parts';
import { isGuessed } from '../../core/formats/raw';
import type { IntList } from '../../core/int-list';
import { formatInt, plural } from '../../core/wording';
import { chosenList, chosenLists, chosenPart } from '../choose';
import { expectedValues } from '../expected';
import { flagsOf } from '../guess';
import { openLists } from '../input';
import * as shared from '../options';
import { printJson, withBitOffset } from '../print';
import { noteBadData } from '../status';
import { finishWithProgress, printLine } from '../terminal';

type CheckFlags = shared.InputOptions & shared.ListOptions & shared.ExpectOptions & shared.JsonOption;

const SHOWN_DIAGNOSTICS = 50;
const SHOWN_BITS = 40;

export function addCheck(program: Command): void {
  shared
    .addCommand(
      program,
      'check <file>',
      'print what is wrong with a file, or where it differs from expected values',
      [
        shared.rawOptions,
        shared.listOptions,
        shared.partOptions,
        shared.expectOption,
        shared.jsonOption,
        shared.examples(
          'bitstream check ids.idx',
          'bitstream check ids.bin --codec simple9:gaps=diff --expect ids.txt',
        ),
      ],
    )
    .action(check);
}

function check(path: string, options: CheckFlags): void {
  const expected = expectedValues(options);
  const file = openLists(path, { ...options, column: undefined, expected });
  // Every part is checked, whichever is named, but a wrong name must not pass.
  if (options.part !== undefined) chosenPart(file, options);
  const cap = options.json ? undefined : SHOWN_DIAGNOSTICS;
  const report = finishWithProgress('Checking', checkFile(file, { lists: chosenLists(file, options), cap }));
  const comparison = expected && compare(file, expected, options);
  const ok = report.totals.error === 0 && !comparison?.difference;
  if (!ok) noteBadData();

  if (options.json) {
    const { difference, cause, pattern, closer } = comparison ?? {};
    printJson({
      ok,
      ...report,
      diagnostics: report.diagnostics.map(withBitOffset),
      layout: comparison?.layout ?? layoutOf(file),
      difference,
      cause,
      pattern: pattern && { text: pattern.text, differing: pattern.differing },
      closer,
    });
    return;
  }
  printReport(file, report, comparison?.difference !== undefined);
  if (comparison) printComparison(comparison);
}

function compare(file: IndexFile, expected: IntList, options: CheckFlags): ExpectReport {
  const ref = { file, list: chosenList(file, options), part: chosenPart(file, options) };
  // A guess was made with the expected values, so no other layout comes closer.
  return finishWithProgress(
    'Comparing',
    isGuessed(file) ? checkExpected(ref, expected) : checkUnderAnyLayout(ref, expected),
  );
}

/** The layout of a raw stream, or of the first list of any other file. */
function layoutOf(file: IndexFile): ExpectReport['layout'] {
  return {
    spec: hasList(file, 0) ? file.streamOf(0, MAIN_PART).layout : file.format,
    isGuess: isGuessed(file),
  };
}

function printReport(file: IndexFile, report: CheckReport, isUnexpected: boolean): void {
  const { diagnostics, totals, lists, values, isCapped } = report;
  for (const diagnostic of diagnostics) {
    const { list, part = MAIN_PART, severity, kind, index } = diagnostic;
    const subject =
      list === undefined ? 'The file' : `${describeStream(file, list, part)}, index ${formatInt(index)}`;
    printLine(`${severity} (${kind}): ${subject}. ${describeProblem(diagnostic)}`);
  }
  if (isCapped) printLine(`Only the ${diagnostics.length} gravest are shown.`);
  const counts = Object.entries(totals).map(([severity, count]) => plural(count, severity));
  // The counts are of damage alone, so "0 errors" must not pass for the verdict.
  const failure =
    isUnexpected && totals.error === 0 ? ' The check fails: the values are not those expected.' : '';
  printLine(`${plural(lists, 'list')}, ${plural(values, 'value')}: ${counts.join(', ')}.${failure}`);
  if (isGuessed(file) && totals.error + totals.warning > 0) {
    printLine(
      `The layout ${layoutOf(file).spec} is a guess, so the guess may be at fault, and not the data.`,
    );
  }
}

function printComparison(report: ExpectReport): void {
  const { difference, cause, pattern, closer, layout } = report;
  if (difference) {
    const { index, expected = 'the end of the list', found = 'no value', span, bitOffset } = difference;
    printLine(
      `First difference at index ${index}: expected ${expected}, found ${found}, at bit offset ${bitOffset}.`,
    );
    if (layout.isGuess) printLine(`That holds if the bytes are ${describeGuess(report)}.`);
    printFields(`Found, at ${placeOf(span)}:`, difference.foundBits);
    const verb = difference.expected === undefined ? 'ends with' : 'writes';
    printFields(`A correct encoder ${verb}:`, difference.expectedBits);
    if (difference.whyNoExpectedBits) printLine(difference.whyNoExpectedBits);
  } else printLine(describeAgreement(report));
  if (pattern) printLine(`Pattern: ${pattern.text}`);
  if (cause) printLine(`Cause: ${cause.text}`);
  else if (difference) printLine('No single change explains the rest.');
  if (cause?.fix) printLine(`Fix: ${flagsOf(cause.fix)}`);
  if (closer) printLine(`${closer.text} To see that: ${flagsOf(closer.choice)}`);
}

function describeAgreement(report: ExpectReport): string {
  const { expectedCount, layout, damage } = report;
  const values = plural(expectedCount, 'value');
  const guess = `if they are ${describeGuess(report)}`;
  if (damage)
    return `The ${values} can be read${layout.isGuess ? ` ${guess}` : ''}, but the bytes are not a sound encoding of them.`;
  return layout.isGuess ? `These bytes hold the values ${guess}.` : `The list holds the ${values} expected.`;
}

/** Bits above their labels, with the fields of the value in brackets. */
function printFields(heading: string, fields: ShownField[]): void {
  if (fields.length === 0) return;
  const cells = fields.map(({ bits, length, label, isOfValue }) => {
    const shown = length > SHOWN_BITS ? `${bits.slice(0, SHOWN_BITS)}…` : bits;
    const lines = isOfValue ? [`[${shown}]`, ` ${label}`] : [shown, label];
    return lines.map((line) => line.padEnd(Math.max(lines[0].length, lines[1].length)));
  });
  printLine(heading);
  for (const line of [0, 1]) printLine(`  ${cells.map((cell) => cell[line]).join(' ')}`.trimEnd());
}
