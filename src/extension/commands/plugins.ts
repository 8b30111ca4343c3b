import * as vscode from 'vscode';
import { InputError } from '../../core/errors';
import { answered } from '../feedback';
import type { InspectorView } from '../inspector-view';
import { readText } from '../pages';
import { folderOf, nameOf, suggestUri } from '../uris';
import type { Command, Invocation } from './command';

const TEMPLATE_ID = 'my-codec';
const TYPES = 'bitstream-plugin';

/** `text` is the codec's id, and `target` its file. */
export const newCodec: Command = async (invocation) => {
  const { services, args } = invocation;
  services.plugins.requireLoadable();
  const view = await viewIfAny(invocation);
  const id = await askId(invocation);
  const target = args.target ?? (await placeFor(`${id}.mjs`, view));
  services.plugins.requireLoadable(target);
  if (await exists(target))
    throw new InputError(`${nameOf(target)} exists already. "Bitstream: Load Codec…" loads it.`);

  const shipped = (path: string): Promise<string> =>
    readText(vscode.Uri.joinPath(services.context.extensionUri, path));
  const template = (await shipped('samples/plugins/template.mjs'))
    .replace("import('bitstream-inspector')", `import('./${TYPES}.js')`)
    .replaceAll(TEMPLATE_ID, id)
    .replace('THIS-FILE', () => nameOf(target));
  const write = (uri: vscode.Uri, text: string): Thenable<void> =>
    vscode.workspace.fs.writeFile(uri, new TextEncoder().encode(text));
  await write(vscode.Uri.joinPath(folderOf(target), `${TYPES}.d.ts`), await shipped(`dist/${TYPES}.d.ts`));
  await write(target, template);

  await apply(await services.plugins.add(target), view);
  await vscode.window.showTextDocument(target, {
    viewColumn: view && vscode.ViewColumn.Beside,
    preview: false,
  });
  return target;
};

/** `other` is the module. */
export const loadCodec: Command = async (invocation) => {
  const { services, args } = invocation;
  services.plugins.requireLoadable();
  const view = await viewIfAny(invocation);
  const options = {
    title: 'The module of your codec, which will be run',
    defaultUri: suggestUri(view?.document.uri, ''),
    filters: { JavaScript: ['js', 'mjs', 'cjs'] },
  };
  const id = await services.plugins.add(
    args.other ?? answered(await vscode.window.showOpenDialog(options))[0],
  );
  await apply(id, view);
  return id;
};

async function viewIfAny({ provider, args, view }: Invocation): Promise<InspectorView | undefined> {
  return (args.uri ?? provider.activeView) ? view() : undefined;
}

async function askId({ services, args }: Invocation): Promise<string> {
  const scratch = services.worker.createDocument('codecs');
  const isTaken = (id: string): Promise<boolean> =>
    scratch.call('checkSpec', { spec: id }).then(
      () => true,
      () => false,
    );
  const validateInput = async (id: string): Promise<string | undefined> => {
    if (!/^[a-z0-9][a-z0-9._-]*$/.test(id)) return 'Use lower-case letters, digits, "-", "_" and ".".';
    return (await isTaken(id)) ? `There is a codec ${id} already.` : undefined;
  };
  try {
    const prompt = { title: 'New Codec', prompt: 'Its id, as a spec names it', value: TEMPLATE_ID };
    const id =
      args.text ??
      answered(await vscode.window.showInputBox({ ...prompt, validateInput, ignoreFocusOut: true }));
    const refusal = await validateInput(id);
    if (refusal) throw new InputError(refusal);
    return id;
  } finally {
    scratch.close();
  }
}

/** Beside the open file if that is in the workspace, else at the top of the workspace, else where the user says. */
async function placeFor(name: string, view: InspectorView | undefined): Promise<vscode.Uri> {
  const open = view?.document.uri;
  const beside = open && vscode.workspace.getWorkspaceFolder(open) ? open : undefined;
  const defaultUri = suggestUri(open, name);
  return suggestUri(beside, name) ?? answered(await vscode.window.showSaveDialog({ defaultUri }));
}

function exists(uri: vscode.Uri): Thenable<boolean> {
  return vscode.workspace.fs.stat(uri).then(
    () => true,
    () => false,
  );
}

/** An index states its own layouts, so there a codec can only be compared and converted to. */
async function apply(id: string, view: InspectorView | undefined): Promise<void> {
  const summary = await view?.document.remote.call('summary', {});
  if (!view || !summary || (summary.format !== undefined && !summary.raw)) {
    const message = `The codec ${id} is loaded. It can read any raw stream and, with an encoder, joins the comparison.`;
    void vscode.window.showInformationMessage(message);
    return;
  }
  // What the user has said about where the lists lie still holds.
  const { raw } = summary;
  const kept =
    raw?.origin === 'chosen' || raw?.origin === 'setting' ? raw.choice : { bitLength: raw?.choice.bitLength };
  if (!raw) await view.document.changePreference({ anyway: true });
  await view.document.chooseLayout({ ...kept, spec: id });
}
