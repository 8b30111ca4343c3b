import * as vscode from 'vscode';
import { InputError } from '../../core/errors';
import { showDiff } from '../diff-panel';
import { answered } from '../feedback';
import { nameOf, suggestUri } from '../uris';
import type { Command } from './command';

/** The part of the built-in Git extension's API that is used here. */
interface GitExtension {
  getAPI(version: 1): { toGitUri(uri: vscode.Uri, ref: string): vscode.Uri };
}

export const diff: Command = async ({ services, args, raw, view }) => {
  // The Explorer passes the clicked file, then all that are selected.
  const selected = Array.isArray(raw[1]) ? raw[1].filter((item) => item instanceof vscode.Uri) : [];
  if (selected.length > 2) throw new InputError('Select two files to compare.');
  if (selected.length === 2) return showDiff(services, selected[0], selected[1]);
  const left = args.uri ?? (await view()).document.uri;
  const options = { title: `Compare ${nameOf(left)} with`, defaultUri: suggestUri(left, '') };
  return showDiff(services, left, args.other ?? answered(await vscode.window.showOpenDialog(options))[0]);
};

export const diffWithGit: Command = async ({ services, args, view }) => {
  const uri = args.uri ?? (await view()).document.uri;
  const git = await vscode.extensions.getExtension<GitExtension>('vscode.git')?.activate();
  if (!git) throw new InputError('Git is not available in this window.');
  const committed = git.getAPI(1).toGitUri(uri, 'HEAD');
  try {
    await vscode.workspace.fs.readFile(committed);
  } catch {
    throw new InputError(`Git has no committed version of ${nameOf(uri)}.`);
  }
  return showDiff(services, committed, uri);
};
