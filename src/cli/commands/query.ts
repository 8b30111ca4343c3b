import { Argument, type Command } from 'commander';
import { parseInteger } from '../../core/analysis/find-query';
import {
  type ListCost,
  type Operand,
  type QueryResult,
  access,
  combine,
  requireOneSegment,
  successor,
} from '../../core/analysis/query';
import { convertStream } from '../../core/convert/convert';
import { describeList } from '../../core/convert/scope';
import { InputError } from '../../core/errors';
import { type IndexFile, hasList } from '../../core/formats/format';
import { MAIN_PART, type PartId, requirePart } from '../../core/formats/parts';
import type { Int } from '../../core/integers';
import { parseLayout } from '../../core/layout/spec';
import { formatInt, plural } from '../../core/wording';
import { finish } from '../../core/work';
import { FileSpool } from '../../node/file-spool';
import { chosenList, chosenLists, chosenPart, tellAbsence } from '../choose';
import { nameInMessages } from '../files';
import { openListsOrText } from '../input';
import * as shared from '../options';
import { printJson, printTable, tellDiagnostics, writeJsonArray } from '../print';
import { finishWithProgress, printLine, tell, write } from '../terminal';

interface QueryOptions extends shared.InputOptions, shared.ListOptions, shared.JsonOption {
  readonly as?: string;
  readonly with?: string[];
  readonly trace?: boolean;
}

const OPERATIONS = ['access', 'succ', 'and', 'or'] as const;
type Operation = (typeof OPERATIONS)[number];

export function addQuery(program: Command): void {
  shared
    .addCommand(
      program,
      'query <file>',
      'look up a value, or intersect or unite lists, on the compressed form',
      [
        shared.rawOptions,
        shared.textOptions,
        shared.listOptions,
        shared.partOptions,
        shared.jsonOption,
        shared.examples(
          'bitstream query ids.idx access 3 --trace',
          'bitstream query ids.txt succ 500 --as elias-fano --trace',
          'bitstream query index.docs and --name sea --name water',
        ),
      ],
    )
    .addArgument(
      new Argument(
        '<operation>',
        'access finds the value at an index, and succ the first value that is at least a number',
      ).choices(OPERATIONS),
    )
    .argument('[numbers...]', 'the index for access, the value for succ, or list numbers for "and" and "or"')
    .option(
      '--with <file>',
      'for "and" and "or": also the first list of this file; may be repeated',
      shared.repeated,
    )
    .option('--as <spec>', 'encode the lists under this layout first')
    .option('--trace', 'also print the steps, or for "and" and "or" what was skipped')
    .action(query);
}

function query(path: string, operation: Operation, words: string[], options: QueryOptions): void {
  const file = openListsOrText(path, options);
  tellDiagnostics(file.diagnostics);
  const numbers = words.map(parseInteger);
  const part = chosenPart(file, options);
  if (operation === 'and' || operation === 'or') {
    const list = [...(options.list ?? []), ...numbers.map(toIndex)];
    const lists = chosenLists(file, { ...options, list }) ?? (hasList(file, 1) ? [] : [chosenList(file, {})]);
    requireOneSegment(file, lists);
    const others = (options.with ?? []).map((otherPath) => {
      const other = openListsOrText(otherPath, { codec: options.codec });
      tellDiagnostics(other.diagnostics, nameInMessages(otherPath));
      return {
        ...operandOf(other, chosenList(other, {}), MAIN_PART, options),
        subject: nameInMessages(otherPath),
      };
    });
    runCombination(
      operation,
      [...lists.map((number) => operandOf(file, number, part, options)), ...others],
      options,
    );
    return;
  }

  if (numbers.length !== 1) throw new InputError(`${operation} takes one number.`);
  const { stream } = operandOf(file, chosenList(file, options), part, options);
  const result = finishWithProgress(
    'Searching',
    operation === 'access' ? access(stream, toIndex(numbers[0])) : successor(stream, numbers[0]),
  );
  const conclusion = result.steps.at(-1)?.text ?? '';
  if (operation === 'access' && !result.answer && !result.damage) throw new InputError(conclusion);
  printResult(result, options);
  if (result.damage) tellDiagnostics([result.damage]);
  else if (!result.answer) tell(conclusion);
}

function toIndex(number: Int): number {
  if (typeof number === 'number' && number >= 0) return number;
  throw new InputError(`${number} is not an index: they count from 0.`);
}

function operandOf(file: IndexFile, list: number, part: PartId, { as: spec }: QueryOptions): Operand {
  const subject = describeList(file, list);
  tellAbsence(file, list, part);
  if (spec === undefined) return { stream: file.streamOf(list, part), subject };
  const encoding = convertStream(file, list, requirePart(file, part), parseLayout(spec), new FileSpool());
  return { stream: finishWithProgress('Encoding', encoding), subject };
}

function printResult(result: QueryResult, { json, trace }: QueryOptions): void {
  if (json) {
    printJson(result);
    return;
  }
  if (result.answer) printLine(result.answer.value);
  if (!trace) return;
  const rows = result.steps.map(({ text, bitsTouched }, step) => [
    String(step + 1),
    formatInt(bitsTouched),
    text,
  ]);
  printTable([['step', 'bits touched', ''], ...rows], [0, 1]);
}

function runCombination(operator: 'and' | 'or', operands: Operand[], { json, trace }: QueryOptions): void {
  let separator = '';
  const onValue = (value: Int): void => {
    write(json ? `${separator}"${value}"` : `${value}\n`);
    separator = ', ';
  };
  if (operands.length < 2)
    throw new InputError(`${operator} needs two lists or more: numbers, --name or --with.`);
  if (json) write('{"values": [');
  const { count, costs } = finish(combine(operator, operands, { cap: 0, onValue }));
  if (json) {
    write(`],\n"count": ${count},\n"costs": `);
    writeJsonArray(costs);
    write('}\n');
  } else if (trace) {
    costs.forEach((cost, position) => printLine(`${operands[position].subject}: ${describeCost(cost)}`));
  }
}

function describeCost({ decodedValues, skippedValues, jumps, blocks }: ListCost): string {
  const values = `${plural(decodedValues, 'value')} decoded and ${formatInt(skippedValues)} skipped, in ${plural(jumps, 'jump')}`;
  if (!blocks) return values;
  return `${values}; ${plural(blocks.decoded, 'block')} of ${blocks.size} decoded and ${formatInt(blocks.skipped)} skipped`;
}
