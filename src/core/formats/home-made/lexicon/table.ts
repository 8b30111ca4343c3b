import { InputError } from '../../../errors';
import { readInteger, looksNumeric } from '../../../text/integer-literal';
import { TextProblem, quote } from '../../../text/problem';

/** Rows are sampled at this many places to tell what a column holds. */
const SAMPLED_ROWS = 200;

/** The cells of a lexicon, however it was written. */
export interface Cells {
  readonly rowCount: number;
  /** One for each column. It is empty where there is no header. */
  readonly headings: readonly string[];
  text(row: number, column: number): string;
  /** The cell's number if it is written plainly, which spares making its text; else NaN. */
  plainNumber(row: number, column: number): number;
  /** "line 12". */
  placeOf(row: number): string;
}

export function isNumeric(cell: string): boolean {
  return looksNumeric(withoutGrouping(cell));
}

/** No count or offset is a fraction, so "12,000", "12 000" and a spreadsheet's '12000 have one meaning. */
function withoutGrouping(cell: string): string {
  const bare = cell.trim().replace(/^'|'$/g, '');
  if (/^[1-9]\d{0,2}([,\s])\d{3}(\1\d{3})*(\.0+)?$/.test(bare)) return bare.replace(/[,\s]/g, '');
  return bare.replace(/^0+(?=\d+$)/, '').replace(/(?<=^\d+),00?$/, '');
}

/** A column of numbers in rising order, with the row that each came from. */
export interface Sorted {
  readonly values: Float64Array;
  /** Undefined where the rows are in that order already. */
  readonly rows: Uint32Array | undefined;
}

/** A lexicon before it is known what its columns mean. Only the columns that are used must be sound. */
export class LexiconTable {
  private readonly parsed = new Map<number, Float64Array>();
  private readonly sortedColumns = new Map<number, Sorted>();

  constructor(
    readonly name: string,
    readonly cells: Cells,
    /** Set for text in a code page, which cannot be told from the others. */
    readonly mayBeGarbled: boolean,
  ) {}

  /** Cells from all over a column. */
  sample(column: number): string[] {
    const { rowCount } = this.cells;
    const length = Math.min(rowCount, SAMPLED_ROWS);
    return Array.from({ length }, (_, at) => this.cells.text(Math.floor((at * rowCount) / length), column));
  }

  numbers(column: number): Float64Array {
    let numbers = this.parsed.get(column);
    if (numbers) return numbers;
    numbers = new Float64Array(this.cells.rowCount);
    for (let row = 0; row < numbers.length; row++) {
      const plain = this.cells.plainNumber(row, column);
      numbers[row] = Number.isNaN(plain) ? this.spelledNumber(row, column) : plain;
    }
    this.parsed.set(column, numbers);
    return numbers;
  }

  sorted(column: number): Sorted {
    let sorted = this.sortedColumns.get(column);
    if (sorted) return sorted;
    const values = this.numbers(column);
    sorted = { values, rows: undefined };
    if (values.some((value, row) => row > 0 && value < values[row - 1])) {
      const rows = new Uint32Array(values.length).map((_, row) => row);
      rows.sort((left, right) => values[left] - values[right] || left - right);
      sorted = { values: values.map((_, at) => values[rows[at]]), rows };
    }
    this.sortedColumns.set(column, sorted);
    return sorted;
  }

  private spelledNumber(row: number, column: number): number {
    const { cells } = this;
    const text = cells.text(row, column);
    let reason = text === '' ? 'the number is missing.' : `${quote(text)} is not a number from 0 to 2^50.`;
    try {
      const number = text === '' ? -1 : readInteger({ text: withoutGrouping(text), offset: 0 });
      if (number >= 0 && number <= 2 ** 50) return Number(number);
    } catch (error) {
      if (!(error instanceof TextProblem)) throw error;
      reason = error.message;
    }
    const heading = cells.headings[column] === '' ? column + 1 : quote(cells.headings[column]);
    throw new InputError(`${this.name}, ${cells.placeOf(row)}, column ${heading}: ${reason}`);
  }
}
