import { type Command, InvalidArgumentError, Option } from 'commander';

/** How to read a file that does not describe itself. */
export interface InputOptions {
  readonly codec?: string;
  readonly count?: number;
  readonly offset?: number;
  readonly length?: number;
  readonly text?: boolean;
  readonly column?: string;
  readonly terms?: string;
  readonly lexicon?: string;
  readonly lexiconColumns?: string;
  readonly postings?: string;
  readonly repeat?: boolean;
}

export interface PartOptions {
  readonly part?: string;
  readonly freqs?: boolean;
}

export interface ListOptions extends PartOptions {
  readonly list?: readonly number[];
  readonly name?: readonly string[];
}

export interface SliceOptions {
  readonly from?: number;
  readonly limit?: number;
}

export interface ExpectOptions {
  readonly expect?: string;
  readonly values?: string;
  /** Of the expected values. */
  readonly column?: string;
}

export interface JsonOption {
  readonly json?: boolean;
}

export function wholeNumber(text: string): number {
  const number = /^(\d+|0x[\da-f]+)$/i.test(text) ? Number(text) : NaN;
  if (Number.isSafeInteger(number)) return number;
  throw new InvalidArgumentError('Give a whole number from 0 up, such as 128 or 0x80.');
}

function moreNumbers(text: string, earlier: number[] = []): number[] {
  return [...earlier, ...text.split(',').map((part) => wholeNumber(part.trim()))];
}

export function repeated(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

/** Builds a command from the groups of options that it shares with others. */
export function addCommand(
  program: Command,
  usage: string,
  description: string,
  groups: readonly ((command: Command) => void)[],
): Command {
  const command = program.command(usage).description(description);
  for (const addGroup of groups) addGroup(command);
  return command;
}

export function extentOptions(command: Command): void {
  command
    .option('--count <n>', 'the number of values in a raw stream', wholeNumber)
    .option('--offset <bytes>', 'the byte at which a raw stream starts', wholeNumber)
    .option('--length <bytes>', 'the length of a raw stream in bytes', wholeNumber)
    .option('--lexicon <file>', 'a table that gives the name and offset of each list in a raw file')
    .option('--lexicon-columns <list>', 'the columns of the lexicon, such as name,offset,count')
    .option(
      '--postings <form>',
      'what each list of a raw file holds: "ids", "ids,freqs", "ids+freqs" or "ids,freqs,positions"',
    )
    .option('--repeat', 'read a raw file as many lists, each of which starts with its count');
}

export function rawOptions(command: Command): void {
  command.option('--codec <spec>', 'read the file as a raw stream of this layout');
  extentOptions(command);
}

function columnOption(command: Command): void {
  command.option('--column <name|n>', 'the column of a text table, by its heading or its number from 0');
}

export function textOptions(command: Command): void {
  command.option('--text', 'read the file as text integers, whatever it looks like');
  columnOption(command);
}

export function termsOption(command: Command): void {
  command.option(
    '--terms <file>',
    'a file with the name of each list on a line, for a PISA index or a binary collection',
  );
}

export function listOptions(command: Command): void {
  termsOption(command);
  command
    .option('--list <k>', 'a list, by its number from 0', moreNumbers)
    .option('--name <name>', 'a list, by its name', repeated);
}

export function partOptions(command: Command): void {
  command
    .option('--part <id>', 'the part of a list: values, frequencies, or another that its format has')
    .addOption(new Option('--freqs', 'short for --part frequencies').conflicts('part'));
}

export function expectOption(command: Command): void {
  command
    .option('--expect <values>', 'a file of the values that the list should hold')
    .addOption(
      new Option('--values <text>', 'the values that the list should hold, such as 300,150').conflicts(
        'expect',
      ),
    );
  columnOption(command);
}

export function sliceOptions(command: Command): void {
  command
    .option('--from <i>', 'the index of the first value, from 0', wholeNumber)
    .option('--limit <n>', 'the most values to take', wholeNumber);
}

export function jsonOption(command: Command): void {
  command.option('--json', 'print JSON');
}

export function examples(...lines: string[]): (command: Command) => void {
  return (command) =>
    command.addHelpText('after', `\nExamples:\n${lines.map((line) => `  ${line}`).join('\n')}`);
}
