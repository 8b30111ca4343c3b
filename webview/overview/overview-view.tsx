import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { type Destination, type FileOverview, describeTotals } from '../../src/core/analysis/overview/report';
import { formatInt, plural } from '../../src/core/wording';
import { request } from '../host';
import type { EditorModel, FileSummary } from '../model/editor-model';
import { Icon } from '../widgets/icon';
import { JobStatus } from '../widgets/job-status';
import { focusRows } from '../widgets/use-focus-request';
import { ByteBar, RegionTable } from './byte-map';
import { LengthChart } from './length-chart';
import { ListTreeView } from './list-tree';
import type { OverviewModel } from './overview-model';

/** What the file is, where its bytes go, and its lists. Every figure leads to the bits behind it. */
export function OverviewView({
  editor,
  summary,
}: {
  editor: EditorModel;
  summary: FileSummary;
}): JSX.Element {
  const model = editor.fileOverview;
  const figures = model.figures.value;
  const list = editor.stream.ref.value?.list ?? 0;
  useEffect(() => {
    model.measure();
    return () => {
      model.stop();
      // The button that led away has gone, and the keyboard with it.
      setTimeout(() => document.activeElement === document.body && focusRows());
    };
  }, [model]);

  async function go(destination: Destination): Promise<void> {
    if ('list' in destination) return editor.show(destination);
    const found = await editor.goTo.run((options) =>
      request('locateRegion', { ...destination, list }, options),
    );
    if (!found) return;
    await editor.show(found.ref);
    if (found.bit) await editor.stream.reveal(0, found.bit);
  }
  const onGo = (destination: Destination): void => void go(destination);

  return (
    <section class="file-overview" aria-label="Overview of the file">
      <header>
        <h1>{summary.title}</h1>
        {figures && <span class="totals">{describeTotals(figures).join(' · ')}</span>}
        <span class="buttons">
          <CheckStatus editor={editor} />
          {summary.hasHeader && (
            <button onClick={() => void editor.show({ list, isHeader: true })}>File header</button>
          )}
        </span>
      </header>
      <Progress model={model} figures={figures} />
      {figures?.byteMaps.map((map) => (
        <ByteBar key={map.isDecompressed} map={map} hasCaption={figures.byteMaps.length > 1} onGo={onGo} />
      ))}
      {figures && figures.files > 0 && (
        <div class="overview-columns">
          {figures.lists > 0 && (
            <ListTreeView model={model} figures={figures} onOpen={(chosen) => editor.showList(chosen)} />
          )}
          <div class="overview-figures">
            {figures.lists > 1 && <LengthChart model={model} lengths={figures.lengths} />}
            {figures.byteMaps.map((map) => (
              <RegionTable key={map.isDecompressed} map={map} onGo={onGo} />
            ))}
          </div>
        </div>
      )}
    </section>
  );
}

function Progress({ model, figures }: { model: OverviewModel; figures?: FileOverview }): JSX.Element | null {
  if (figures?.isComplete) return null;
  const isFinding = !figures || figures.files === 0;
  const reach = isFinding
    ? 'not all lists have been found yet'
    : `the figures cover ${formatInt(figures.measuredLists)} of ${plural(figures.lists, 'list')}`;
  return (
    <div class={figures ? 'partial' : 'partial loading'}>
      <span>
        <b>Partial:</b> {reach}.
      </span>
      <JobStatus job={model.measuring} label={isFinding ? 'Searching' : 'Measuring'} />
      {model.measuring.progress.value === undefined && (
        <button class="link" onClick={() => model.measure()}>
          Continue
        </button>
      )}
    </div>
  );
}

/** The figures are those that the file states. Only a check tells whether its lists bear them out. */
function CheckStatus({ editor }: { editor: EditorModel }): JSX.Element {
  const { check } = editor.fileOverview;
  const totals = check.result.value?.totals;
  if (!totals) {
    return (
      <>
        <JobStatus job={check} label="Checking" />
        {check.progress.value === undefined && (
          <button
            title="The figures are those that the file states. A check decodes every list."
            onClick={() => void check.run((options) => request('check', {}, options))}
          >
            Check every list
          </button>
        )}
      </>
    );
  }
  const first = check.result.value?.diagnostics.find(
    ({ severity }) => severity === (totals.error ? 'error' : 'warning'),
  );
  const found = `${plural(totals.error, 'error')} and ${plural(totals.warning, 'warning')}`;
  const { list, part } = first ?? {};
  return (
    <span class="problem" role="status">
      <Icon name={!first ? 'pass' : totals.error > 0 ? 'error' : 'warning'} />
      {!first ? (
        'Checked, no problems'
      ) : list === undefined || part === undefined ? (
        `${found}. ${first.message}`
      ) : (
        <button
          class="link"
          title={first.message}
          onClick={() => void editor.showProblem(first, { list, part })}
        >
          {found}
        </button>
      )}
    </span>
  );
}
