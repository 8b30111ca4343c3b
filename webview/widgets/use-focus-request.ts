import { useSignalEffect } from '@preact/signals';
import type { RefObject } from 'preact';
import { useRef } from 'preact/hooks';
import type { Pane } from '../../src/protocol';
import type { EditorModel } from '../model/editor-model';

/** A ref for the box that takes the keyboard when a command asks for `target`. */
export function useFocusRequest(editor: EditorModel, target: 'goTo' | Pane): RefObject<HTMLInputElement> {
  const input = useRef<HTMLInputElement>(null);
  useSignalEffect(() => {
    if (editor.focusRequest.value?.target !== target) return;
    input.current?.focus();
    input.current?.select();
  });
  return input;
}

export function focusRows(): void {
  document.querySelector<HTMLElement>('.rows')?.focus();
}
