import { render } from 'preact';
import { DiffModel } from './diff/diff-model';
import { DiffView } from './diff/diff-view';
import { handleHostMessage } from './editor/actions';
import { Editor } from './editor/editor';
import { onHostMessage, post } from './host';
import { EditorModel } from './model/editor-model';
import './styles/index.css';

const root = document.getElementById('root') as HTMLElement;

if (root.dataset.page === 'diff') {
  const diff = new DiffModel();
  onHostMessage((message) => message.type === 'changed' && void diff.refresh());
  void diff.start();
  render(<DiffView diff={diff} />, root);
} else {
  const editor = new EditorModel();
  onHostMessage((message) => handleHostMessage(editor, message));
  void editor.start();
  render(<Editor editor={editor} />, root);
}
post({ type: 'ready' });
