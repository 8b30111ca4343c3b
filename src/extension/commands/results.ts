import * as vscode from 'vscode';
import { InputError } from '../../core/errors';
import { answered, withProgress } from '../feedback';
import type { InspectorView } from '../inspector-view';
import { nameOf, suggestUri } from '../uris';
import type { CallOptions, RemoteDocument } from '../worker-client';
import type { Invocation } from './command';

export type Fill = (result: RemoteDocument, options: CallOptions) => Promise<unknown>;

/** Fills a new document, and opens it unsaved beside the active editor. */
export async function openResult(
  { services, provider }: Invocation,
  name: string,
  title: string,
  fill: Fill,
): Promise<InspectorView> {
  const result = services.worker.createDocument(name);
  try {
    await withProgress(title, (options) => fill(result, options));
  } catch (error) {
    result.close();
    throw error;
  }
  return provider.showUntitled(result, name);
}

/** Fills a new document, and writes it to `args.target` or to a file that the user chooses. */
export async function writeNewFile(
  { services, args }: Invocation,
  { document }: InspectorView,
  name: string,
  title: string,
  fill: Fill,
): Promise<vscode.Uri> {
  const target =
    args.target ??
    answered(await vscode.window.showSaveDialog({ defaultUri: suggestUri(document.uri, name) }));
  if ((await document.checkTarget(target)) === 'itself')
    throw new InputError(`${nameOf(target)} is the file being read. Choose another name.`);
  const result = services.worker.createDocument(nameOf(target));
  try {
    await withProgress(title, async (options) => {
      await fill(result, options);
      await services.storage.overwrite(result, target, options);
    });
    await services.layouts.remember(target, (await result.call('preference', {})).choice);
  } finally {
    result.close();
  }
  vscode.window.setStatusBarMessage(`Wrote ${nameOf(target)}`, 4000);
  return target;
}
