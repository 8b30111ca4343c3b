import type { JSX } from 'preact';
import { formatInt, plural } from '../../src/core/wording';
import { post } from '../host';
import type { EditorModel, FileSummary } from '../model/editor-model';
import { Icon } from '../widgets/icon';
import { focusRows, useFocusRequest } from '../widgets/use-focus-request';
import { PartSwitch } from './part-switch';

const RANDOM_SET =
  '. As many values drawn at random from the same range need log2 C(U, n) / n bits each. A list whose values cluster can take fewer.';

interface ToolbarProps {
  readonly editor: EditorModel;
  readonly summary: FileSummary;
}

export function Toolbar({ editor, summary }: ToolbarProps): JSX.Element {
  const goToBox = useFocusRequest(editor, 'goTo');
  const layout = editor.stream.info.result.value?.layout ?? '';

  async function onGoToKey(event: JSX.TargetedKeyboardEvent<HTMLInputElement>): Promise<void> {
    if (event.key === 'Escape') editor.goTo.reset();
    if (event.key === 'Escape' || (event.key === 'Enter' && (await editor.locate(event.currentTarget.value))))
      focusRows();
  }

  return (
    <header class="toolbar">
      {summary.raw ? (
        <button class="chip" title="Change the layout" onClick={() => editor.showPane('layout')}>
          <span class="spec">{layout}</span> <Icon name="chevron-down" />
        </button>
      ) : (
        <span class="chip" title={`${summary.title}: ${layout}`}>
          <span class="spec">{layout || summary.title}</span>
        </span>
      )}
      <Figures editor={editor} />
      <PartSwitch editor={editor} summary={summary} />
      <span class="actions">
        <input
          ref={goToBox}
          class="go-to"
          type="text"
          placeholder="Go to #index, =value, 0xoffset"
          aria-label="Go to #index, =value, a byte offset such as 0x1f0, or a bit offset such as b3971"
          title="#153 an index · =9071 a value · 0xa8 or @168 a byte · b1355 a bit"
          onKeyDown={(event) => void onGoToKey(event)}
        />
        <button onClick={() => editor.showPane('compare')}>Compare</button>
        <button class="primary" onClick={() => post({ type: 'command', command: 'reencode' })}>
          Re-encode…
        </button>
      </span>
    </header>
  );
}

function Figures({ editor }: { editor: EditorModel }): JSX.Element | null {
  const info = editor.stream.info.result.value;
  const profile = editor.stream.profile.value;
  const count = info?.count ?? profile?.count;
  if (!info || count === undefined || editor.stream.ref.value?.isHeader) return null;
  const about = info.count === undefined && !profile?.isComplete ? 'about ' : '';
  return (
    <span class="figures">
      <span>
        {about}
        {plural(count, 'value')}
      </span>
      {count > 0 && (
        <span title={`${formatInt(info.bitLength)} bits${profile?.bound === undefined ? '' : RANDOM_SET}`}>
          {(info.bitLength / count).toFixed(2)} bits/value
          {info.sizeRemark && <span class="muted"> ({info.sizeRemark})</span>}
          {profile?.bound !== undefined && (
            <span class="muted"> (a random set needs {profile.bound.toFixed(2)})</span>
          )}
        </span>
      )}
      {info.path && (
        <span class="muted" title="The offsets count in this file.">
          in {info.path}
        </span>
      )}
    </span>
  );
}
