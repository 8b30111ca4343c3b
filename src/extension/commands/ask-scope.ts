import * as vscode from 'vscode';
import type { Scope } from '../../core/convert/scope';
import { formatInt, plural } from '../../core/wording';
import { choose } from '../feedback';
import type { InspectorView } from '../inspector-view';
import { type Arguments, scopeOf } from './command';

export function describeScope({ lists, from, to }: Scope): string {
  if (!lists) return 'the whole file';
  if (lists.length > 1) return plural(lists.length, 'list');
  if (from === undefined && to === undefined) return 'the list';
  return to === undefined ? `the values from #${formatInt(from ?? 0)}` : plural(to - (from ?? 0), 'value');
}

/** Asks which part of the file is meant, where there is a choice and no argument makes it. */
export async function askScope(view: InspectorView, args: Arguments, title: string): Promise<Scope> {
  const { ref, selection, markedLists } = view.state;
  if (Object.keys(args).some((name) => name !== 'uri')) return scopeOf(view, args);
  const { listCount } = await view.document.remote.call('summary', {});
  const items: (vscode.QuickPickItem & { scope: Scope })[] = [];
  if (selection)
    items.push({
      label: 'The selection',
      description: plural(selection.to - selection.from, 'value'),
      scope: { lists: [ref.list], ...selection },
    });
  if (markedLists.length > 0)
    items.push({
      label: 'The marked lists',
      description: plural(markedLists.length, 'list'),
      scope: { lists: markedLists },
    });
  items.push({ label: 'This list', scope: { lists: [ref.list] } });
  if (listCount > 1)
    items.push({ label: 'The whole file', description: 'with names and frequencies', scope: {} });
  return items.length === 1
    ? items[0].scope
    : (await choose(items, { title, placeHolder: 'Which values?' })).scope;
}
