import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { post } from '../host';
import type { EditorModel } from '../model/editor-model';
import { OverviewView } from '../overview/overview-view';
import { PaneArea } from '../panes/panes';
import { StreamView } from '../stream/stream-view';
import { JobStatus } from '../widgets/job-status';
import { Banners } from './banners';
import { ListPane } from './list-pane';
import { OtherFile } from './other-file';
import { StatusLine } from './status-line';
import { Toolbar } from './toolbar';
import { focusRows } from '../widgets/use-focus-request';

export function Editor({ editor }: { editor: EditorModel }): JSX.Element {
  const summary = editor.summary.result.value;
  useEffect(() => {
    // VS Code focuses only the page. Focus the rows, so that the arrow keys work at once.
    const focusIfIdle = (): void =>
      void (document.hasFocus() && document.activeElement === document.body && focusRows());
    focusIfIdle();
    addEventListener('focus', focusIfIdle);
    return () => removeEventListener('focus', focusIfIdle);
  }, [summary === undefined]);

  if (!summary) {
    return (
      <main class="other-file">
        {editor.summary.error.value ? (
          <JobStatus job={editor.summary} label="Opening" />
        ) : (
          <p class="muted loading">Opening…</p>
        )}
        {editor.summary.error.value && <p class="muted">The view reloads as soon as the file changes.</p>}
      </main>
    );
  }
  if (summary.foreign ?? summary.refusal) return <OtherFile summary={summary} />;

  // A click on a bit opens the details pane only if no other pane is open.
  const pin = (): void => void (editor.pane.value ??= 'details');
  const showsOverview = editor.fileOverview.isShown.value;
  return (
    <div class="editor">
      <Toolbar editor={editor} summary={summary} />
      <div class="body">
        {summary.hasListPane && !showsOverview && <ListPane editor={editor} />}
        <main>
          <Banners editor={editor} summary={summary} />
          {showsOverview ? (
            <OverviewView editor={editor} summary={summary} />
          ) : (
            <>
              <StreamView model={editor.stream} label="The bits of the list" onPin={pin} onKey={onRowKey} />
              <PaneArea editor={editor} />
            </>
          )}
        </main>
      </div>
      {!showsOverview && <StatusLine editor={editor} />}
    </div>
  );
}

function onRowKey(event: KeyboardEvent): boolean {
  const hasModifier = event.ctrlKey || event.metaKey;
  if (event.key === 'c' && hasModifier) post({ type: 'command', command: 'copyValues' });
  else if (event.key === 'x' && !hasModifier && !event.altKey) post({ type: 'command', command: 'flipBit' });
  else return false;
  return true;
}
