import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import type { FileDiagnostic } from '../../src/core/analysis/check';
import { GUESS_MAY_BE_AT_FAULT, formatInt, plural } from '../../src/core/wording';
import { FIRST_LIST } from '../../src/document/first-view';
import type { ResultOf } from '../../src/protocol';
import { request } from '../host';
import type { FileSummary } from '../model/editor-model';
import { Icon } from '../widgets/icon';
import { JobStatus } from '../widgets/job-status';
import { ProblemText } from '../widgets/problem-text';
import { SourceLink } from '../widgets/source-link';
import type { PaneProps } from './pane-props';
import { useJob } from './use-job';

export function ProblemsPane({ editor }: PaneProps): JSX.Element {
  const check = useJob<ResultOf<'check'>>();
  useEffect(() => check.reset(), [editor.changes.value]);
  const summary = editor.summary.result.value;
  const report = check.result.value;
  const problems: readonly FileDiagnostic[] = report?.diagnostics ?? editor.problems.value;
  const isComplete = report !== undefined || editor.stream.profile.value?.isComplete;

  function show(problem: FileDiagnostic): void {
    const { list, part = FIRST_LIST.part } = problem;
    const isOfFile = report !== undefined && list === undefined;
    if (!isOfFile) void editor.showProblem(problem, list === undefined ? undefined : { list, part });
    else if (summary?.hasHeader) void editor.showProblem(problem, { list: 0, isHeader: true });
  }

  return (
    <>
      <p class="buttons">
        {report ? (
          <span>
            {plural(report.totals.error, 'error')}, {plural(report.totals.warning, 'warning')} and{' '}
            {plural(report.totals.note, 'note')} in {plural(report.lists, 'list')}.
            {report.isCapped && ` The first ${formatInt(problems.length)} are listed.`}
          </span>
        ) : (
          <span class="problem">
            {isComplete && problems.length === 0 && <Icon name="pass" />}
            {problems.length > 0
              ? `${plural(problems.length, 'problem')} in this list. F8 steps through them.`
              : isComplete
                ? 'This list decodes to its last bit without a problem.'
                : 'Checking this list…'}
          </span>
        )}
        {(!summary?.raw || summary.raw.isIndex) && (
          <button
            onClick={() =>
              report ? check.reset() : void check.run((options) => request('check', {}, options))
            }
          >
            {report ? 'Only This List' : 'Check the Whole File'}
          </button>
        )}
      </p>
      {summary?.raw?.origin === 'guess' && problems.length > 0 && (
        <p class="muted">{GUESS_MAY_BE_AT_FAULT}</p>
      )}
      <JobStatus job={check} label="Checking every list" />
      <ul class="entries">
        {problems.map((problem, at) => (
          <li key={at}>
            <button aria-current={problem === editor.shownProblem.value} onClick={() => show(problem)}>
              <ProblemText
                problem={problem}
                prefix={prefixOf(problem, report !== undefined, summary)}
                isInButton
              />
            </button>
            <SourceLink problem={problem} />
          </li>
        ))}
      </ul>
    </>
  );
}

function prefixOf(
  { list, part, index }: FileDiagnostic,
  isWholeFile: boolean,
  summary?: FileSummary,
): string {
  if (!isWholeFile) return `#${formatInt(index)}: `;
  if (list === undefined) return '';
  const named = summary?.parts.slice(1).find(({ id }) => id === part);
  return `List ${formatInt(list)}${named ? `, ${named.many}` : ''}, #${formatInt(index)}: `;
}
