import * as vscode from 'vscode';
import { InspectorDocument } from './inspector-document';
import type { Services } from './services';
import { nameOf } from './uris';
import { ViewChannel } from './view-channel';

/** Shows two files side by side. Both are only read, and both reload when they change on disk. */
export async function showDiff(services: Services, left: vscode.Uri, right: vscode.Uri): Promise<void> {
  const documents = [left, right].map((uri) => new InspectorDocument(uri, services));
  const [first, second] = documents;
  const preferences = documents.map(({ uri }) => services.layouts.preferenceFor(uri));
  try {
    documents.forEach((document, side) => document.open(preferences[side]));
    await Promise.all([
      first.ready,
      second.ready,
      first.remote.call('compareWith', { other: second.remote.id }),
    ]);
    await shareLayout(first, second);
    await shareLayout(second, first);
  } catch (error) {
    for (const document of documents) document.dispose();
    throw error;
  }

  const title = `${nameOf(left)}${left.scheme === 'git' ? ' (HEAD)' : ''} ↔ ${nameOf(right)}`;
  const panel = vscode.window.createWebviewPanel('bitstream.diff', title, vscode.ViewColumn.Active);
  const channel = new ViewChannel(panel, documents, services, () => undefined);
  panel.onDidDispose(() => [channel, ...documents].forEach((part) => part.dispose()));
  await services.pages.show(panel.webview, 'diff');
}

/** A raw stream that no layout convinces on is most likely a faulty twin of the other side. */
async function shareLayout(from: InspectorDocument, to: InspectorDocument): Promise<void> {
  const [known, unknown] = await Promise.all([from, to].map(({ remote }) => remote.call('summary', {})));
  if (unknown.raw?.origin === 'none' && known.raw && known.raw.origin !== 'none') {
    await to.changePreference({ choice: known.raw.choice, origin: 'guess' });
  }
}
