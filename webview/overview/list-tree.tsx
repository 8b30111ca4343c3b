import type { JSX } from 'preact';
import { useEffect, useLayoutEffect } from 'preact/hooks';
import {
  type FileOverview,
  SORT_KEYS,
  type SortKey,
  type TreeRow,
  bytesOf,
  describeLengths,
  formatBitsPerValue,
} from '../../src/core/analysis/overview/report';
import { formatInt, formatSize, plural } from '../../src/core/wording';
import { Icon } from '../widgets/icon';
import { JobStatus } from '../widgets/job-status';
import { ROW_HEIGHT, useVirtualRows } from '../widgets/use-virtual-rows';
import type { OverviewModel } from './overview-model';

const COLUMNS: Record<SortKey, string> = {
  file: 'list',
  count: 'count',
  size: 'size',
  'bits-per-value': 'bits/value',
};
const INDENT = 14;
const NAMED_PARTS = 3;

interface TreeProps {
  readonly model: OverviewModel;
  readonly figures: FileOverview;
  readonly onOpen: (list: number) => void;
}

export function ListTreeView({ model, figures, onOpen }: TreeProps): JSX.Element {
  const page = model.tree.result.value;
  const total = page?.total ?? 0;
  const order = model.order.value;
  const position = model.position.value;
  const virtual = useVirtualRows(total, ROW_HEIGHT);
  const { first, end } = virtual;
  useLayoutEffect(() => virtual.scrollTo(model.topRow), [order]);
  useEffect(() => {
    model.topRow = first;
    model.need(first, end);
  }, [first, end]);

  function moveTo(wanted: number): void {
    model.position.value = Math.max(0, Math.min(total - 1, wanted));
    virtual.reveal(model.position.value);
  }

  function choose({ heading, list }: TreeRow): void {
    if (heading === undefined) onOpen(list);
    else model.toggle(heading);
  }

  /** A heading that is further up than the loaded rows is found by counting, since only lists can lie between. */
  function parentOf({ depth, place }: TreeRow): number {
    let above = position - place - 1;
    while ((model.rowAt(above)?.depth ?? -1) >= depth) above--;
    return above;
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.target !== event.currentTarget) return;
    const { key } = event;
    const row = model.rowAt(position);
    const step = virtual.stepOf(key);
    if (step !== undefined) moveTo(position + step);
    else if (!row) return;
    else if (key === 'Enter' || key === ' ') choose(row);
    else if (key === (row.isOpen ? 'ArrowLeft' : 'ArrowRight') && row.heading !== undefined) choose(row);
    else if (key === 'ArrowRight' && row.isOpen) moveTo(position + 1);
    else if (key === 'ArrowLeft' && row.depth > 0) moveTo(parentOf(row));
    else return;
    event.preventDefault();
  }

  const rows = page?.rows.map((row, at) => ({ row, at: page.from + at })) ?? [];
  const shown = rows.filter(({ at }) => at >= first && at < end);
  const kept = figures.lengths.find(({ min }) => min === order.length);
  const parts = figures.parts.map(({ name }) => name);
  return (
    <div class="overview-lists">
      <h2>
        {kept ? `Lists of length ${describeLengths(kept)}` : 'Lists'}
        {kept && (
          <button class="link" onClick={() => model.keepLength(undefined)}>
            Show all
          </button>
        )}
        {parts.length > 1 && (
          <span class="muted">
            size and bits/value are of {parts.length > NAMED_PARTS ? 'all parts' : parts.join(' + ')}
          </span>
        )}
      </h2>
      {model.tree.error.value && <JobStatus job={model.tree} label="Sorting" />}
      <div
        ref={virtual.box}
        class="list-tree"
        role="treegrid"
        aria-label="Lists by path. Enter shows the bits of one."
        aria-rowcount={total + 1}
        aria-busy={model.tree.progress.value !== undefined}
        aria-activedescendant={shown.some(({ at }) => at === position) ? `tree-row-${position}` : undefined}
        tabIndex={0}
        onScroll={virtual.onScroll}
        onKeyDown={onKeyDown}
      >
        <div class="tree-row tree-head" role="row" aria-rowindex={1}>
          {SORT_KEYS.map((key) => (
            <span
              key={key}
              role="columnheader"
              aria-sort={key !== order.sort ? undefined : order.isDescending ? 'descending' : 'ascending'}
            >
              <button
                class="plain"
                title={key === 'file' ? 'In the order of the file' : `Sort by ${COLUMNS[key]}`}
                onClick={() => model.sortBy(key)}
              >
                {COLUMNS[key]}
                {key === order.sort && <span aria-hidden="true"> {order.isDescending ? '▼' : '▲'}</span>}
              </button>
            </span>
          ))}
        </div>
        <div style={{ height: virtual.height }} aria-hidden="true" />
        {shown.map(({ row, at }) => (
          <div
            key={at}
            id={`tree-row-${at}`}
            class="tree-row"
            role="row"
            aria-rowindex={at + 2}
            aria-level={row.depth + 1}
            aria-posinset={row.place + 1}
            aria-setsize={row.siblings}
            aria-expanded={row.isOpen}
            aria-selected={at === position}
            style={{ top: virtual.topOf(at) }}
            onPointerDown={() => (model.position.value = at)}
          >
            <Cells row={row} onChoose={() => choose(row)} onOpen={() => onOpen(row.list)} />
          </div>
        ))}
      </div>
    </div>
  );
}

/** A heading's name folds it, and its figures lead to its first list. */
function Cells({ row, onChoose, onOpen }: { row: TreeRow; onChoose(): void; onOpen(): void }): JSX.Element {
  const { name, depth, heading, lists, count, bits } = row;
  return (
    <>
      <span role="gridcell" title={name} style={{ paddingLeft: 4 + depth * INDENT }} onClick={onChoose}>
        <span class="twisty">{heading !== undefined && <Icon name="chevron-down" />}</span>
        <span class="name">{name}</span>
        {heading !== undefined && <span class="lists">{plural(lists, 'list')}</span>}
      </span>
      <span role="gridcell" onClick={onOpen}>
        {formatInt(count)}
      </span>
      <span role="gridcell" title={plural(bits, 'bit')} onClick={onOpen}>
        {formatSize(bytesOf(row))}
      </span>
      <span role="gridcell" onClick={onOpen}>
        {formatBitsPerValue(row)}
      </span>
    </>
  );
}
