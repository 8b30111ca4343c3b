import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { addressOf } from '../../src/core/bits/span';
import { formatInt, plural } from '../../src/core/wording';
import type { ResultOf } from '../../src/protocol';
import { useFocusRequest } from '../widgets/use-focus-request';
import { request } from '../host';
import { END_OF_LIST } from '../model/stream-model';
import { rangeOf } from '../rows/spot';
import { IconButton } from '../widgets/icon';
import { JobStatus } from '../widgets/job-status';
import type { PaneProps } from './pane-props';
import { useJob } from './use-job';

export function FindPane({ editor }: PaneProps): JSX.Element {
  const { stream, findText } = editor;
  const input = useFocusRequest(editor, 'find');
  const search = useJob<ResultOf<'find'>>();
  const total = useJob<ResultOf<'countMatches'>>();
  const ref = stream.ref.value;

  async function find(direction: 1 | -1): Promise<void> {
    const query = findText.peek();
    if (!ref || query.trim() === '') return;
    if (!total.result.peek() && !total.isRunning)
      void total.run((options) => request('countMatches', { ref, query }, options));
    const focused = stream.focused.peek();
    const current = search.result.peek()?.index;
    const here = current ?? (focused && rangeOf(focused)?.from) ?? 0;
    const match = await search.run(async (options) => {
      const from = (index: number): Promise<ResultOf<'find'>> =>
        request('find', { ref, query, from: index, direction }, options);
      return (
        (await from(current === undefined ? here : here + direction)) ??
        (await from(direction === 1 ? 0 : END_OF_LIST))
      );
    });
    const span = match?.spans?.find(({ length }) => length > 0);
    if (match) await stream.reveal(match.index, span && addressOf(span));
  }

  function forget(): void {
    search.reset();
    total.reset();
  }

  useEffect(forget, [ref?.list, ref?.part, editor.changes.value]);
  useEffect(() => {
    if (!editor.focusRequest.value?.runs) return;
    forget();
    void find(1);
  }, [editor.focusRequest.value]);

  const [match, matches] = [search.result.value, total.result.value];
  return (
    <>
      <p class="buttons">
        <input
          ref={input}
          class="query-box"
          type="text"
          aria-label="Find a value, a range, a gap or a kind of field"
          placeholder="9071, 100..200, gap >1000, exception, selector 8"
          value={findText}
          onInput={(event) => {
            findText.value = event.currentTarget.value;
            forget();
          }}
          onKeyDown={(event) => event.key === 'Enter' && void find(event.shiftKey ? -1 : 1)}
        />
        <IconButton icon="arrow-up" label="Previous match (Shift+Enter)" onClick={() => void find(-1)} />
        <IconButton icon="arrow-down" label="Next match (Enter)" onClick={() => void find(1)} />
        <span role="status">
          {matches &&
            (matches.count === 0
              ? 'No match in this list.'
              : `${matches.isCapped ? 'More than ' : ''}${plural(matches.count, 'match', 'matches')}.`)}
          {match && ` At value ${formatInt(match.index)}.`}
        </span>
      </p>
      {(search.error.value ?? search.progress.value) ? <JobStatus job={search} label="Searching" /> : null}
    </>
  );
}
