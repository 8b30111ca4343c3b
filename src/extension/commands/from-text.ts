import * as vscode from 'vscode';
import { MAIN_PART } from '../../core/formats/parts';
import { splitSpec } from '../../core/layout/spec-text';
import { answered, choose } from '../feedback';
import { readWhole } from '../storage';
import { nameOf, suggestUri } from '../uris';
import { pickCodec } from './codec-picker';
import type { Arguments, Command } from './command';
import { openResult } from './results';
import { type NamedText, clipboardText, readText, selectedText } from './text-input';

function givenText({ text }: Arguments): NamedText | undefined {
  return text === undefined ? undefined : { origin: 'The text', content: text };
}

async function textAtHand(args: Arguments): Promise<NamedText> {
  return givenText(args) ?? selectedText(vscode.window.activeTextEditor) ?? clipboardText();
}

export const encodeSelection: Command = async (invocation) => {
  const { services, args } = invocation;
  const text = await textAtHand(args);
  const numbers = services.worker.createDocument('numbers');
  try {
    await readText(numbers, 'loadNumbers', text, args.column);
    const list = { scope: { lists: [0] }, part: MAIN_PART };
    const spec =
      args.spec ??
      (await pickCodec({
        ...list,
        title: 'Encode the numbers',
        remote: numbers,
        isRaw: false,
        showsChange: false,
      }));
    const view = await openResult(
      invocation,
      `numbers.${splitSpec(spec).id}.idx`,
      'Encoding',
      (result, options) => result.call('fillWithContainer', { ...list, spec, source: numbers.id }, options),
    );
    return view.document.uri;
  } finally {
    numbers.close();
  }
};

export const decodeSelection: Command = async (invocation) => {
  const { spec, count, offset, notation } = invocation.args;
  const text = await textAtHand(invocation.args);
  const view = await openResult(invocation, 'bytes.bin', 'Reading the bytes', async (result) => {
    await readText(result, 'loadBytes', text, notation);
    if (spec === undefined) return;
    const preference = await result.call('preference', {});
    await result.call('prefer', { ...preference, choice: { spec, count, offset }, origin: 'chosen' });
  });
  if (spec === undefined) view.perform({ name: 'showPane', pane: 'layout' });
  return view.document.uri;
};

/** Returns the report, for a caller. */
export const checkExpected: Command = async ({ view: findView, args }) => {
  const view = await findView();
  const { remote, uri } = view.document;
  const text = givenText(args) ?? (args.other ? await fileText(args.other) : await askForExpected(uri));
  await readText(remote, 'setExpected', text, args.column);
  // The values may have replaced a guessed layout, which the views must then read again.
  await view.document.changePreference({});
  view.perform({ name: 'showPane', pane: 'expected' });
  const isFromCaller = args.text !== undefined || args.other !== undefined;
  return isFromCaller ? remote.call('expectation', { ref: view.state.ref }) : undefined;
};

async function fileText(uri: vscode.Uri): Promise<NamedText> {
  return { origin: nameOf(uri), content: await readWhole(uri) };
}

async function askForExpected(beside: vscode.Uri): Promise<NamedText> {
  const chooseFile = async (): Promise<NamedText> =>
    fileText(
      answered(
        await vscode.window.showOpenDialog({ title: 'Expected values', defaultUri: suggestUri(beside, '') }),
      )[0],
    );
  const selections = vscode.window.visibleTextEditors.flatMap((editor) => {
    const text = selectedText(editor);
    return text
      ? [
          {
            label: 'The selection',
            description: nameOf(editor.document.uri),
            read: () => Promise.resolve(text),
          },
        ]
      : [];
  });
  const items = [
    ...selections,
    { label: 'A file…', read: chooseFile },
    { label: 'The clipboard', read: clipboardText },
  ];
  return (
    await choose(items, {
      title: 'Check Against Expected Values',
      placeHolder: 'Where are the expected values?',
    })
  ).read();
}
