import type { Command } from 'commander';
import { bitOffsetOf, liesInDecompressedPage, shownSpan } from '../../core/bits/span';
import { type SliceUnit, explainSlice } from '../../core/analysis/explain-slice';
import type { Diagnostic } from '../../core/decode/diagnostic';
import type { ExplainedValue, Field } from '../../core/decode/recorder';
import type { Stream } from '../../core/decode/stream';
import { InputError } from '../../core/errors';
import type { IndexFile } from '../../core/formats/format';
import { formatBitCount, formatInt, plural } from '../../core/wording';
import { chosenStream } from '../choose';
import { openLists } from '../input';
import * as shared from '../options';
import { tellDiagnostics, withBitOffset, writeJsonArray } from '../print';
import { printLine, printable, tell, write } from '../terminal';

interface ExplainOptions
  extends shared.InputOptions, shared.ListOptions, shared.SliceOptions, shared.JsonOption {
  readonly header?: boolean;
}

const DEFAULT_LIMIT = 256;
const SHOWN_BITS = 32;

export function addExplain(program: Command): void {
  shared
    .addCommand(
      program,
      'explain <file>',
      `print the fields of a slice, ${DEFAULT_LIMIT} values by default`,
      [
        shared.rawOptions,
        shared.listOptions,
        shared.partOptions,
        shared.sliceOptions,
        shared.jsonOption,
        shared.examples(
          'bitstream explain ids.idx --from 100 --limit 4',
          'bitstream explain ids.idx --header',
        ),
      ],
    )
    .option('--header', "the file's own header instead of a list")
    .action(explain);
}

function explain(path: string, options: ExplainOptions): void {
  const file = openLists(path, options);
  const stream = options.header ? headerOf(file) : chosenStream(file, options);
  const { from = 0, limit = DEFAULT_LIMIT } = options;
  const to = from + limit;
  const diagnostics: Diagnostic[] = [];
  const units = explainSlice(stream, from, to, diagnostics);
  if (options.json) {
    write(`{"layout": ${printable(JSON.stringify(stream.layout))},\n"fields": `);
    writeJsonArray(fieldsToJson(units));
    // A second pass, so that neither array has to wait in memory.
    write(',\n"values": ');
    writeJsonArray(valuesToJson(explainSlice(stream, from, to, [])));
    write(',\n"diagnostics": ');
    writeJsonArray([...file.diagnostics, ...diagnostics].map(withBitOffset));
    write('}\n');
  } else {
    const remark = stream.sizeRemark ? ` (${stream.sizeRemark})` : '';
    const count = stream.count === undefined ? '' : `${plural(stream.count, 'value')} in `;
    printLine(
      `${stream.layout}: ${count}${formatBitCount(stream.bitLength)}${stream.path ? ` of ${stream.path}` : ''}${remark}`,
    );
    printLine(columns('bit offset', 'bits', 'role', 'meaning'));
    for (const unit of units) printUnit(unit);
  }
  tellDiagnostics([...file.diagnostics, ...diagnostics]);
  if (options.limit === undefined && !options.header && hasValueAt(stream, to)) {
    tell(`The list goes on. --from ${to} shows the next values, and --limit more at once.`);
  }
}

function headerOf(file: IndexFile): Stream {
  if (!file.header) throw new InputError(`This file (${file.title}) has no header to explain.`);
  return file.header();
}

function hasValueAt(stream: Stream, index: number): boolean {
  return [...explainSlice(stream, index, index + 1, [])].some(({ values }) => values.length > 0);
}

function offsetOf(field: Field): number | undefined {
  return field.spans.length === 0 ? undefined : bitOffsetOf(field.spans[0]);
}

function* fieldsToJson(units: Iterable<SliceUnit>): Generator<object> {
  for (const unit of units) {
    for (const field of unit.fields) {
      const { length, bits, role, name, scriptName, meaning, tag, value: index, spans } = field;
      yield {
        offset: offsetOf(field),
        isDecompressed: spans.some(liesInDecompressedPage) || undefined,
        length,
        bits,
        role,
        name: scriptName ?? name,
        meaning,
        tag,
        index,
        unit: unit.name,
        spans: spans.map(shownSpan),
      };
    }
  }
}

function* valuesToJson(units: Iterable<SliceUnit>): Generator<object> {
  for (const unit of units) {
    for (const { index, value, gap, arithmetic, isDeleted } of unit.values)
      yield { index, value, gap, arithmetic, isDeleted };
  }
}

function columns(offset: string, bits: string, role: string, meaning: string): string {
  return `${offset.padStart(12)}  ${bits.padEnd(SHOWN_BITS)}  ${role.padEnd(12)}  ${meaning}`;
}

function printUnit({ name, caption, fields, values }: SliceUnit): void {
  printLine(caption ? `${name} (${caption})` : name);
  for (const field of fields) {
    const bits = field.length > SHOWN_BITS ? `${field.bits.slice(0, SHOWN_BITS - 1)}…` : field.bits;
    const offset = `${field.spans.some(liesInDecompressedPage) ? '+' : ''}${offsetOf(field) ?? ''}`;
    printLine(columns(offset, bits, field.role, `${field.scriptName ?? field.name}: ${field.meaning}`));
  }
  for (const value of values) printLine(columns('', '', `[${formatInt(value.index)}]`, describeValue(value)));
}

function describeValue({ value, arithmetic, isDeleted }: ExplainedValue): string {
  const working = arithmetic.map(({ name, text }) => `${name} ${text}`).join('; ');
  return `= ${value}${isDeleted ? ', deleted' : ''}${working && `  (${working})`}`;
}
