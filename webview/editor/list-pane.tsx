import { useSignalEffect } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { formatInt, plural } from '../../src/core/wording';
import { post } from '../host';
import type { EditorModel } from '../model/editor-model';
import { useVirtualRows } from '../widgets/use-virtual-rows';
import { Headings } from './headings';

export function ListPane({ editor }: { editor: EditorModel }): JSX.Element {
  const { lists } = editor;
  const filtering = useRef(Promise.resolve());
  const page = lists.page.value;
  const total = page?.total ?? 0;
  const current = editor.stream.ref.value?.list;

  const virtual = useVirtualRows(total);
  const { box, first, end } = virtual;
  const rows = page?.rows.map((row, at) => ({ ...row, position: page.from + at })) ?? [];
  const shown = rows.filter(({ position }) => position >= first && position < end);
  const currentPosition =
    rows.find(({ list }) => list === current)?.position ?? (lists.filter.value ? undefined : current);

  useEffect(() => void lists.need(first, end), [first, end]);
  useSignalEffect(() => {
    if (lists.filter.value && box.current) box.current.scrollTop = 0;
  });
  useEffect(() => {
    if (currentPosition !== undefined) virtual.reveal(currentPosition);
  }, [current, page?.filter, page?.isComplete]);

  async function showPosition(position: number): Promise<void> {
    const clamped = Math.max(0, Math.min((lists.page.peek()?.total ?? 0) - 1, position));
    await lists.need(clamped, clamped + 1);
    const row = lists.rowAt(clamped);
    if (row) editor.showList(row.list);
  }

  function onListKey(event: KeyboardEvent): void {
    const step = virtual.stepOf(event.key);
    if (step !== undefined) void showPosition((currentPosition ?? -1) + step);
    else if (event.key === ' ' && current !== undefined) lists.toggleMark(current);
    else return;
    event.preventDefault();
  }

  function onFilterKey(event: KeyboardEvent): void {
    if (event.key === 'Enter' || event.key === 'ArrowDown')
      void filtering.current.then(() => showPosition(0));
    if (event.key === 'ArrowDown') box.current?.focus();
  }

  function onRowClick(event: MouseEvent, list: number, position: number): void {
    if (event.ctrlKey || event.metaKey) {
      lists.toggleMark(list);
    } else if (event.shiftKey && currentPosition !== undefined) {
      const between = rows.filter((row) => (row.position - position) * (row.position - currentPosition) <= 0);
      lists.marked.value = new Set(between.map((row) => row.list));
    } else {
      lists.marked.value = new Set();
      editor.showList(list);
    }
  }

  const marked = lists.marked.value;
  const firstLists = new Set(page?.filter ? [] : page?.headings.slice(1).map(({ first }) => first));
  const terms = editor.summary.result.value?.terms;
  return (
    <nav class="list-pane" aria-label="Lists">
      <input
        type="text"
        placeholder="Filter lists"
        aria-label="Filter lists by name or number"
        value={lists.filter}
        onInput={(event) => (filtering.current = lists.setFilter(event.currentTarget.value))}
        onKeyDown={onFilterKey}
      />
      {page && !page.filter && (
        <Headings
          headings={page.headings}
          list={shown.find(({ list }) => list === current)?.list ?? first}
          onChoose={(list) => {
            virtual.scrollTo(list);
            editor.showList(list);
          }}
        />
      )}
      <div
        ref={box}
        class="list-box"
        role="listbox"
        aria-label="Lists. Space marks one for a command."
        aria-activedescendant={shown.some(({ list }) => list === current) ? `list-${current}` : undefined}
        tabIndex={0}
        onScroll={virtual.onScroll}
        onKeyDown={onListKey}
      >
        <div style={{ height: virtual.height }} aria-hidden="true" />
        {shown.map(({ list, name, count, position }) => (
          <div
            key={list}
            id={`list-${list}`}
            class={`list-row${marked.has(list) ? ' marked' : ''}${firstLists.has(list) ? ' first' : ''}`}
            role="option"
            aria-selected={list === current}
            aria-checked={marked.has(list)}
            aria-setsize={total}
            aria-posinset={position + 1}
            title={`List ${formatInt(list)}${name ? `: ${name}` : ''}`}
            style={{ top: virtual.topOf(position) }}
            onClick={(event) => onRowClick(event, list, position)}
          >
            <span class="name">{name ?? `list ${list}`}</span>
            <span class="count">{count !== undefined && formatInt(count)}</span>
          </div>
        ))}
      </div>
      <div class="list-total muted" role="status">
        {page &&
          (page.filter && total === 0
            ? 'No list has that name.'
            : plural(total, page.filter ? 'match' : 'list', page.filter ? 'matches' : 'lists'))}
        {marked.size > 0 && `, ${formatInt(marked.size)} marked`}
      </div>
      {terms && (
        <button
          class="link list-names"
          title={terms.path && `The names come from ${terms.path}. Click to choose another file.`}
          onClick={() => post({ type: 'command', command: 'chooseTerms' })}
        >
          {terms.path === undefined ? 'Choose a file of names…' : `Names: ${terms.path.split('/').at(-1)}`}
        </button>
      )}
    </nav>
  );
}
