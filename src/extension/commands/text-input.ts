import * as vscode from 'vscode';
import { InputError, messageOf } from '../../core/errors';
import type { Question, TextInput } from '../../document/text-methods';
import { choose, asPlainText, withProgress } from '../feedback';
import type { RemoteDocument } from '../worker-client';

/** Text to read, and what to call it in a message. */
export interface NamedText {
  readonly origin: string;
  readonly content: TextInput['content'];
}

/** The selected text, after as many empty lines as stand before it, so that a message names its true line. */
export function selectedText(editor: vscode.TextEditor | undefined): NamedText | undefined {
  const selections =
    editor?.selections
      .filter(({ isEmpty }) => !isEmpty)
      .sort((left, right) => left.start.compareTo(right.start)) ?? [];
  if (!editor || selections.length === 0) return undefined;
  const { start } = selections[0];
  const text = selections.map((selection) => editor.document.getText(selection)).join('\n');
  return { origin: 'The selection', content: '\n'.repeat(start.line) + text };
}

export async function clipboardText(): Promise<NamedText> {
  const content = await vscode.env.clipboard.readText();
  if (content.trim() === '') throw new InputError('Nothing is selected, and the clipboard holds no text.');
  return { origin: 'The clipboard', content };
}

/** Has the worker read text, and asks the user where it is ambiguous. */
export async function readText(
  remote: RemoteDocument,
  method: 'loadNumbers' | 'loadBytes' | 'setExpected',
  { origin, content }: NamedText,
  given?: string,
): Promise<void> {
  const attempt = (answer: string | undefined): Promise<Question | undefined> =>
    withProgress('Reading the text', (options) => remote.call(method, { content, answer }, options)).catch(
      (error: unknown) => {
        throw error instanceof InputError
          ? new InputError(`${origin} cannot be read. ${messageOf(error)}`)
          : error;
      },
    );

  for (let question = await attempt(given); question;) {
    const items = question.choices.map(({ id, label, preview }) => ({
      id,
      label: asPlainText(label),
      description: preview,
    }));
    question = await attempt((await choose(items, { placeHolder: question.prompt })).id);
  }
}
