import { type Span, bitOffsetOf } from '../../../src/core/bits/span';
import { describeProblem } from '../../../src/core/decode/diagnostic';
import type { ExplainedValue, Field, Unit } from '../../../src/core/decode/recorder';
import type { Stream } from '../../../src/core/decode/stream';
import type { Table } from '../../../src/core/decode/trace';
import { type Window, windowsOf } from '../../../src/core/decode/window';

const SHOWN_BITS = 64;
/** A list of up to this many values is written out in full. */
const SHORT_LIST = 20;
/** In a longer list, this many of the lines that differ only in their numbers are kept, and the last of them. */
const KEPT_ALIKE = 2;

/** A stream to explain under a heading, from the window that holds the value `from`. */
export interface Section {
  readonly heading: string;
  readonly stream: Stream;
  readonly from?: number;
}

/** All that the view and `explain` are told about a stream, as text. The fixtures' README gives the notation. */
export function transcriptOf({ heading, stream, from }: Section): string {
  const windows = [...windowsOf(stream, from)];
  const lines = windows.flatMap(linesOfWindow);
  const isLong = windows[windows.length - 1].end > SHORT_LIST;
  const tables = new Set(windows.flatMap((window) => window.tables.map(describeTable)));
  return [`== ${heading}`, ...(isLong ? withoutRepeats(lines) : lines), ...tables, ''].join('\n');
}

function linesOfWindow(window: Window): string[] {
  const lines = window.units.flatMap((unit, position) => [
    describeUnit(unit),
    ...unit.fields.map((field) => describeField(field, window)),
    ...window.values.filter((value) => value.unit === position).map(describeValue),
  ]);
  return [...lines, ...window.diagnostics.map((found) => `${found.severity}: ${describeProblem(found)}`)];
}

function describeUnit({ name, shape = 'flow', caption, depth }: Unit): string {
  return (
    name + inBraces([shape !== 'flow' && shape, depth !== undefined && `depth ${depth}`, quoted(caption)])
  );
}

function describeField(field: Field, { tables }: Window): string {
  const { spans, bits, length, role, name, meaning, label, value, governs, lane, tag, choice, echo } = field;
  const place = spans.map(describeSpan).join(',');
  const shown = length > SHOWN_BITS ? `${bits.slice(0, 16)}…(${length})` : bits;
  const notes = inBraces([
    value !== undefined && `#${value}`,
    governs && `governs #${governs.first}+${governs.count}`,
    quoted(label),
    tag !== undefined && `tag ${tag}`,
    lane !== undefined && `on ${lane}`,
    choice && `row ${choice.row} of ${tables[choice.table].title}`,
    choice?.previous !== undefined && `after row ${choice.previous}`,
    length > 1 && spans[0].order === 'lsb' && 'lsb',
    echo && 'echo',
  ]);
  return `  ${place.padStart(9)} ${shown.padEnd(8)} ${role.padEnd(8)} ${name}: ${meaning}${notes}`;
}

function describeSpan(span: Span): string {
  const first = String(bitOffsetOf(span));
  return span.length > 1 ? `${first}-${bitOffsetOf(span, span.length - 1)}` : first;
}

function describeValue({ index, value, gap, arithmetic }: ExplainedValue): string {
  const working = arithmetic.map(({ name, text }) => ` | ${name}: ${text}`).join('');
  return `  #${index} = ${value}${gap === undefined ? '' : ` (gap ${gap})`}${working}`;
}

function describeTable({ title, columns, rows }: Table): string {
  return [`Table ${title}: ${columns.join(' | ')}`, ...rows.map((row) => `  ${row.join(' | ')}`)].join('\n');
}

function quoted(text: string | undefined): string | false {
  return text !== undefined && `"${text}"`;
}

function inBraces(notes: (string | false | undefined)[]): string {
  const present = notes.filter(Boolean);
  return present.length === 0 ? '' : `  {${present.join(', ')}}`;
}

function withoutRepeats(lines: string[]): string[] {
  const patterns = lines.map((line) => line.replace(/\blsb\b|[\d\s,\-…()]|s\b/g, ''));
  const seen = new Map<string, number>();
  const kept: string[] = [];
  let skipped = 0;
  for (const [at, pattern] of patterns.entries()) {
    const earlier = seen.get(pattern) ?? 0;
    seen.set(pattern, earlier + 1);
    if (earlier >= KEPT_ALIKE && patterns.includes(pattern, at + 1)) {
      skipped++;
      continue;
    }
    if (skipped > 0) kept.push(`  ⋮ ${skipped}`);
    skipped = 0;
    kept.push(lines[at]);
  }
  return kept;
}
