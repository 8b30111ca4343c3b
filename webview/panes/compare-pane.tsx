import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import {
  type ComparisonRow,
  type Summary,
  bestOfEach,
  bySize,
  isSized,
} from '../../src/core/analysis/compare/report';
import { plural } from '../../src/core/wording';
import { FIRST_LIST } from '../../src/document/first-view';
import type { ComparisonUpdate } from '../../src/document/view-methods';
import type { ParamsOf } from '../../src/document/requests';
import { post, request } from '../host';
import { JobStatus } from '../widgets/job-status';
import { Histogram, SizeAndSpeed } from './compare-charts';
import { CompareTable } from './compare-table';
import type { PaneProps } from './pane-props';
import { useJob } from './use-job';

type ComparedScope = 'selection' | 'list' | 'file';

/** Redrawing for every row that arrives would compete for the processor with the timings being measured. */
const REDRAW_MS = 200;

/** Whether the rows that show while all are folded have every figure that they will get. */
function areWhole(rows: Iterable<ComparisonRow>): boolean {
  return bestOfEach([...rows]).every((row) => !isSized(row) || (row.breakdown ?? row.warning) !== undefined);
}

export function ComparePane({ editor }: PaneProps): JSX.Element {
  const { stream } = editor;
  const job = useJob<unknown>();
  const extent = useSignal<ComparedScope>(stream.selection.peek() ? 'selection' : 'list');
  const summary = useSignal<Summary | undefined>(undefined);
  const rows = useSignal<readonly ComparisonRow[]>([]);
  const chosen = useSignal<string | undefined>(undefined);
  const filter = useSignal('');

  const { list = 0, part = FIRST_LIST.part } = stream.ref.value ?? {};
  const selection = extent.value === 'selection' ? stream.selection.value : undefined;
  const scope: ParamsOf<'compare'>['scope'] = extent.value === 'file' ? {} : { lists: [list], ...selection };

  useEffect(() => {
    summary.value = undefined;
    rows.value = [];
    const latest = new Map<string, ComparisonRow>();
    let timer: ReturnType<typeof setTimeout> | undefined;
    const redraw = (): void => {
      clearTimeout(timer);
      timer = undefined;
      rows.value = [...latest.values()];
    };
    const onPartial = (partial: unknown): void => {
      const { row, summary: known } = partial as ComparisonUpdate;
      if (known) summary.value = known;
      if (!row) return;
      const wasWhole = areWhole(latest.values());
      latest.set(row.spec, row);
      if (latest.size === 1 || (!wasWhole && areWhole(latest.values()))) redraw();
      else timer ??= setTimeout(redraw, REDRAW_MS);
    };
    void job.run(async (options) => {
      const comparison = await request('compare', { scope, part }, { ...options, onPartial });
      clearTimeout(timer);
      summary.value = comparison;
      rows.value = comparison.rows;
    });
    return () => clearTimeout(timer);
  }, [JSON.stringify(scope), part, editor.changes.value]);

  const sized = rows.value.filter(isSized).sort(bySize);
  const detailed = sized.find(({ spec }) => spec === chosen.value) ?? sized.at(0);
  const breakdown = detailed?.breakdown;
  const figures = summary.value;
  const isRefining = sized.length > 0 && areWhole(sized);
  return (
    <>
      <div class="buttons compare-head">
        <select
          aria-label="What to compare"
          value={selection || extent.value !== 'selection' ? extent.value : 'list'}
          onChange={(event) => (extent.value = event.currentTarget.value as ComparedScope)}
        >
          <option value="selection" disabled={!stream.selection.value}>
            The selection
          </option>
          <option value="list">This list</option>
          {editor.summary.result.value?.hasListPane && <option value="file">The whole file</option>}
        </select>
        <input
          type="text"
          placeholder="Filter codecs"
          aria-label="Filter codecs"
          value={filter}
          onInput={(event) => (filter.value = event.currentTarget.value)}
        />
        {figures && (
          <span class="muted">
            {plural(figures.values, 'value')}. {figures.sampleNote}
          </span>
        )}
        <JobStatus job={job} label={isRefining ? 'Refining' : 'Measuring'} />
      </div>
      {figures && (
        <div class="comparison">
          <CompareTable
            rows={rows.value}
            filter={filter.value.trim()}
            summary={figures}
            chosen={detailed?.spec}
            onChoose={(spec) => (chosen.value = spec)}
            onReencode={(spec) => post({ type: 'command', command: 'reencode', spec, scope })}
          />
          <div class="charts">
            <SizeAndSpeed
              rows={sized}
              layout={
                extent.value === 'file' && figures.lists > 1 ? undefined : stream.info.result.value?.layout
              }
              summary={figures}
              chosen={detailed?.spec}
              onChoose={(spec) => (chosen.value = spec)}
            />
            <Histogram
              title={figures.boundBitsPerValue !== undefined ? 'Gaps' : 'Values'}
              bars={figures.gaps}
            />
            {breakdown?.histogramOf && (
              <Histogram
                title={`${detailed?.spec}: ${breakdown.histogramOf}${breakdown.isEstimate ? ', from a sample' : ''}`}
                bars={breakdown.histogram}
              />
            )}
          </div>
        </div>
      )}
    </>
  );
}
