import type { HostMessage, ViewAction } from '../../src/protocol';
import { post } from '../host';
import type { EditorModel } from '../model/editor-model';
import { drawSvg } from '../stream/svg';

export function handleHostMessage(editor: EditorModel, message: HostMessage): void {
  if (message.type === 'changed') void editor.refresh(message.what === 'bytes');
  else if (message.type === 'notice') editor.notice.value = message.text;
  else if (message.type === 'action') perform(editor, message.action);
}

function perform(editor: EditorModel, action: ViewAction): void {
  const { stream } = editor;
  switch (action.name) {
    case 'goTo':
      if (action.text === undefined) editor.focusRequest.value = { target: 'goTo' };
      else void editor.locate(action.text);
      break;
    case 'find':
    case 'query':
      if (action.text !== undefined)
        (action.name === 'find' ? editor.findText : editor.queryText).value = action.text;
      editor.showPane(action.name, action.text !== undefined);
      break;
    case 'showPane':
      editor.showPane(action.pane);
      break;
    case 'stepProblem':
      editor.stepProblem(action.direction);
      break;
    case 'exportSvg':
      post({ type: 'svg', svg: drawSvg(stream) });
      break;
    case 'linkHover':
      stream.linkedValue.value = stream.ref.peek()?.list === action.list ? action.index : undefined;
      if (stream.linkedValue.peek() !== undefined) stream.bringIntoView(action.index ?? 0);
      break;
    case 'linkSelection':
      void followLink(editor, action);
      break;
  }
}

async function followLink(
  editor: EditorModel,
  { ref, selection }: Extract<ViewAction, { name: 'linkSelection' }>,
): Promise<void> {
  const { stream } = editor;
  if (editor.lacksPart(ref)) return;
  const current = stream.ref.peek();
  if (current?.list !== ref.list || current.part !== ref.part) await editor.show(ref);
  stream.selection.value = selection;
  if (selection) stream.bringIntoView(selection.from);
}
