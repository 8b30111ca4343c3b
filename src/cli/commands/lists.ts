import type { Command } from 'commander';
import { type IndexFile, hasList, pathOf } from '../../core/formats/format';
import type { PartId } from '../../core/formats/parts';
import { chosenPart } from '../choose';
import { openLists } from '../input';
import * as shared from '../options';
import { tellDiagnostics, writeJsonArray } from '../print';
import { printLine, write } from '../terminal';

interface ListRow {
  readonly list: number;
  readonly name?: string;
  readonly count?: number;
  readonly bits: number;
  readonly layout: string;
}

export function addLists(program: Command): void {
  shared
    .addCommand(program, 'lists <file>', 'print the number, count, size, layout and name of each list', [
      shared.rawOptions,
      shared.termsOption,
      shared.partOptions,
      shared.jsonOption,
      shared.examples('bitstream lists index.docs | grep water'),
    ])
    .action((path: string, options: shared.InputOptions & shared.PartOptions & shared.JsonOption) => {
      const file = openLists(path, options);
      const part = chosenPart(file, options);
      if (options.json) {
        writeJsonArray(withPaths(file, rowsOf(file, part)));
        write('\n');
      } else {
        printLine(columns('list', 'count', 'bits', 'layout', 'name'));
        for (const { list, count, bits, layout, name } of rowsOf(file, part)) {
          printLine(columns(String(list), String(count ?? '?'), String(bits), layout, name ?? ''));
        }
      }
      tellDiagnostics([...file.diagnostics, ...(file.terms?.check(file.listCount) ?? [])]);
    });
}

function* rowsOf(file: IndexFile, part: PartId): Generator<ListRow> {
  for (let list = 0; hasList(file, list); list++) {
    const { count, bitLength, layout } = file.streamOf(list, part);
    yield { list, name: file.nameOf(list), count, bits: bitLength, layout };
  }
}

function* withPaths(file: IndexFile, rows: Iterable<ListRow>): Generator<ListRow & { path: string[] }> {
  for (const row of rows) yield { ...row, path: pathOf(file, row.list) };
}

/** The widths are fixed, so that rows can be printed as they are read. */
function columns(list: string, count: string, bits: string, layout: string, name: string): string {
  return `${list.padStart(7)}  ${count.padStart(10)}  ${bits.padStart(12)}  ${layout.padEnd(26)}  ${name}`.trimEnd();
}
