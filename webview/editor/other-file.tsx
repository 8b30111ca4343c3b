import type { JSX } from 'preact';
import { post } from '../host';
import type { FileSummary } from '../model/editor-model';
import { Icon } from '../widgets/icon';

/** The page for a file that holds no lists, or none that can be read. */
export function OtherFile({ summary: { name, foreign, refusal } }: { summary: FileSummary }): JSX.Element {
  return (
    <main class="other-file">
      <Icon name={foreign?.isText ? 'file-text' : 'file-binary'} />
      <h1>{foreign ? `${name} is ${foreign.title}` : `${name} cannot be read as lists`}</h1>
      <p>{foreign?.note ?? refusal}</p>
      <p class="buttons">
        <button
          class="primary"
          onClick={() => post({ type: 'command', command: foreign?.isText ? 'openAsText' : 'openAsHex' })}
        >
          Open in the {foreign?.isText ? 'Text' : 'Hex'} Editor
        </button>
        <button onClick={() => post({ type: 'inspectAnyway' })}>Inspect the Bits Anyway</button>
      </p>
    </main>
  );
}
