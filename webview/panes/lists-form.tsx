import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { formatInt } from '../../src/core/wording';
import type { ResultOf } from '../../src/protocol';
import { post, request } from '../host';
import type { FileSummary } from '../model/editor-model';
import { Icon } from '../widgets/icon';
import type { PaneProps } from './pane-props';
import { useJob } from './use-job';

type LayoutChoice = NonNullable<FileSummary['raw']>['choice'];
type Setup = ResultOf<'listsSetup'>;

/** Values of the choice "lists". A lexicon's is its path after a slash. */
const [ONE_LIST, REPEATED, OTHER_LEXICON] = ['one', 'repeat', 'other'];

interface ListsFormProps extends PaneProps {
  readonly choice: LayoutChoice;
  readonly onChoose: (choice: LayoutChoice) => void;
}

/** Where the lists of a raw file are and what they hold, with the first few as they then read. */
export function ListsForm({ editor, choice, onChoose }: ListsFormProps): JSX.Element | null {
  const job = useJob<Setup>();
  useEffect(() => void job.run((options) => request('listsSetup', {}, options)), [editor.changes.value]);
  const setup = job.result.value;
  if (!setup) return null;
  const lexicons = [
    ...new Set([...setup.lexicons, ...(choice.lexicon === undefined ? [] : [choice.lexicon])]),
  ];
  const arrangement =
    choice.lexicon === undefined ? (choice.repeat ? REPEATED : ONE_LIST) : `/${choice.lexicon}`;
  const [form, options] = (setup.postings ?? choice.postings ?? setup.forms[0].id).split(':') as (
    string | undefined
  )[];

  function arrange({ currentTarget: select }: JSX.TargetedEvent<HTMLSelectElement>): void {
    const { value } = select;
    if (value === OTHER_LEXICON) {
      select.value = arrangement;
      post({ type: 'command', command: 'chooseLexicon' });
      return;
    }
    const lexicon = value.startsWith('/') ? value.slice(1) : undefined;
    onChoose({
      ...choice,
      lexicon,
      repeat: value === REPEATED || undefined,
      columns: undefined,
      count: undefined,
    });
  }

  function setForm(id: string, written = ''): void {
    const postings = written.trim() === '' ? id : `${id}:${written.trim()}`;
    onChoose({ ...choice, postings, count: undefined });
  }

  /** Two columns cannot mean the same, so the one that had the meaning loses it. */
  function setMeaning(column: number, meaning: string): void {
    const kindOf = (text: string): string => text.replace('bit-', '').replace('end', 'length');
    const meanings = (setup?.columns ?? []).map(({ meaning: old = '-' }, at) =>
      at === column ? meaning : kindOf(old) === kindOf(meaning) ? '-' : old,
    );
    onChoose({ ...choice, columns: meanings.join() });
  }

  return (
    <>
      <div class="fields">
        <label class="wide">
          lists
          <select value={arrangement} onChange={arrange}>
            <option value={ONE_LIST}>one list</option>
            <option value={REPEATED}>back to back, with counts</option>
            {lexicons.map((path) => (
              <option key={path} value={`/${path}`}>
                as in {path}
              </option>
            ))}
            <option value={OTHER_LEXICON}>as in another lexicon…</option>
          </select>
        </label>
        <label class="wide" title={setup.forms.find(({ id }) => id === form)?.summary}>
          postings
          <select value={form} onChange={(event) => setForm(event.currentTarget.value)}>
            {setup.forms.map(({ id, summary }) => (
              <option key={id} title={summary}>
                {id}
              </option>
            ))}
          </select>
        </label>
        {editor.summary.result.value?.raw?.isIndex && (
          <label title="Such as runs=joined or count=first. What is left out is tested against the data.">
            form options
            <input
              type="text"
              placeholder="usual"
              value={options ?? ''}
              onChange={(event) => setForm(form ?? '', event.currentTarget.value)}
            />
          </label>
        )}
        {setup.columns.map(({ heading, example, meaning = '-' }, column) => (
          <label
            key={column}
            class="lexicon-column"
            title={`Column ${column + 1} of the lexicon holds, for example, ${example}`}
          >
            <span>{heading === '' ? `column ${column + 1}: ${example}` : `column ${heading}`}</span>
            <select value={meaning} onChange={(event) => setMeaning(column, event.currentTarget.value)}>
              {setup.meanings.map((known) => (
                <option key={known}>{known}</option>
              ))}
            </select>
          </label>
        ))}
      </div>
      <Preview setup={setup} titles={editor.summary.result.value?.parts.map(({ title }) => title) ?? []} />
    </>
  );
}

function Preview({ setup: { preview }, titles }: { setup: Setup; titles: string[] }): JSX.Element | null {
  if (preview.length === 0) return null;
  return (
    <table class="lists-preview" aria-label="The first lists">
      <thead>
        <tr>
          {['List', 'Count', ...titles].map((title) => (
            <th key={title}>{title}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {preview.map(({ name, count, parts, problem }, list) => (
          <tr key={list} class={problem ? 'against' : 'for'} title={problem}>
            <td>
              <Icon name={problem ? 'close' : 'check'} /> {name ?? list}
              {problem && <span class="offscreen">{problem}</span>}
            </td>
            <td>{count === undefined ? '?' : formatInt(count)}</td>
            {parts.map((values, part) => (
              <td key={part}>{values}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
