import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { joinSpec, splitSpec } from '../../src/core/layout/spec-text';
import { formatInt } from '../../src/core/wording';
import type { CodecDescription } from '../../src/document/describe';
import type { ResultOf } from '../../src/protocol';
import { post, request } from '../host';
import type { FileSummary } from '../model/editor-model';
import { Icon } from '../widgets/icon';
import { JobStatus } from '../widgets/job-status';
import { CodecFields, resolveSpec } from './codec-fields';
import { ListsForm } from './lists-form';
import type { PaneProps } from './pane-props';
import { useJob } from './use-job';

type LayoutChoice = NonNullable<FileSummary['raw']>['choice'];

function choose(choice: LayoutChoice | undefined): void {
  post({ type: 'chooseLayout', choice });
}

/** How a raw stream is read. Every change redraws the rows at once, and is remembered for the file. */
export function LayoutPane({ editor }: PaneProps): JSX.Element {
  const codecs = useJob<ResultOf<'codecs'>>();
  const candidates = useJob<ResultOf<'candidates'>>();
  useEffect(() => void codecs.run((options) => request('codecs', {}, options)), [editor.changes.value]);
  useEffect(
    () => void candidates.run((options) => request('candidates', {}, options)),
    [editor.changes.value],
  );
  const raw = editor.summary.result.value?.raw;
  if (!raw || !codecs.result.value) return <JobStatus job={codecs} label="Loading" />;

  return (
    <div class="columns">
      <div class="layout-form">
        <ListsForm editor={editor} choice={raw.choice} onChoose={choose} />
        <LayoutForm choice={raw.choice} codecs={codecs.result.value} />
        <p class="buttons">
          {raw.origin === 'guess' && <button onClick={() => choose(raw.choice)}>Keep This Layout</button>}
          {raw.origin === 'chosen' && <button onClick={() => choose(undefined)}>Forget My Choice</button>}
          {raw.origin === 'chosen' && !raw.problem && (
            <button
              title="Move the layout to the setting bitstream.layouts"
              onClick={() => post({ type: 'command', command: 'saveLayout' })}
            >
              Save for the Team
            </button>
          )}
          {raw.origin === 'setting' && <span class="muted">From the setting bitstream.layouts.</span>}
          <button onClick={() => post({ type: 'command', command: 'checkExpected' })}>
            Find It from Expected Values…
          </button>
        </p>
      </div>
      <div class="candidates">
        <div class="card-title">Likely layouts</div>
        {!candidates.result.value && <JobStatus job={candidates} label="Trying layouts" />}
        {candidates.result.value?.length === 0 && <p class="muted">No layout decodes these bytes.</p>}
        {candidates.result.value?.map(({ spec, postings, count, offset, evidence }) => (
          <div key={`${spec} ${postings} ${offset}`} class="candidate">
            <button
              class="link"
              aria-current={spec === raw.choice.spec && postings === raw.choice.postings}
              onClick={() =>
                choose(
                  postings
                    ? { ...raw.choice, spec, postings }
                    : { spec, count, offset, bitLength: raw.choice.bitLength },
                )
              }
            >
              {spec}
            </button>
            <span class="muted">
              {postings && ` ${postings}`}
              {count !== undefined && ` count ${formatInt(count)}`}
              {Boolean(offset) && ` from byte ${offset}`}
            </span>
            <ul>
              {evidence.map(({ text, supports }) => (
                <li key={text} class={supports ? 'for' : 'against'}>
                  <Icon name={supports ? 'check' : 'close'} />
                  <span class="offscreen">{supports ? 'For:' : 'Against:'}</span> {text}
                </li>
              ))}
            </ul>
          </div>
        ))}
      </div>
    </div>
  );
}

function LayoutForm({ choice, codecs }: { choice: LayoutChoice; codecs: CodecDescription[] }): JSX.Element {
  const { id, given } = resolveSpec(choice.spec, codecs);
  const codec = codecs.find((other) => other.id === id);

  function setSpec(codecId: string, options: Map<string, string>): void {
    const filled = [...options].filter(([, value]) => value !== '');
    choose({ ...choice, spec: joinSpec(codecId, filled) });
  }

  function setOption(name: string, value: string): void {
    const isDefault = String(codec?.options.find((option) => option.name === name)?.default) === value;
    setSpec(id, new Map(given).set(name, isDefault ? '' : value.replace(/[,:=\s]/g, '')));
  }

  /** The transform belongs to the data, so it stays when the codec changes. */
  function setCodec(spec: string): void {
    const chosen = splitSpec(spec);
    const kept = [...given].filter(([name]) => ['gaps', 'zigzag', 'signed', 'wrap'].includes(name));
    setSpec(chosen.id, new Map([...kept, ...chosen.given]));
  }

  const lengthInBytes = choice.bitLength === undefined ? undefined : choice.bitLength / 8;
  return (
    <div class="fields">
      <CodecFields id={id} codecs={codecs} onChoose={setCodec} />
      <NumberField
        label="start (bytes)"
        value={choice.offset}
        empty="0"
        onChange={(offset) => choose({ ...choice, offset })}
      />
      <NumberField
        label="length (bytes)"
        value={lengthInBytes}
        empty="to the end"
        onChange={(bytes) => choose({ ...choice, bitLength: bytes && bytes * 8 })}
      />
      {choice.lexicon === undefined && !choice.repeat && (
        <NumberField
          label="count"
          value={choice.count}
          empty="unknown"
          onChange={(count) => choose({ ...choice, count })}
        />
      )}
      {codec?.options.map(({ name, summary, choices, takes, isFree, default: initial }) => (
        <label key={`${id} ${name}`} title={`${summary} Takes ${takes}.`}>
          {name}
          {isFree ? (
            <input
              type="text"
              value={given.get(name) ?? initial}
              onChange={(event) => setOption(name, event.currentTarget.value)}
            />
          ) : (
            <select
              value={given.get(name) ?? initial}
              onChange={(event) => setOption(name, event.currentTarget.value)}
            >
              {choices.map((value) => (
                <option key={value}>{value}</option>
              ))}
            </select>
          )}
        </label>
      ))}
    </div>
  );
}

interface NumberFieldProps {
  readonly label: string;
  readonly value: number | undefined;
  /** What an empty box means. */
  readonly empty: string;
  readonly onChange: (value: number | undefined) => void;
}

function NumberField({ label, value, empty, onChange }: NumberFieldProps): JSX.Element {
  function commit({ currentTarget: input }: JSX.TargetedEvent<HTMLInputElement>): void {
    const text = input.value.replace(/[,_\s]/g, '');
    const isValid = Number.isSafeInteger(Number(text)) && Number(text) >= 0;
    input.setCustomValidity(isValid ? '' : 'Type a whole number, such as 12 or 0x0c.');
    if (input.reportValidity()) onChange(text === '' ? undefined : Number(text));
  }
  return (
    <label>
      {label}
      <input type="text" inputMode="numeric" placeholder={empty} value={value ?? ''} onChange={commit} />
    </label>
  );
}
