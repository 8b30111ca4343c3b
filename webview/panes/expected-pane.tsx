import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import {
  type Cause,
  type Difference,
  type ExpectReport,
  type ShownField,
  describeGuess,
} from '../../src/core/analysis/expect/report';
import { addressOf } from '../../src/core/bits/span';
import { formatInt, plural } from '../../src/core/wording';
import { post, request } from '../host';
import { formatDecimal } from '../rows/spot';
import type { IconName } from '../widgets/codicons';
import { Icon } from '../widgets/icon';
import { JobStatus } from '../widgets/job-status';
import { ProblemText } from '../widgets/problem-text';
import type { PaneProps } from './pane-props';
import { useJob } from './use-job';

export function ExpectedPane({ editor }: PaneProps): JSX.Element {
  const job = useJob<ExpectReport | undefined>();
  const { stream } = editor;
  const ref = stream.ref.value;
  const showDifference = ({ index, span, found }: Difference): void =>
    void stream.reveal(index, found === undefined && span.length > 0 ? addressOf(span) : undefined);

  useEffect(() => {
    if (!ref) return;
    void job
      .run((options) => request('expectation', { ref }, options))
      .then((report) => report?.difference && showDifference(report.difference));
  }, [ref?.list, ref?.part, editor.changes.value, editor.focusRequest.value]);

  const report = job.result.value;
  useEffect(() => {
    stream.differing.value = report?.pattern?.places ?? [];
    return () => (stream.differing.value = []);
  }, [report]);

  const choose = (
    <button onClick={() => post({ type: 'command', command: 'checkExpected' })}>
      {report ? 'Other Values…' : 'Choose the Expected Values…'}
    </button>
  );
  if (!report) {
    return (
      <>
        <JobStatus job={job} label="Comparing" />
        <p class="muted">
          Give the values that your encoder was meant to write, and see the first one that differs, and why.
        </p>
        {choose}
      </>
    );
  }
  const { difference, cause, pattern, closer, damage, layout } = report;
  return (
    <>
      <p class="buttons" role="status">
        <span class="problem">
          <Icon name={(difference ?? damage) ? 'error' : 'pass'} />
          <span>
            {difference ? <DifferenceText difference={difference} /> : describeAgreement(report)}
            {layout.isGuess && ` That holds if the bytes are ${describeGuess(report)}.`}
          </span>
        </span>
        {difference && <button onClick={() => showDifference(difference)}>Show</button>}
        {choose}
      </p>
      {cause && <Finding kind="cause" icon="lightbulb" title="Cause" text={cause.text} choice={cause.fix} />}
      {pattern && (
        <Finding
          kind="pattern"
          icon="search"
          title="Pattern"
          text={pattern.text + (pattern.places.length > 0 ? ' F8 steps through the marked values.' : '')}
        />
      )}
      {closer && <Finding kind="closer" icon="settings" title="Another layout" {...closer} />}
      {difference && !cause && <p class="muted">No single change explains all that follows.</p>}
      {difference && (
        <div
          class="found-and-expected"
          tabIndex={0}
          role="group"
          aria-label="The bits found, above the bits expected"
        >
          <BitLine title="found" fields={difference.foundBits} other={difference.expectedBits} />
          <BitLine title="expected" fields={difference.expectedBits} other={difference.foundBits} />
        </div>
      )}
      {difference?.whyNoExpectedBits && <p class="muted">{difference.whyNoExpectedBits}</p>}
      {damage && <ProblemText problem={damage} />}
    </>
  );
}

function describeAgreement({ expectedCount, damage }: ExpectReport): string {
  const values = plural(expectedCount, 'value');
  if (damage) return `The ${values} can be read, but the bytes are not a sound encoding of them.`;
  return expectedCount === 1 ? 'The value is as expected.' : `All ${values} are as expected.`;
}

interface FindingProps {
  readonly kind: string;
  readonly icon: IconName;
  readonly title: string;
  readonly text: string;
  /** A layout that one click applies. */
  readonly choice?: Cause['fix'];
}

function Finding({ kind, icon, title, text, choice }: FindingProps): JSX.Element {
  return (
    <p class={`buttons ${kind}`}>
      <span class="problem">
        <Icon name={icon} />
        <span>
          <b>{title}:</b> {text}
        </span>
      </span>
      {choice && (
        <button class="primary" onClick={() => post({ type: 'chooseLayout', choice })}>
          Apply {choice.spec}
        </button>
      )}
    </p>
  );
}

function DifferenceText({
  difference: { index, expected, found, bitOffset },
}: {
  difference: Difference;
}): JSX.Element {
  return (
    <>
      <b>Value {formatInt(index)}</b> {found === undefined ? 'is missing' : `is ${formatDecimal(found)}`}, and{' '}
      {expected === undefined ? 'the list should have ended' : `${formatDecimal(expected)} was expected`}, at
      bit offset {formatInt(bitOffset)}.
    </>
  );
}

/** One line of bits, with a mark over each that differs from the line it is compared with. */
function BitLine({
  title,
  fields,
  other,
}: {
  title: string;
  fields: ShownField[];
  other: ShownField[];
}): JSX.Element | null {
  if (fields.length === 0) return null;
  const otherBits = other.map(({ bits }) => bits).join('');
  let position = 0;
  return (
    <div>
      <span class="muted">{title}</span>
      {fields.map(({ role, bits, label, name, meaning, isOfValue }, at) => {
        const first = position;
        position += bits.length;
        return (
          <span
            key={at}
            class={`field${isOfValue ? ' lit' : ''}`}
            data-role={role}
            title={`${name}: ${meaning}`}
          >
            <span class="bits">{bits || '∅'}</span>
            <span class="label">{label.length <= Math.max(1, bits.length) * 2 ? label : ''}</span>
            {[...bits].map(
              (bit, offset) =>
                otherBits !== '' &&
                otherBits[first + offset] !== bit && (
                  <span key={offset} class="changed-bit" style={{ left: `calc(${offset} * var(--cell))` }} />
                ),
            )}
          </span>
        );
      })}
    </div>
  );
}
