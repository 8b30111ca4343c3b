import type { Command } from 'commander';
import {
  type FileDiff,
  type Hunk,
  type ListDiff,
  type ListSummary,
  type Side,
  VERDICT_TEXT,
  type Verdict,
  diffFiles,
  diffLists,
} from '../../core/analysis/diff';
import { type ListRef, streamAt } from '../../core/analysis/payloads';
import { type Diagnostic, isError, placeOf } from '../../core/decode/diagnostic';
import { decodeStream } from '../../core/decode/stream';
import { type IndexFile, hasList, checkStructure } from '../../core/formats/format';
import { isHomeMade } from '../../core/formats/home-made';
import { recognise } from '../../core/formats/open';
import { MAIN_PART, findPart } from '../../core/formats/parts';
import { formatInt, plural } from '../../core/wording';
import { askedPart, chosenList, chosenPart } from '../choose';
import { nameInMessages, openFile } from '../files';
import { openListsOrText } from '../input';
import * as shared from '../options';
import { printJson, tellDiagnostics } from '../print';
import { noteBadData } from '../status';
import { finishWithProgress, printLine } from '../terminal';

interface DiffOptions extends shared.InputOptions, shared.ListOptions, shared.JsonOption {
  readonly codecA?: string;
  readonly codecB?: string;
  readonly lexiconA?: string;
  readonly lexiconB?: string;
  readonly postingsA?: string;
  readonly postingsB?: string;
  readonly bits?: boolean;
}

const SHOWN_DIFFERENCES = 20;
const SHOWN_VALUES = 8;

export function addDiff(program: Command): void {
  shared
    .addCommand(
      program,
      'diff <a> <b>',
      'compare two files by value, and by bits where the values are the same',
      [
        shared.rawOptions,
        shared.textOptions,
        shared.listOptions,
        shared.partOptions,
        shared.jsonOption,
        shared.examples(
          'bitstream diff old.idx new.idx',
          'bitstream diff ids.txt ids.bin --codec-b vbyte:gaps=diff',
        ),
      ],
    )
    .option('--codec-a <spec>', 'like --codec, for A alone')
    .option('--codec-b <spec>', 'like --codec, for B alone')
    .option('--lexicon-a <file>', 'like --lexicon, for A alone')
    .option('--lexicon-b <file>', 'like --lexicon, for B alone')
    .option('--postings-a <form>', 'like --postings, for A alone')
    .option('--postings-b <form>', 'like --postings, for B alone')
    .option('--bits', 'exit with 1 also for the same values in different bits')
    .action(diff);
}

function diff(leftPath: string, rightPath: string, options: DiffOptions): void {
  const left = openSide(leftPath, 'A', options);
  const right = openSide(rightPath, 'B', options);
  const isListChosen = (options.list ?? options.name ?? askedPart(options)) !== undefined;
  const isOneList = (file: IndexFile): boolean => hasList(file, 0) && !hasList(file, 1);
  const sharedParts = left.parts.filter(({ id }) => findPart(right, id));
  const areSingleLists = isOneList(left) && isOneList(right) && sharedParts.length === 1;

  const damage =
    isListChosen || areSingleLists
      ? compareLists(refOf(left, right, options), refOf(right, left, options), options)
      : compareFiles(left, right, options);
  if (damage.left) tellDiagnostics([damage.left], nameInMessages(leftPath));
  if (damage.right) tellDiagnostics([damage.right], nameInMessages(rightPath));
}

/** Where only the other side is given a layout or a lexicon, the options for raw files are meant for that side. */
function openSide(path: string, own: 'A' | 'B', options: DiffOptions): IndexFile {
  const [ofSide, ofOther] = ([own, own === 'A' ? 'B' : 'A'] as const).map((side) => ({
    codec: options[`codec${side}`] ?? options.codec,
    lexicon: options[`lexicon${side}`] ?? options.lexicon,
    postings: options[`postings${side}`] ?? options.postings,
  }));
  const input = openFile(path);
  const isOnlyOtherRaw =
    ofSide.codec === undefined && ofOther.codec !== undefined && !options[`lexicon${own}`];
  const isKnown = (): boolean =>
    ofSide.codec === undefined &&
    isHomeMade({ ...options, ...ofSide }) &&
    recognise(input).kind !== 'unknown';
  const { text, column, terms } = options;
  if (isOnlyOtherRaw || isKnown()) return openListsOrText(path, { text, column, terms }, input);
  const unused = ofSide.lexicon === undefined ? { lexiconColumns: undefined } : { repeat: undefined };
  return openListsOrText(path, { ...options, ...ofSide, ...unused }, input);
}

/** A file of one list faces whichever list is chosen of a file that has several. */
function refOf(file: IndexFile, other: IndexFile, options: DiffOptions): ListRef {
  const isLone = !hasList(file, 1) && hasList(other, 1);
  const asked = askedPart(options) ?? MAIN_PART;
  // Likewise a file of one part, such as text, faces whichever part is chosen of the other.
  const part = file.parts.length === 1 && findPart(other, asked) ? MAIN_PART : asked;
  return { file, list: chosenList(file, isLone ? {} : options), part: chosenPart(file, { part }) };
}

