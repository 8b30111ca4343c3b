import type { Share } from '../roles';

/** How often a selector, a width or a range of gaps occurs. From a sample, the count is an estimate. */
export interface Bar {
  readonly label: string;
  readonly count: number;
}

export interface TagBar extends Bar {
  readonly tag: number;
}

export interface GapBar extends Bar {
  readonly min: string;
  readonly max: string;
}

export interface Breakdown {
  /** These add up to the row's bits. */
  readonly shares: Record<Share, number>;
  /** The fields that `histogram` counts, such as "selector" or "width". */
  readonly histogramOf?: string;
  readonly histogram: TagBar[];
  /** Whether only some of the values were explained to get these figures. */
  readonly isEstimate: boolean;
}

export interface RowBase {
  /** What to re-encode with. */
  readonly spec: string;
  readonly title: string;
  /** The name in words that it shares with the other layouts of its algorithm. */
  readonly algorithm: string;
  readonly aliases: readonly string[];
}

export interface SizedRow extends RowBase {
  /** The layout that a container would store most values under, with its gap transform. */
  readonly storedAs: string;
  /** Without a container's bookkeeping. */
  readonly bits: number;
  readonly bitsPerValue: number;
  /** Set where the output would be huge. Such a row is counted without being encoded. */
  readonly warning?: string;
  readonly decodeNsPerValue?: number;
  readonly breakdown?: Breakdown;
}

export interface RefusedRow extends RowBase {
  /** Why the codec cannot hold the data. */
  readonly refusal: string;
}

export type ComparisonRow = SizedRow | RefusedRow;

/** What is known before any codec has run. */
export interface Summary {
  readonly lists: number;
  readonly values: number;
  /** Set where the figures come from a sample of the scope: a sentence that says so. */
  readonly sampleNote?: string;
  /** The size now. Undefined for text, and for a range of values. */
  readonly currentBitsPerValue?: number;
  /** log2 C(U, n), summed over the lists, for each value. Undefined unless they are sorted. */
  readonly boundBitsPerValue?: number;
  /** Of the gaps; in a list that is not sorted, of the values. */
  readonly entropyBitsPerValue: number;
  readonly gaps: GapBar[];
}

export interface Comparison extends Summary {
  /** The smallest first, and refusals last. */
  readonly rows: ComparisonRow[];
}

export function isSized(row: ComparisonRow): row is SizedRow {
  return 'bits' in row;
}

export function bySize(left: ComparisonRow, right: ComparisonRow): number {
  const sizeOf = (row: ComparisonRow): number => (isSized(row) ? row.bits : Number.MAX_VALUE);
  return sizeOf(left) - sizeOf(right);
}

/** The layouts of each algorithm together. Groups, and the layouts within one, keep their order. */
export function byAlgorithm<Named extends Pick<RowBase, 'algorithm'>>(layouts: readonly Named[]): Named[][] {
  const groups = new Map<string, Named[]>();
  for (const layout of layouts)
    groups.set(layout.algorithm, [...(groups.get(layout.algorithm) ?? []), layout]);
  return [...groups.values()];
}

/** The smallest layout of each algorithm, which stands for it while the others are folded away. */
export function bestOfEach<Row extends ComparisonRow>(rows: readonly Row[]): Row[] {
  return byAlgorithm(rows.toSorted(bySize)).map(([best]) => best);
}

/** Whether typed text is part of one of the row's names. */
export function answersTo({ spec, title, algorithm, aliases }: RowBase, typed: string): boolean {
  return [spec, title, algorithm, ...aliases].some((name) =>
    name.toLowerCase().includes(typed.toLowerCase()),
  );
}
