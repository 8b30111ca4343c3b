import type { ComponentChildren, JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { isError, leavesEndInDoubt } from '../../src/core/decode/diagnostic';
import { GUESS_MAY_BE_AT_FAULT, STORED_NUMBERS_ONLY, plural } from '../../src/core/wording';
import type { ResultOf } from '../../src/protocol';
import { post, request } from '../host';
import type { EditorModel, FileSummary } from '../model/editor-model';
import { useJob } from '../panes/use-job';
import type { IconName } from '../widgets/codicons';
import { Icon } from '../widgets/icon';
import { JobStatus } from '../widgets/job-status';
import { ProblemText } from '../widgets/problem-text';
import { Readings, useSecondThoughts } from './readings';

/** The lines above the rows that say what the reader must know before trusting them. */
export function Banners({ editor, summary }: { editor: EditorModel; summary: FileSummary }): JSX.Element {
  const page = editor.lists.page.value;
  const ofFile = page?.diagnostics ?? summary.diagnostics;
  const fileDamage =
    ofFile.find(isError) ?? page?.namesProblem ?? ofFile.find(({ severity }) => severity === 'warning');
  const problems = editor.problems.value;
  // In a raw stream, a warning may be that the values shown are too many or too few.
  const damage = problems.find(isError) ?? (summary.raw && problems.find(leavesEndInDoubt));
  const remark = editor.goTo.result.value?.remark;
  const notice = editor.notice.value;
  return (
    <div class="banners">
      {notice && <Banner icon="warning">{notice}</Banner>}
      {summary.raw && <RawBanner editor={editor} raw={summary.raw} size={summary.size} />}
      {summary.raw && <Readings editor={editor} raw={summary.raw} />}
      {(summary.raw?.origin === 'guess' || summary.raw?.origin === 'none') && (
        <LexiconBanner editor={editor} spec={summary.raw.choice.spec} />
      )}
      {fileDamage && (
        <div class="banner" role="alert">
          <ProblemText problem={fileDamage} />
        </div>
      )}
      {damage && (
        <div class="banner" role="alert">
          <ProblemText problem={damage} />
          {summary.raw?.origin === 'guess' && <span class="muted">{GUESS_MAY_BE_AT_FAULT}</span>}
          <button class="link" onClick={() => void editor.showProblem(damage)}>
            Show, after {plural(damage.index, 'value')}
          </button>
        </div>
      )}
      {remark && <Banner icon="info">{remark}</Banner>}
      {(editor.goTo.error.value ?? editor.goTo.progress.value) ? (
        <div class="banner">
          <JobStatus job={editor.goTo} label="Searching" />
        </div>
      ) : null}
    </div>
  );
}

function RawBanner({
  editor,
  raw,
  size,
}: {
  editor: EditorModel;
  raw: NonNullable<FileSummary['raw']>;
  size: number;
}): JSX.Element | null {
  useSecondThoughts(editor, raw);
  const withdrawal = raw.withdrawn && `Later bytes refute the first guess, ${raw.withdrawn}. `;
  const change = (text: string): JSX.Element => (
    <button class="link" onClick={() => editor.showPane('layout')}>
      {text}
    </button>
  );
  if (size === 0)
    return <Banner icon="info">The file is empty. It reloads here as soon as something writes to it.</Banner>;
  if (raw.problem) {
    return (
      <Banner icon="warning">
        {raw.problem} Plain bits are shown. {change('Change the layout')}
      </Banner>
    );
  }
  if (raw.origin === 'none')
    return (
      <Banner icon="question">
        {withdrawal}No layout is convincing, so plain bits are shown.{' '}
        {raw.sideBySide ? 'These fit best. ' : ''}
        {change('Choose a layout')}
      </Banner>
    );
  if (raw.origin !== 'guess') return null;
  if (raw.isOneOfMany) {
    return (
      <Banner icon="question">
        <b>A guess:</b> so few bytes cannot show their layout. These are their readings, most common first.
      </Banner>
    );
  }
  return (
    <Banner icon="lightbulb">
      {withdrawal}
      <b>A guess:</b> these bytes read best as {raw.choice.spec}.{' '}
      <span class="muted">
        {[...(raw.caveats ?? []), raw.sideBySide ? '' : STORED_NUMBERS_ONLY].join(' ')}
      </span>{' '}
      {change('See the evidence and the runners-up')}
    </Banner>
  );
}

/** Offers a lexicon that lies beside a file whose layout the user has not chosen. */
function LexiconBanner({ editor, spec }: { editor: EditorModel; spec: string }): JSX.Element | null {
  const job = useJob<ResultOf<'lexiconOffer'>>();
  useEffect(() => void job.run((options) => request('lexiconOffer', {}, options)), [editor.changes.value]);
  const offer = job.result.value;
  if (!offer) return null;
  const { lexicon, guess } = offer;

  function accept(): void {
    post({ type: 'chooseLayout', choice: guess ?? { spec, lexicon } });
    if (!guess) editor.showPane('layout');
  }

  return (
    <Banner icon="lightbulb">
      <b>{lexicon}</b> looks like this file's lexicon.{' '}
      {guess
        ? `A guess with its help: the lists hold ${guess.postings} in ${guess.spec}.`
        : 'The layout cannot be told from it.'}{' '}
      <button class="link" onClick={accept}>
        Use the lexicon
      </button>
    </Banner>
  );
}

function Banner({ icon, children }: { icon: IconName; children: ComponentChildren }): JSX.Element {
  return (
    <div class="banner" role="status">
      <span class="problem">
        <Icon name={icon} />
        <span>{children}</span>
      </span>
    </div>
  );
}
