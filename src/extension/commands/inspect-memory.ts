import * as v from 'valibot';
import * as vscode from 'vscode';
import { InputError } from '../../core/errors';
import { formatSize } from '../../core/wording';
import { type DebugMemory, MAX_MEMORY_BYTES } from '../debug-memory';
import { answered } from '../feedback';
import type { Command } from './command';

/** What the context menu of the Variables view passes. */
const VARIABLE = v.object({
  variable: v.object({
    name: v.string(),
    evaluateName: v.optional(v.string()),
    memoryReference: v.optional(v.string()),
  }),
});

export function inspectMemory(memory: DebugMemory): Command {
  return async ({ provider, args, raw }) => {
    const session = vscode.debug.activeStackItem?.session ?? vscode.debug.activeDebugSession;
    if (!session) throw new InputError('Pause a debugger first.');
    const clicked = v.safeParse(VARIABLE, raw[0]);
    const variable = clicked.success ? clicked.output.variable : undefined;
    const title = 'Inspect Memory';
    const name =
      variable?.name ??
      args.expression ??
      answered(
        await vscode.window.showInputBox({
          title,
          prompt: 'A pointer or an array, in the language being debugged',
        }),
      );
    const length =
      args.length ??
      Number(
        answered(
          await vscode.window.showInputBox({
            title,
            prompt: `How many bytes of ${name}?`,
            value: '256',
            validateInput: checkLength,
          }),
        ),
      );
    const problem = checkLength(String(length));
    if (problem) throw new InputError(problem);

    const uri = await memory.track({
      session,
      name,
      length,
      expression: variable ? variable.evaluateName : name,
      reference: variable?.memoryReference,
    });
    const { document } = await provider.show(uri, vscode.ViewColumn.Beside);
    await document.ready;
    if (args.spec !== undefined)
      await document.chooseLayout({ spec: args.spec, count: args.count, offset: args.offset });
    return uri;
  };
}

function checkLength(text: string): string | undefined {
  const length = Number(text);
  return Number.isInteger(length) && length > 0 && length <= MAX_MEMORY_BYTES
    ? undefined
    : `Give a number of bytes, from 1 to ${formatSize(MAX_MEMORY_BYTES)}.`;
}
