import type { JSX } from 'preact';
import type { EditorModel, FileSummary } from '../model/editor-model';

/** The parts of the list, and the overview of the file. Bits that the overview has led to get a tab for the time. */
export function PartSwitch({ editor, summary }: { editor: EditorModel; summary: FileSummary }): JSX.Element {
  const ref = editor.stream.ref.value;
  const { isShown } = editor.fileOverview;
  const tab = (title: string, isPressed: boolean, onClick: () => void): JSX.Element => (
    <button key={title} aria-pressed={isPressed} onClick={onClick}>
      {title}
    </button>
  );
  const showPart = (part: string): void => {
    if (ref?.part === part) isShown.value = false;
    else void editor.show({ list: ref?.list ?? 0, part });
  };
  return (
    <span class="switch" role="group" aria-label="What to show">
      {summary.parts.map(({ id, title }) =>
        tab(title, !isShown.value && ref?.part === id, () => showPart(id)),
      )}
      {tab('Overview', isShown.value, () => (isShown.value = true))}
      {ref?.isHeader &&
        !isShown.value &&
        tab(ref.region === undefined ? 'File header' : 'Region', true, () => undefined)}
    </span>
  );
}
