import { type Command, Option } from 'commander';
import {
  type ByteMap,
  type FileOverview,
  SORT_KEYS,
  type SortKey,
  type TreeRow,
  bytesOf,
  describeLengths,
  describeTotals,
  formatBitsPerValue,
  formatPercent,
} from '../../core/analysis/overview/report';
import { Survey } from '../../core/analysis/overview/survey';
import { ListTree } from '../../core/analysis/overview/tree';
import { formatInt, formatSize, plural } from '../../core/wording';
import { openLists } from '../input';
import * as shared from '../options';
import { printJson, printTable, tellDiagnostics, withBitOffset } from '../print';
import { finishWithProgress, printLine } from '../terminal';

interface InfoFlags extends shared.InputOptions, shared.JsonOption {
  readonly sort: SortKey;
  readonly limit: number;
}

const SHOWN_LISTS = 10;
const SHOWN_PATHS = 2;

function treeOptions(command: Command): void {
  command
    .addOption(new Option('--sort <key>', 'the order of the lists').choices(SORT_KEYS).default('size'))
    .option('--limit <n>', 'the most lists under each heading', shared.wholeNumber, SHOWN_LISTS);
}

export function addInfo(program: Command): void {
  shared
    .addCommand(program, 'info <file>', 'print what a file is, where its bytes go, and its largest lists', [
      shared.rawOptions,
      shared.termsOption,
      treeOptions,
      shared.jsonOption,
      shared.examples(
        'bitstream info index/segments_1',
        'bitstream info ids.idx --sort bits-per-value --limit 3',
      ),
    ])
    .action(info);
}

function info(path: string, options: InfoFlags): void {
  const { sort, limit, json, ...input } = options;
  const survey = new Survey(openLists(path, input));
  finishWithProgress('Measuring', survey.run());
  const overview = survey.describe();
  const rows = [
    ...finishWithProgress('Sorting', ListTree.of(survey, { sort, isDescending: sort !== 'file' })).firstRows(
      limit,
    ),
  ];
  if (json) printJson(asJson(overview, rows));
  else printOverview(overview, rows, sort);
  tellDiagnostics(overview.diagnostics);
}

function asJson(overview: FileOverview, rows: readonly TreeRow[]): object {
  const { format, title, documents, files, bytes, lists, count, bits, parts, byteMaps, lengths } = overview;
  const mapOf = (isDecompressed: boolean): object | undefined => {
    const map = byteMaps.find((each) => each.isDecompressed === isDecompressed);
    return map && { bytes: map.bytes, shares: map.shares, regions: map.regions };
  };
  const path: string[] = [];
  const tree = rows.map((row) => {
    path.splice(row.depth, Infinity, row.name);
    const which = row.heading === undefined ? { list: row.list } : { lists: row.lists };
    return { path: [...path], ...which, count: row.count, bits: row.bits };
  });
  const totals = { format, title, documents, files, bytes, lists, count, bits, parts };
  const diagnostics = overview.diagnostics.map(withBitOffset);
  return { ...totals, stored: mapOf(false), decompressed: mapOf(true), lengths, tree, diagnostics };
}

function printOverview(overview: FileOverview, rows: readonly TreeRow[], sort: SortKey): void {
  printLine(overview.title);
  printLine(describeTotals(overview).join(', '));
  overview.byteMaps.forEach(printByteMap);
  if (overview.lists === 0) return;
  const figures = ['count', 'size', 'bits/value'];
  const cellsOf = (totals: { count: number; bits: number }): string[] => [
    formatInt(totals.count),
    formatSize(bytesOf(totals)),
    formatBitsPerValue(totals),
  ];
  printLine();
  const lengths = overview.lengths.map((each) => [
    describeLengths(each),
    formatInt(each.lists),
    ...cellsOf(each),
  ]);
  printTable([['length of list', 'lists', ...figures], ...lengths], [1, 2, 3, 4]);
  printLine();
  const tree = rows.map((row) => ['  '.repeat(row.depth) + row.name, ...cellsOf(row)]);
  printTable([[sort === 'file' ? 'list' : `list, by ${sort}`, ...figures], ...tree], [1, 2, 3]);
  const hidden = overview.lists - rows.filter(({ heading }) => heading === undefined).length;
  if (hidden > 0) printLine(`${plural(hidden, 'more list')}; --limit shows more.`);
}

function printByteMap({ isDecompressed, bytes, shares, regions }: ByteMap): void {
  const sized = (figure: { name: string; bytes: number }): string[] => [
    figure.name,
    formatSize(figure.bytes),
    formatPercent(figure.bytes, bytes),
  ];
  const parts = shares.filter(({ kind }) => kind === 'part');
  const lead = isDecompressed ? 'decompressed ' : '';
  const rows = regions.map((region) => {
    const { paths } = region;
    const own = region.shares.filter(({ kind }) => kind === 'part');
    const holds = own.map((share) => `${share.name} ${formatSize(share.bytes)}`).join(', ');
    return [
      ...sized(region),
      holds,
      paths.length > SHOWN_PATHS ? plural(paths.length, 'file') : paths.join(', '),
    ];
  });
  const hasPaths = regions.some(({ paths }) => paths.length > 0);
  printLine();
  printTable(
    [[`${lead}region`, 'size', 'share', parts.length > 0 ? 'holds' : '', hasPaths ? 'in' : ''], ...rows],
    [1, 2],
  );
  if (parts.length < 2) return;
  printLine();
  printTable([['part', 'size', 'share'], ...parts.map(sized)], [1, 2]);
}
