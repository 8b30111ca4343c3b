import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import type { Difference, ExpectReport, ShownField } from '../../src/core/analysis/expect/report';
import { addressOf } from '../../src/core/bits/span';
import { formatInt, plural } from '../../src/core/wording';
import { post, request } from '../host';
import { formatDecimal } from '../rows/spot';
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
  const { difference, cause, damage } = report;
  return (
    <>
      <p class="buttons" role="status">
        <span class="problem">
          <Icon name={difference ? 'error' : 'pass'} />
          <span>
            {difference ? (
              <DifferenceText difference={difference} />
            ) : (
              `All ${plural(report.expectedCount, 'value')} are as expected.`
            )}
          </span>
        </span>
        {difference && <button onClick={() => showDifference(difference)}>Show</button>}
        {choose}
      </p>
      {cause && (
        <p class="buttons cause">
          <span class="problem">
            <Icon name="lightbulb" />
            <span>{cause.text}</span>
          </span>
          {cause.fix && (
            <button class="primary" onClick={() => post({ type: 'chooseLayout', choice: cause.fix })}>
              Apply {cause.fix.spec}
            </button>
          )}
        </p>
      )}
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
