import * as vscode from 'vscode';
import { InputError } from '../../core/errors';
import { answered, withProgress } from '../feedback';
import { nameOf, pathFrom, suggestUri } from '../uris';
import type { Command } from './command';

/** `other` is the lexicon. Where the layout can be told with its help, that is chosen too. */
export const chooseLexicon: Command = async (invocation) => {
  const view = await invocation.view();
  const { document } = view;
  const { remote, uri } = document;
  const { raw, isNative } = await remote.call('summary', {});
  if (isNative) throw new InputError('A container says itself where its lists are.');
  const options = { title: `The lexicon of ${nameOf(uri)}`, defaultUri: suggestUri(uri, '') };
  const target = invocation.args.other ?? answered(await vscode.window.showOpenDialog(options))[0];
  const lexicon = pathFrom(uri, target);
  if (lexicon === undefined)
    throw new InputError(`Save ${nameOf(uri)} on the same drive as its lexicon first.`);

  if (!raw) await document.changePreference({ anyway: true });
  const shown = raw ?? answered((await remote.call('summary', {})).raw);
  const { spec, postings, offset, bitLength } = shown.choice;
  const kept = shown.origin === 'guess' ? {} : { postings, offset, bitLength };
  await document.chooseLayout({ spec, ...kept, lexicon });
  view.perform({ name: 'showPane', pane: 'layout' });
  const best = (await withProgress('Detecting the layout', (call) => remote.call('candidates', {}, call))).at(
    0,
  );
  if (!best || best.score <= 0.5) return;
  await document.chooseLayout({ ...kept, spec: best.spec, postings: best.postings, lexicon });
  vscode.window.setStatusBarMessage('The layout is a guess. The Layout pane gives the evidence.', 8000);
};

/** Moves the file's layout into the workspace's settings, where a team can share it. */
export const saveLayout: Command = async ({ services, view }) => {
  const { document } = await view();
  const { raw } = await document.remote.call('summary', {});
  if (!raw || raw.origin === 'none') throw new InputError('Choose a layout for a raw file first.');
  if (raw.problem) throw new InputError(`This layout cannot be used. ${raw.problem}`);
  if (document.history.isDirty) throw new InputError(`Save ${nameOf(document.uri)} first.`);
  await services.layouts.share(document.uri, raw.choice);
  await document.chooseLayout(undefined);
};