type DamageBySide = Partial<Record<Side, Diagnostic>>;

function settleStatus(verdict: Verdict, { bits }: DiffOptions): void {
  if (verdict === 'same-values' ? bits : verdict !== 'identical') noteBadData();
}

function compareLists(left: ListRef, right: ListRef, options: DiffOptions): DamageBySide {
  const result = finishWithProgress('Comparing', diffLists(left, right));
  settleStatus(result.verdict, options);
  if (options.json) printJson(result);
  else printListDiff(result, { left, right });
  const damageOf = (side: Side, { file }: ListRef): Diagnostic | undefined =>
    result[side].damage ?? finishWithProgress('Checking', checkStructure(file)).find(isError);
  return { left: damageOf('left', left), right: damageOf('right', right) };
}

function compareFiles(left: IndexFile, right: IndexFile, options: DiffOptions): DamageBySide {
  const result = finishWithProgress(
    'Comparing',
    diffFiles(left, right, options.json ? undefined : SHOWN_DIFFERENCES),
  );
  settleStatus(result.verdict, options);
  if (options.json) printJson(fileDiffToJson(result));
  else printFileDiff(result);
  return result.damage;
}

/** Each part has keys of its own, such as `frequencies` in a list and `frequenciesOnlyOn`. */
function fileDiffToJson({ loneParts, damage, ...result }: FileDiff): object {
  const lists = result.lists.map(({ parts, ...list }) => ({
    ...list,
    ...Object.fromEntries(parts.map(({ part, ...summary }) => [part.id, summary])),
  }));
  const lone = Object.fromEntries(loneParts.map(({ part, side }) => [`${part.id}OnlyOn`, side]));
  // Most formats can never have such a list.
  const totals = { ...result.totals, unknown: result.totals.unknown || undefined };
  return { ...result, totals, lists, ...lone, damage };
}

function printListDiff(result: ListDiff, refs: Record<Side, ListRef>): void {
  const { verdict, hunks, isCapped, firstBitDifference: bits } = result;
  printLine(VERDICT_TEXT[verdict]);
  for (const [letter, { count, layout, bitLength }] of Object.entries({ A: result.left, B: result.right })) {
    printLine(
      `${letter}: ${plural(count, 'value')}, ${layout}${bitLength > 0 ? `, ${plural(bitLength, 'bit')}` : ''}`,
    );
  }
  if (bits) printLine(`The bits first differ at ${placeOf(bits.left)} of A and ${placeOf(bits.right)} of B.`);
  for (const hunk of hunks.slice(0, SHOWN_DIFFERENCES)) {
    printLine(`${hunk.kind} at index ${hunk.left.from} of A, ${hunk.right.from} of B`);
    if (hunk.kind !== 'inserted') printLine(`  - ${valuesOf(hunk, 'left', refs.left)}`);
    if (hunk.kind !== 'deleted') printLine(`  + ${valuesOf(hunk, 'right', refs.right)}`);
  }
  const more = hunks.length - SHOWN_DIFFERENCES;
  if (more > 0) printLine(`… and ${isCapped ? 'at least ' : ''}${plural(more, 'more difference')}.`);
}

function valuesOf(hunk: Hunk, side: Side, ref: ListRef): string {
  const { from, to } = hunk[side];
  const { values } = decodeStream(streamAt(ref), { from, limit: Math.min(to - from, SHOWN_VALUES) });
  return [...values].join(' ') + (to - from > SHOWN_VALUES ? ` … (${plural(to - from, 'value')})` : '');
}

function printFileDiff({ verdict, totals, lists, pairedBy, loneParts }: FileDiff): void {
  const outcomes = { ...VERDICT_TEXT, 'left-only': 'only in A', 'right-only': 'only in B' };
  printLine(VERDICT_TEXT[verdict]);
  printLine(`Lists, paired by ${pairedBy}:`);
  for (const [outcome, text] of Object.entries(outcomes)) {
    const count = totals[outcome as keyof typeof outcomes];
    if (count > 0) printLine(`${formatInt(count).padStart(11)}  ${text}`);
  }
  for (const { part, side } of loneParts) printLine(`Only ${side === 'left' ? 'A' : 'B'} has ${part.many}.`);
  for (const summary of lists.filter(({ outcome }) => outcome !== 'same-values')) {
    const name = summary.name === undefined ? '' : ` (${JSON.stringify(summary.name)})`;
    printLine(
      `List ${summary.left ?? summary.right}${name}: ${describeDifferences(summary) || outcomes[summary.outcome]}`,
    );
  }
}

function describeDifferences({ parts }: ListSummary): string {
  return parts
    .filter(({ firstDifference }) => firstDifference !== undefined)
    .map(({ part, firstDifference }) => `${part.many} first differ at index ${firstDifference}`)
    .join(', ');
}
