import type { EditorModel } from '../model/editor-model';

export interface PaneProps {
  readonly editor: EditorModel;
}
