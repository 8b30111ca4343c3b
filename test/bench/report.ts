export const ROUNDS = Number(process.env.BITSTREAM_ROUNDS ?? 5);

export function quantile(figures: readonly number[], share: number): number {
  const sorted = figures.toSorted((left, right) => left - right);
  return sorted[Math.min(sorted.length - 1, Math.floor(sorted.length * share))];
}

export function median(figures: readonly number[]): number {
  return quantile(figures, 0.5);
}

/** Prints a table as Markdown. */
export function printTable(title: string, columns: string[], rows: (string | number)[][]): void {
  const line = (cells: (string | number)[]) => `| ${cells.join(' | ')} |`;
  console.log(
    [`\n### ${title}\n`, line(columns), line(columns.map(() => '---')), ...rows.map(line)].join('\n'),
  );
}
