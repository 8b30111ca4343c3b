import type { JSX } from 'preact';
import type { Pane } from '../../src/protocol';
import { focusRows } from '../widgets/use-focus-request';
import type { EditorModel } from '../model/editor-model';
import type { IconName } from '../widgets/codicons';
import { IconButton } from '../widgets/icon';
import { ComparePane } from './compare-pane';
import { DetailsPane } from './details-pane';
import { ExpectedPane } from './expected-pane';
import { FindPane } from './find-pane';
import { LayoutPane } from './layout-pane';
import type { PaneProps } from './pane-props';
import { ProblemsPane } from './problems-pane';
import { QueryPane } from './query-pane';

interface PaneKind {
  readonly id: Pane;
  readonly title: string;
  readonly icon: IconName;
  readonly Content: (props: PaneProps) => JSX.Element;
}

const PANES: readonly PaneKind[] = [
  { id: 'details', title: 'Details', icon: 'inspect', Content: DetailsPane },
  { id: 'layout', title: 'Layout', icon: 'settings', Content: LayoutPane },
  { id: 'problems', title: 'Problems', icon: 'warning', Content: ProblemsPane },
  { id: 'expected', title: 'Expected', icon: 'checklist', Content: ExpectedPane },
  { id: 'find', title: 'Find', icon: 'search', Content: FindPane },
  { id: 'query', title: 'Query', icon: 'debug-step-over', Content: QueryPane },
  { id: 'compare', title: 'Compare', icon: 'graph', Content: ComparePane },
];

/** Only a raw stream has a layout to choose. */
export function panesOf(editor: EditorModel): PaneKind[] {
  return PANES.filter(({ id }) => id !== 'layout' || editor.summary.result.value?.raw);
}

/** The tabs under the rows. */
export function PaneArea({ editor }: PaneProps): JSX.Element | null {
  const panes = panesOf(editor);
  const open = panes.find(({ id }) => id === editor.pane.value);
  if (!open) return null;

  function close(): void {
    editor.pane.value = undefined;
    focusRows();
  }

  function onTabKey(event: JSX.TargetedKeyboardEvent<HTMLElement>): void {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (step === undefined || !open) return;
    const next = (panes.indexOf(open) + step + panes.length) % panes.length;
    editor.pane.value = panes[next].id;
    event.currentTarget.querySelectorAll('button')[next].focus();
  }

  return (
    <section
      class={`panes ${open.id}`}
      aria-label="Panes"
      onKeyDown={(event) => event.key === 'Escape' && close()}
    >
      <div class="tab-bar">
        <div role="tablist" onKeyDown={onTabKey}>
          {panes.map(({ id, title }) => (
            <button
              key={id}
              id={`tab-${id}`}
              role="tab"
              aria-selected={id === open.id}
              tabIndex={id === open.id ? 0 : -1}
              onClick={() => (editor.pane.value = id)}
            >
              {title}
            </button>
          ))}
        </div>
        <IconButton icon="close" label="Close the pane" onClick={close} />
      </div>
      <div class="pane" role="tabpanel" aria-labelledby={`tab-${open.id}`} tabIndex={0}>
        <open.Content editor={editor} />
      </div>
    </section>
  );
}
