import * as vscode from 'vscode';
import type { ListFormat } from '../../core/text/format-values';
import type { CopyKind } from '../../document/clipboard';
import { choose, withProgress } from '../feedback';
import type { InspectorView } from '../inspector-view';
import { stemOf } from '../uris';
import { askScope } from './ask-scope';
import { type Command, partOf } from './command';
import { writeNewFile } from './results';

const FORMATS: (vscode.QuickPickItem & { id: ListFormat })[] = [
  { id: 'text', label: 'Text', description: 'one value a line' },
  { id: 'csv', label: 'CSV', description: 'with list names and frequencies' },
  { id: 'json', label: 'JSON', description: 'with list names and frequencies' },
];

/** Copies the selection; failing that the focused value, or the list. */
export function copy(kind: CopyKind): Command {
  return async ({ view: findView, args }) => {
    const view = await findView();
    const { ref, selection, index } = view.state;
    const focused = index === undefined ? undefined : { from: index, to: index + 1 };
    const range = args.to === undefined ? (selection ?? focused) : { from: args.from ?? 0, to: args.to };
    const list = args.lists?.[0] ?? ref.list;
    const params = {
      ref: args.part === undefined ? { ...ref, list } : { list, part: args.part },
      range,
      kind,
    };
    const text = await withProgress('Copying', (options) =>
      view.document.remote.call('copy', params, options),
    );
    await vscode.env.clipboard.writeText(text);
    vscode.window.setStatusBarMessage(`Copied ${kind}`, 3000);
    return text;
  };
}

export const exportValues: Command = async (invocation) => {
  const { args } = invocation;
  const view = await invocation.view();
  const scope = await askScope(view, args, 'Export Values');
  const format = args.format ?? (await choose(FORMATS, { title: 'Export Values' })).id;
  const name = `${stemOf(view.document.uri)}.${format === 'text' ? 'txt' : format}`;
  const params = { source: view.document.remote.id, scope, part: partOf(view, args), format };
  return writeNewFile(invocation, view, name, 'Exporting values', (result, options) =>
    result.call('fillWithValues', params, options),
  );
};

export const exportSvg: Command = async (invocation) => {
  const view = await invocation.view();
  const bytes = new TextEncoder().encode(await drawingOf(view));
  return writeNewFile(
    invocation,
    view,
    `${stemOf(view.document.uri)}.svg`,
    'Exporting the view',
    async (result) => {
      await result.call('load', { origin: { kind: 'bytes', bytes }, revision: 0, preference: {} });
    },
  );
};

function drawingOf(view: InspectorView): Promise<string> {
  return new Promise((resolve) => {
    const subscription = view.onEvent((event) => {
      if (event.type !== 'svg') return;
      subscription.dispose();
      resolve(event.svg);
    });
    view.perform({ name: 'exportSvg' });
  });
}
