import { Damage, type Diagnostic, type Problem, mismatch } from '../../decode/diagnostic';
import { Sink } from '../../decode/sink';
import type { Work } from '../../work';
import { Body } from './body';
import type { Chunk, Column } from './chunk';
import { checkEntries, problemsOfPage } from './column-decoder';
import type { Footer } from './footer';
import type { Page } from './page';
import { placed } from './page-cursor';
import { COLUMN_VALUES } from './parts';
import { asNatural, asStructs } from './thrift';

type Report = (problem: Problem, page?: Page) => void;

function reporting<Result>(report: Report, read: () => Result, page?: Page): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof Damage)) throw error;
    report(error.problem, page);
    return undefined;
  }
}

/** Pauses after each page. */
function* checkPages(chunk: Chunk, report: Report): Generator<void> {
  for (let place = 0; ; place++) {
    const page = reporting(report, () => chunk.pageAt(place) ?? 'end');
    if (page === 'end') for (const problem of checkEntries(chunk)) report(problem);
    if (page === 'end' || !page) return;
    const body = new Body(chunk, page);
    for (const problem of problemsOfPage(body)) report(problem, page);
    reporting(report, () => body.section('values'), page);
    yield;
  }
}

/** Checks the numbers of rows, and the pages of the columns that have no values, which no list reads in full. */
export function* verifyColumns(footer: Footer, columns: readonly Column[]): Work<Diagnostic[]> {
  const out = new Sink();
  const rows = asStructs(footer.content.row_groups).map((group) => asNatural(group.num_rows) ?? 0);
  const total = {
    expected: rows.reduce((sum, count) => sum + count, 0),
    found: asNatural(footer.content.num_rows) ?? 0,
  };
  if (total.expected !== total.found) {
    const message = 'The footer gives the file another number of rows than its row groups have.';
    out.report(mismatch('count', message, { ...total, severity: 'warning' }, footer.span));
  }
  for (const [done, column] of columns.entries()) {
    const name = `Column ${JSON.stringify(column.path.join('.'))}`;
    for (const chunk of column.chunks) {
      const report: Report = (problem, page) =>
        out.report(placed(`${name}, ${chunk.nameOf(page).toLowerCase()}`, problem));
      const sides = { expected: rows[chunk.rowGroup], found: chunk.entries };
      const isWrong =
        column.maxRepetition === 0 ? sides.found !== sides.expected : sides.found < sides.expected;
      if (isWrong && !chunk.problem)
        report(
          mismatch('count', 'The footer does not give the column an entry for each row.', sides, footer.span),
        );
      if (COLUMN_VALUES.isIn(column)) continue;
      for (const pages = checkPages(chunk, report); !pages.next().done;) yield done / columns.length;
    }
  }
  return out.diagnostics;
}
