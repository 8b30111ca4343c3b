import type { JSX } from 'preact';
import type { ListSummary } from '../../src/core/analysis/diff';
import type { Side } from '../../src/core/analysis/diff/hunks';
import { formatInt, plural } from '../../src/core/wording';
import { FIRST_LIST } from '../../src/document/first-view';
import { Legend } from '../stream/legend';
import { StreamView } from '../stream/stream-view';
import { ZoomControl } from '../stream/zoom-control';
import { Icon, IconButton } from '../widgets/icon';
import { JobStatus } from '../widgets/job-status';
import { ProblemText } from '../widgets/problem-text';
import { type DiffModel, SIDES } from './diff-model';

const OUTCOMES: Record<ListSummary['outcome'], string> = {
  identical: 'Identical',
  'same-values': 'Same values, different bits',
  'different-values': 'Different values',
  unknown: 'Cannot tell: different bits, of values that are not decoded',
  'left-only': 'Only on the left',
  'right-only': 'Only on the right',
};

const ICONS = {
  identical: 'pass',
  'same-values': 'pass',
  'different-values': 'error',
  unknown: 'warning',
} as const;

export function DiffView({ diff }: { diff: DiffModel }): JSX.Element {
  const result = diff.lists.result.value;
  const { differences } = diff;

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key !== 'F7') return;
    event.preventDefault();
    event.stopPropagation();
    void diff.step(event.shiftKey ? -1 : 1);
  }

  return (
    <div class="editor" onKeyDown={onKeyDown}>
      <header class="toolbar">
        <span class="problem" role="status">
          {result && <Icon name={ICONS[result.verdict]} />}
          <b>{result && OUTCOMES[result.verdict]}</b>
        </span>
        <JobStatus job={diff.lists} label="Aligning the lists" />
        <ListChooser diff={diff} />
        <span class="actions">
          {differences > 0 &&
            `${diff.current.value < 0 ? '' : `${formatInt(diff.current.value + 1)} of `}${result?.isCapped ? 'more than ' : ''}${plural(differences, 'difference')}`}
          <IconButton
            icon="arrow-up"
            label="Previous difference (Shift+F7)"
            disabled={differences === 0}
            onClick={() => void diff.step(-1)}
          />
          <IconButton
            icon="arrow-down"
            label="Next difference (F7)"
            disabled={differences === 0}
            onClick={() => void diff.step(1)}
          />
        </span>
      </header>
      <main class="body">
        {SIDES.map((side) => (
          <DiffSide key={side} diff={diff} side={side} />
        ))}
      </main>
      <footer class="status-line">
        <Legend model={diff.streams.left} />
        <ZoomControl />
      </footer>
    </div>
  );
}

function DiffSide({ diff, side }: { diff: DiffModel; side: Side }): JSX.Element {
  const stream = diff.streams[side];
  const summary = diff.summaries.result.value?.[stream.side];
  const described = diff.lists.result.value?.[side];
  const lead = (): void => void (diff.leader = side);
  return (
    <section class="diff-side" aria-label={`The ${side} side`} onPointerEnter={lead} onFocusIn={lead}>
      <h2>
        <b>{summary?.name}</b> <span class="spec">{stream.info.result.value?.layout}</span>{' '}
        <span class="muted">
          {summary?.raw?.origin === 'guess' && '(a guess) '}
          {described && `${plural(described.count, 'value')}, ${plural(described.bitLength, 'bit')}`}
        </span>
      </h2>
      {described?.damage && (
        <div class="banner">
          <ProblemText problem={described.damage} />
        </div>
      )}
      <StreamView model={stream} label={`The bits of the ${side} list`} onPin={lead} />
    </section>
  );
}

/** For files of many lists: how many differ, and a way to each. */
function ListChooser({ diff }: { diff: DiffModel }): JSX.Element | null {
  const files = diff.files.result.value;
  if (!files) return <JobStatus job={diff.files} label="Comparing every list" />;
  const entries = files.lists.flatMap((list) => {
    const name = list.name ?? `list ${list.left ?? list.right}`;
    const parts = list.parts.filter(({ verdict }) => verdict !== 'identical');
    if (parts.length === 0)
      return [{ list, part: FIRST_LIST.part, text: `${name}: ${OUTCOMES[list.outcome]}` }];
    return parts.map(({ part, verdict }) => ({
      list,
      part: part.id,
      text: `${name}${part.id === FIRST_LIST.part ? '' : `, ${part.many}`}: ${OUTCOMES[verdict]}`,
    }));
  });
  const shown = diff.pair.value?.left;
  const totals = Object.entries(files.totals).filter(([, count]) => count > 0);

  function choose(at: number): void {
    const { list, part } = entries[at];
    void diff.show({ left: { list: list.left ?? 0, part }, right: { list: list.right ?? 0, part } });
  }
  return (
    <>
      {entries.length > 0 && (
        <select
          aria-label="Lists that differ"
          value={entries.findIndex(({ list, part }) => list.left === shown?.list && part === shown?.part)}
          onChange={(event) => choose(Number(event.currentTarget.value))}
        >
          {entries.map(({ list, text }, at) => (
            <option key={at} value={at} disabled={list.left === undefined || list.right === undefined}>
              {text}
            </option>
          ))}
        </select>
      )}
      <span class="muted">
        Lists:{' '}
        {totals
          .map(
            ([outcome, count]) =>
              `${formatInt(count)} ${OUTCOMES[outcome as ListSummary['outcome']].toLowerCase()}`,
          )
          .join('; ')}
      </span>
    </>
  );
}
