import type { JSX } from 'preact';
import { formatInt, plural } from '../../src/core/wording';
import type { EditorModel } from '../model/editor-model';
import { panesOf } from '../panes/panes';
import { Legend } from '../stream/legend';
import { ZoomControl } from '../stream/zoom-control';
import { IconButton } from '../widgets/icon';
import { ProgressBar } from '../widgets/job-status';

export function StatusLine({ editor }: { editor: EditorModel }): JSX.Element {
  const profile = editor.stream.profile.value;
  const selection = editor.stream.selection.value;
  const problems = editor.problems.value.filter(({ severity }) => severity !== 'note').length;
  const panes = panesOf(editor);
  return (
    <footer class="status-line">
      <Legend model={editor.stream} />
      {profile && !profile.isComplete && (
        <span>
          Indexing <ProgressBar fraction={profile.fraction} label="Indexing" />
        </span>
      )}
      <span class="selection-size" role="status">
        {selection &&
          `${plural(selection.to - selection.from, 'value')} selected: #${formatInt(selection.from)} to #${formatInt(selection.to - 1)}`}
      </span>
      {problems > 0 && (
        <button class="link" onClick={() => editor.stepProblem(1)} title="Go to the next problem (F8)">
          {plural(problems, 'problem')}
        </button>
      )}
      <ZoomControl />
      <span class="pane-buttons">
        {panes.map(({ id, icon, title }) => (
          <IconButton
            key={id}
            icon={icon}
            label={title}
            pressed={editor.pane.value === id}
            onClick={() =>
              editor.pane.peek() === id ? (editor.pane.value = undefined) : editor.showPane(id)
            }
          />
        ))}
      </span>
    </footer>
  );
}
