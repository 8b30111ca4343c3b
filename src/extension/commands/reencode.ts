import * as vscode from 'vscode';
import { MAIN_PART } from '../../core/formats/parts';
import { splitSpec } from '../../core/layout/spec-text';
import type { Reencoding } from '../../document/edit-methods';
import { choose, withProgress } from '../feedback';
import type { InspectorView } from '../inspector-view';
import { linkDocuments } from '../link';
import { stemOf } from '../uris';
import { askScope, describeScope } from './ask-scope';
import { pickCodec } from './codec-picker';
import { type Arguments, type Command, type Invocation, partOf, scopeOf } from './command';
import { type Fill, openResult, writeNewFile } from './results';

type Destination = NonNullable<Arguments['destination']>;

const DESTINATIONS: Record<Destination, [label: string, description: string]> = {
  beside: ['Beside the original', 'as an unsaved container, with hover and selection linked'],
  inPlace: ['In place', 'can be undone until you save'],
  container: ['A new container…', 'with names and frequencies'],
  raw: ['A new raw file…', "only the layout's bytes"],
  hex: ['Clipboard as hex', ''],
  base64: ['Clipboard as base64', ''],
  bits: ['Clipboard as bits', ''],
  c: ['Clipboard as a C literal', ''],
  rust: ['Clipboard as a Rust literal', ''],
  python: ['Clipboard as a Python literal', ''],
};

export const reencode: Command = async (invocation) => {
  const view = await invocation.view();
  return run(invocation, view, scopeOf(view, invocation.args), invocation.args.destination ?? 'beside');
};

export const reencodeInPlace: Command = async (invocation) => {
  const view = await invocation.view();
  return run(invocation, view, scopeOf(view, invocation.args), 'inPlace');
};

export const reencodeTo: Command = async (invocation) => {
  const view = await invocation.view();
  const scope = await askScope(view, invocation.args, 'Re-encode');
  const { isEditable, raw } = await view.document.remote.call('summary', {});
  const offered = (Object.keys(DESTINATIONS) as Destination[])
    .filter((id) =>
      id === 'inPlace'
        ? isEditable && !raw?.isIndex
        : scope.lists?.length === 1 || id === 'beside' || id === 'container',
    )
    .map((id) => ({ id, label: DESTINATIONS[id][0], description: DESTINATIONS[id][1] }));
  const title = `Re-encode ${describeScope(scope)}`;
  const destination =
    invocation.args.destination ?? (await choose(offered, { title, placeHolder: 'Where to?' })).id;
  return run(invocation, view, scope, destination);
};

/** Returns the URI of the result, or the text that went to the clipboard. */
async function run(
  invocation: Invocation,
  view: InspectorView,
  scope: Reencoding['scope'],
  destination: Destination,
): Promise<vscode.Uri | string> {
  const { args, provider } = invocation;
  const { document } = view;
  const { remote } = document;
  const part = partOf(view, args);
  const { raw } = await remote.call('summary', {});
  // The worker refuses this whatever the layout, so none is asked for first.
  if (destination === 'inPlace' && raw?.isIndex)
    await remote.call('reencodeInPlace', { scope, part, spec: raw.choice.spec });
  const isRaw =
    destination === 'inPlace' ? raw !== undefined : destination !== 'beside' && destination !== 'container';
  const title = `Re-encode ${describeScope(scope)}`;
  const spec = args.spec ?? (await pickCodec({ title, remote, scope, part, isRaw, showsChange: true }));
  const reencoding = { scope, part, spec };
  const progressTitle = `Re-encoding ${describeScope(scope)} as ${spec}`;

  if (destination === 'inPlace') {
    document.recordEdit(
      `Re-encode as ${spec}`,
      await withProgress(progressTitle, (options) => remote.call('reencodeInPlace', reencoding, options)),
    );
    return document.uri;
  }
  if (destination !== 'beside' && destination !== 'container' && destination !== 'raw') {
    const text = await withProgress(progressTitle, (options) =>
      remote.call('encodeAsText', { ...reencoding, format: destination }, options),
    );
    await vscode.env.clipboard.writeText(text);
    vscode.window.setStatusBarMessage(`Copied as ${spec}`, 4000);
    return text;
  }

  const name = await resultName(view, reencoding, destination === 'raw' ? 'bin' : 'idx');
  const params = { ...reencoding, source: remote.id };
  const fill: Fill = async (result, options) => {
    if (destination === 'raw') return result.call('fillWithRaw', params, options);
    const leftOut = await result.call('fillWithContainer', params, options);
    if (leftOut) void vscode.window.showWarningMessage(leftOut);
  };
  if (destination !== 'beside') return writeNewFile(invocation, view, name, progressTitle, fill);
  const copy = await openResult(invocation, name, progressTitle, fill);
  linkDocuments(provider, document, copy.document, scope);
  if (part !== MAIN_PART || !scope.lists)
    copy.perform({ name: 'linkSelection', ref: { list: scope.lists ? 0 : view.state.ref.list, part } });
  return copy.document.uri;
}

/** "water.simple9.idx". A list's name comes from a file, so only its plain characters are used. */
async function resultName(
  { document }: InspectorView,
  { scope, spec }: Reencoding,
  extension: string,
): Promise<string> {
  const listName =
    scope.lists?.length === 1 ? await document.remote.call('listName', { list: scope.lists[0] }) : undefined;
  const stem = listName?.replace(/[^\p{L}\p{N}_-]+/gu, '').slice(0, 40) || stemOf(document.uri);
  return `${stem}.${splitSpec(spec).id}.${extension}`;
}
