import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { STORED_NUMBERS_ONLY, valuesText } from '../../src/core/wording';
import type { ResultOf } from '../../src/protocol';
import { post, request } from '../host';
import type { EditorModel, FileSummary } from '../model/editor-model';
import { useJob } from '../panes/use-job';

type Raw = NonNullable<FileSummary['raw']>;

/** The ways to read bytes that are few, or that several layouts fit alike. They stay once one is chosen. */
export function Readings({ editor, raw }: { editor: EditorModel; raw: Raw }): JSX.Element | null {
  const candidates = useJob<ResultOf<'candidates'>>();
  const shown = useRef(0);
  shown.current = raw.sideBySide ?? shown.current;
  useEffect(() => {
    if (shown.current > 0) void candidates.run((options) => request('candidates', {}, options));
  }, [editor.changes.value, shown.current]);
  const readings = candidates.result.value?.slice(0, shown.current) ?? [];
  if (readings.length === 0) return null;

  const { bitLength } = raw.choice;
  return (
    <div class="readings" role="group" aria-label="Ways to read these bytes">
      {readings.map(
        ({ spec, count, offset, preview }) =>
          preview && (
            <button
              key={spec}
              class={preview.isSound ? undefined : 'faulty'}
              title={spec}
              aria-pressed={raw.origin !== 'none' && spec === raw.choice.spec}
              onClick={() => post({ type: 'chooseLayout', choice: { spec, count, offset, bitLength } })}
            >
              <span>{preview.title}</span>
              <span class="mono">{valuesText(preview)}</span>
              <span class="ending">{preview.ending}</span>
            </button>
          ),
      )}
      <p class="muted">{STORED_NUMBERS_ONLY}</p>
    </div>
  );
}

/** Has a guess that rests on samples tried on all the bytes, and the file read anew if they refute it. */
export function useSecondThoughts(editor: EditorModel, raw: Raw): void {
  const job = useJob<ResultOf<'reconsider'>>();
  // The profile comes first, since scrolling needs its checkpoints.
  const isDue = raw.isSampled === true && editor.stream.profile.value?.isComplete === true;
  useEffect(() => {
    if (!isDue) return undefined;
    void job
      .run((options) => request('reconsider', {}, options))
      .then((isWithdrawn) => isWithdrawn && post({ type: 'chooseLayout' }));
    return () => job.cancel();
  }, [isDue, editor.changes.value]);
}
