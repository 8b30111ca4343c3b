import * as vscode from 'vscode';
import { InputError } from '../../core/errors';
import { answered, choose } from '../feedback';
import type { Services } from '../services';
import { namesIn } from '../storage';
import { nameOf, suggestUri } from '../uris';
import type { Command } from './command';

const HEX_EDITOR = 'ms-vscode.hexeditor';

/** The file that opens the index in a folder. */
async function entryOf(folder: vscode.Uri, { worker }: Services): Promise<vscode.Uri> {
  const names = await namesIn(folder);
  const remote = worker.createDocument(nameOf(folder));
  const entries = await remote.call('entriesOfFolder', { names }).finally(() => remote.close());
  if (entries.length === 0)
    throw new InputError(
      `${nameOf(folder)} is not the folder of an index: it holds no commit and no segment.`,
    );
  const items = entries.map((label) => ({ label }));
  const { label } = items.length === 1 ? items[0] : await choose(items, { title: 'The segment to open' });
  return vscode.Uri.joinPath(folder, label);
}

export const openFolder: Command = async ({ services, provider, args }) => {
  const options = {
    title: 'Open an Index in the Bitstream Inspector',
    canSelectFiles: false,
    canSelectFolders: true,
  };
  const folder = args.uri ?? answered(await vscode.window.showOpenDialog(options))[0];
  const { document } = await provider.show(await entryOf(folder, services));
  await document.ready;
  return document.uri;
};

export const open: Command = async ({ provider, args }) => {
  const uri =
    args.uri ?? answered(await vscode.window.showOpenDialog({ title: 'Open in the Bitstream Inspector' }))[0];
  const { document } = await provider.show(uri);
  await document.ready;
  const { spec, count, offset, length } = args;
  if (spec !== undefined)
    await document.chooseLayout({ spec, count, offset, bitLength: length && length * 8 });
  return document.uri;
};

/** `text` names a sample; without it the tour opens. */
export const openSamples: Command = async ({ services, provider, args }) => {
  const samples = vscode.Uri.joinPath(services.context.extensionUri, 'samples');
  const uri = vscode.Uri.joinPath(samples, args.text ?? 'tour.idx');
  return (await provider.show(uri)).document.uri;
};

/** Any file but a container can be read as a raw stream, should it have been taken for something that it is not. */
export const changeLayout: Command = async (invocation) => {
  const view = await invocation.view();
  const { raw, isNative } = await view.document.remote.call('summary', {});
  if (isNative) throw new InputError('A container states its own layouts. Re-encode it to change them.');
  if (!raw) await view.document.changePreference({ anyway: true });
  view.perform({ name: 'showPane', pane: 'layout' });
};

/** `other` is the file of names. */
export const chooseTerms: Command = async ({ services, view, args }) => {
  const { document } = await view();
  const { terms } = await document.remote.call('summary', {});
  if (!terms) throw new InputError(`The lists of ${nameOf(document.uri)} are not named by a separate file.`);
  const title = 'The names of the lists, one a line';
  if (!args.other && services.layouts.terms.get(document.uri) !== undefined) {
    const forget = { label: 'Forget the chosen file', description: 'and look beside the index again' };
    if ((await choose([{ label: 'Another file…' }, forget], { title })) === forget)
      return document.chooseTerms(undefined);
  }
  const options = { title, defaultUri: suggestUri(document.uri, '') };
  return document.chooseTerms(args.other ?? answered(await vscode.window.showOpenDialog(options))[0]);
};

export const openAsText: Command = async ({ view, provider }) => {
  const { uri } = (await view()).document;
  // Git's diff shows an inspector on either side, and what is wanted then is the diff of the text.
  const sides = [...provider.views]
    .filter(({ panel, document }) => panel.visible && document.uri.path === uri.path)
    .map(({ document }) => document.uri);
  const committed = sides.find(({ scheme }) => scheme === 'git');
  const other = sides.find((side) => side.toString() !== committed?.toString());
  // `override` is not in the documented options; without it the diff would open in the inspector again.
  if (committed && other)
    await vscode.commands.executeCommand('vscode.diff', committed, other, undefined, { override: false });
  else await vscode.commands.executeCommand('vscode.openWith', uri, 'default');
};

export const openAsHex: Command = async ({ view }) => {
  const { uri } = (await view()).document;
  // The Hex Editor may run in another extension host, where `getExtension` does not see it. Its commands are seen.
  if (
    (await vscode.commands.getCommands()).includes('hexEditor.openFile') ||
    vscode.extensions.getExtension(HEX_EDITOR)
  ) {
    await vscode.commands.executeCommand('vscode.openWith', uri, 'hexEditor.hexedit');
    return;
  }
  const choice = await vscode.window.showInformationMessage(
    "Microsoft's Hex Editor is not installed.",
    'Find It',
    'Open as Text',
  );
  if (choice === 'Find It')
    await vscode.commands.executeCommand('workbench.extensions.search', `@id:${HEX_EDITOR}`);
  if (choice === 'Open as Text') await vscode.commands.executeCommand('vscode.openWith', uri, 'default');
};
