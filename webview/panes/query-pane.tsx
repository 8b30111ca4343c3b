import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { addressOf } from '../../src/core/bits/span';
import { formatInt, plural } from '../../src/core/wording';
import type { ResultOf } from '../../src/protocol';
import { useFocusRequest } from '../widgets/use-focus-request';
import { request } from '../host';
import type { StreamModel } from '../model/stream-model';
import { IconButton } from '../widgets/icon';
import { JobStatus } from '../widgets/job-status';
import { ProblemText } from '../widgets/problem-text';
import type { PaneProps } from './pane-props';
import { useJob } from './use-job';

type Answer = ResultOf<'query'>;

export function QueryPane({ editor }: PaneProps): JSX.Element {
  const { stream, queryText } = editor;
  const input = useFocusRequest(editor, 'query');
  const job = useJob<Answer>();
  const ref = stream.ref.value;

  function run(): void {
    if (ref) void job.run((options) => request('query', { ref, query: queryText.peek() }, options));
  }
  useEffect(() => job.reset(), [ref?.list, ref?.part, editor.changes.value]);
  useEffect(() => void (editor.focusRequest.value?.runs && run()), [editor.focusRequest.value]);

  const answer = job.result.value;
  const box = (
    <>
      <input
        ref={input}
        class="query-box"
        type="text"
        aria-label="A query: access and an index, succ and a value, or the word and or the word or and other lists"
        placeholder="access 3, succ 9000, and fire, or #12"
        value={queryText}
        onInput={(event) => (queryText.value = event.currentTarget.value)}
        onKeyDown={(event) => event.key === 'Enter' && run()}
      />
      <button onClick={run}>Run</button>
    </>
  );
  const step = useSignal(0);
  useEffect(() => void (step.value = 0), [answer]);
  const steps = answer?.kind === 'trace' ? answer.steps.length : 0;
  return (
    <>
      <p class="buttons sticky">
        {box}
        {steps > 0 && (
          <>
            <IconButton
              icon="debug-step-back"
              label="Step back"
              disabled={step.value === 0}
              onClick={() => step.value--}
            />
            <IconButton
              icon="debug-step-over"
              label="Step forward"
              disabled={step.value >= steps - 1}
              onClick={() => step.value++}
            />
            <span role="status">
              Step {step.value + 1} of {steps}
            </span>
          </>
        )}
      </p>
      <JobStatus job={job} label="Running the query" />
      {!answer && !job.error.value && (
        <p class="muted">Step through a query on the compressed form, and see the bits that it reads.</p>
      )}
      {answer?.kind === 'trace' && (
        <Trace
          trace={answer}
          stream={stream}
          current={Math.min(step.value, steps - 1)}
          onChoose={(chosen) => (step.value = chosen)}
        />
      )}
      {answer?.kind === 'trace' && answer.damage && <ProblemText problem={answer.damage} />}
      {answer && answer.kind !== 'trace' && <Combination answer={answer} />}
    </>
  );
}

interface TraceProps {
  readonly trace: Extract<Answer, { kind: 'trace' }>;
  readonly stream: StreamModel;
  readonly current: number;
  readonly onChoose: (step: number) => void;
}

function Trace({ trace, stream, current, onChoose }: TraceProps): JSX.Element {
  const list = useRef<HTMLOListElement>(null);
  useEffect(() => {
    const step = trace.steps.at(current);
    if (!step) return undefined;
    const last = step.spans.at(-1);
    void stream
      .reveal(step.index, last && addressOf(last, last.length - 1))
      .then(() => (stream.focused.value = undefined));
    stream.spotlight.value = step.spans;
    list.current?.children[current]?.scrollIntoView({ block: 'nearest' });
    return () => void (stream.spotlight.value = []);
  }, [trace, current]);

  return (
    <ol class="entries steps" ref={list}>
      {trace.steps.map(({ text, bitsTouched }, at) => (
        <li key={at}>
          <button aria-current={at === current} onClick={() => onChoose(at)}>
            <span class="muted">{at + 1}</span>
            <span class="step-text">{text}</span>
            <span class="muted">{plural(bitsTouched, 'bit')} touched</span>
          </button>
        </li>
      ))}
    </ol>
  );
}

function Combination({ answer }: { answer: Exclude<Answer, { kind: 'trace' }> }): JSX.Element {
  const { kind, count, values, isCapped, costs, subjects } = answer;
  return (
    <div class="columns">
      <table class="figures-table">
        <thead>
          <tr>
            <th>list</th>
            <th>values decoded</th>
            <th>values skipped</th>
            <th>blocks skipped</th>
          </tr>
        </thead>
        <tbody>
          {costs.map((cost, at) => (
            <tr key={at}>
              <th scope="row">{subjects[at]}</th>
              <td>{formatInt(cost.decodedValues)}</td>
              <td>{formatInt(cost.skippedValues)}</td>
              <td>
                {cost.blocks
                  ? `${formatInt(cost.blocks.skipped)} of ${formatInt(cost.blocks.skipped + cost.blocks.decoded)}`
                  : plural(cost.jumps, 'jump')}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      <div class="result-values">
        <div class="card-title" role="status">
          {plural(count, 'value')} in {kind === 'and' ? 'all' : 'any'} of the lists
        </div>
        <span class="mono">
          {values.join(', ')}
          {isCapped && ' …'}
        </span>
      </div>
    </div>
  );
}
