import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import {
  type ComparisonRow,
  type SizedRow,
  type Summary,
  answersTo,
  byAlgorithm,
  bySize,
  isSized,
} from '../../src/core/analysis/compare/report';
import type { Share } from '../../src/core/analysis/roles';
import type { Role } from '../../src/core/decode/trace';
import { formatSize, plural } from '../../src/core/wording';
import { Icon, IconButton } from '../widgets/icon';

/** Each share is drawn like the fields that make it up. */
const SHARE_ROLES: Record<Share, Role> = {
  payload: 'payload',
  selectors: 'selector',
  exceptions: 'exception',
  padding: 'padding',
  headers: 'header',
};

/** A thinner share would be less than a pixel wide. */
const MIN_DRAWN_SHARE = 0.01;

const COLUMNS = {
  codec: (row: ComparisonRow): string => row.algorithm.toLowerCase(),
  'bits/value': (row: ComparisonRow): number => (isSized(row) ? row.bits : Infinity),
  'ns/value': (row: ComparisonRow): number => (isSized(row) ? (row.decodeNsPerValue ?? Infinity) : Infinity),
};
type SortColumn = keyof typeof COLUMNS;

export interface Choosing {
  readonly summary: Summary;
  readonly chosen: string | undefined;
  readonly onChoose: (spec: string) => void;
}

export function CompareTable(
  props: Choosing & { rows: readonly ComparisonRow[]; filter: string; onReencode: (spec: string) => void },
): JSX.Element {
  const { rows, filter, chosen, onChoose, onReencode } = props;
  const sorting = useSignal<{ column: SortColumn; sign: 1 | -1 }>({ column: 'bits/value', sign: 1 });
  const { column, sign } = sorting.value;
  const unfolded = useSignal<readonly string[]>([]);
  const keyOf = COLUMNS[column];
  const ascending = (left: ComparisonRow, right: ComparisonRow): number =>
    keyOf(left) === keyOf(right) ? 0 : keyOf(left) < keyOf(right) ? -1 : 1;
  // Whichever way the table is sorted, an algorithm is shown by its best layout.
  const groups = byAlgorithm(
    rows
      .filter((row) => answersTo(row, filter))
      .sort(bySize)
      .sort(ascending),
  );
  groups.sort(([left], [right]) => sign * ascending(left, right));
  const isUnfolded = ({ algorithm }: ComparisonRow): boolean =>
    filter !== '' || unfolded.value.includes(algorithm);
  const toggle = ({ algorithm }: ComparisonRow): void => {
    const others = unfolded.value.filter((name) => name !== algorithm);
    unfolded.value = others.length < unfolded.value.length ? others : [...others, algorithm];
  };
  const shown = groups.flatMap((group) =>
    group
      .slice(0, isUnfolded(group[0]) ? undefined : 1)
      .map((row, place) => ({ row, place, others: group.length - 1 })),
  );
  const scale = scaleOf(rows.filter(isSized).map(({ bitsPerValue }) => bitsPerValue));

  return (
    <table class="figures-table compare-table">
      <caption class="shares-key">
        {Object.entries(SHARE_ROLES).map(([share, role]) => (
          <span key={share}>
            <span class={`swatch role-${role}`} /> {share}
          </span>
        ))}
      </caption>
      <thead>
        <tr>
          {(Object.keys(COLUMNS) as SortColumn[]).map((name) => (
            <th key={name} aria-sort={name !== column ? undefined : sign === 1 ? 'ascending' : 'descending'}>
              <button
                class="sort"
                onClick={() =>
                  (sorting.value = { column: name, sign: name === column && sign === 1 ? -1 : 1 })
                }
              >
                {name} {name === column && (sign === 1 ? '▲' : '▼')}
              </button>
            </th>
          ))}
          <th class="shares-head" colSpan={2}>
            where the bits go
          </th>
        </tr>
      </thead>
      <tbody>
        {shown.map(({ row, place, others }) => (
          <tr
            key={row.spec}
            class={row.spec === chosen ? 'live' : undefined}
            onClick={() => onChoose(row.spec)}
            onFocusIn={() => onChoose(row.spec)}
          >
            <th scope="row" class={place > 0 ? 'dialect' : undefined} title={row.title}>
              {place === 0 && (
                <Algorithm
                  name={row.algorithm}
                  others={filter === '' ? others : 0}
                  isUnfolded={isUnfolded(row)}
                  onToggle={() => toggle(row)}
                />
              )}
              <span class={place === 0 ? 'mono muted' : 'mono'}>{row.spec}</span>
            </th>
            {isSized(row) ? (
              <>
                <td title={formatSize(Math.ceil(row.bits / 8))}>{row.bitsPerValue.toFixed(2)}</td>
                <td>{row.decodeNsPerValue?.toFixed(1)}</td>
                <td class="shares-cell">
                  {row.warning ? (
                    <span class="muted">{row.warning}</span>
                  ) : (
                    <Shares row={row} scale={scale} />
                  )}
                </td>
                <td>
                  {!row.warning && (
                    <IconButton
                      icon="arrow-swap"
                      label={`Re-encode as ${row.spec}`}
                      onClick={() => onReencode(row.spec)}
                    />
                  )}
                </td>
              </>
            ) : (
              <td class="muted refusal" colSpan={4}>
                {row.refusal}
              </td>
            )}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

interface AlgorithmProps {
  readonly name: string;
  /** The number of layouts that fold under it. */
  readonly others: number;
  readonly isUnfolded: boolean;
  readonly onToggle: () => void;
}

function Algorithm({ name, others, isUnfolded, onToggle }: AlgorithmProps): JSX.Element {
  const label = `${plural(others, 'other layout')} of ${name}`;
  return (
    <>
      <span class="unfolder">
        {others > 0 && (
          <button class="icon" title={label} aria-label={label} aria-expanded={isUnfolded} onClick={onToggle}>
            <Icon name="chevron-down" />
          </button>
        )}
      </span>
      <span class="algorithm">{name}</span>
    </>
  );
}

/** The top of an axis that shows most figures well, and lets a few huge ones run off it. */
export function scaleOf(figures: number[]): number {
  const sorted = figures.toSorted((left, right) => left - right);
  const typical = sorted[Math.floor(sorted.length / 2)] || 1;
  return (sorted.findLast((figure) => figure <= typical * 3) || 1) * 1.05;
}

function Shares({
  row: { breakdown, bits, bitsPerValue },
  scale,
}: {
  row: SizedRow;
  scale: number;
}): JSX.Element {
  const shares = Object.entries(breakdown?.shares ?? {}).filter(([, share]) => share > 0) as [
    Share,
    number,
  ][];
  const text =
    shares.map(([name, share]) => `${name} ${Math.round((100 * share) / bits)}%`).join(', ') +
    (breakdown?.isEstimate ? ', from a sample' : '');
  return (
    <span
      class="shares"
      role="img"
      aria-label={text || 'not measured'}
      title={text}
      style={{ width: `${Math.min(100, (100 * bitsPerValue) / scale)}%` }}
    >
      {shares
        .filter(([, share]) => share / bits >= MIN_DRAWN_SHARE)
        .map(([name, share]) => (
          <span key={name} class={`swatch role-${SHARE_ROLES[name]}`} style={{ flexGrow: share / bits }} />
        ))}
    </span>
  );
}
