import * as v from 'valibot';
import * as vscode from 'vscode';
import { InputError } from '../../core/errors';
import { formatSize } from '../../core/wording';
import { Adapter, VARIABLE } from '../debug/adapter';
import { MAX_MEMORY_BYTES } from '../debug/variable-data';
import { type Choice, Followed } from '../debug/followed';
import type { DebugMemory } from '../debug/memory-files';
import { answered, asPlainText, withProgress } from '../feedback';
import type { Command } from './command';

const TITLE = 'Inspect Memory';
/** VS Code selects a frame a moment after the adapter reports a stop, and a script may be quicker. */
const FRAME_WAIT_MS = 1500;

/** What the context menu of the Variables view passes. A watch is a container with an expression. */
const CLICKED = v.object({
  variable: VARIABLE,
  container: v.optional(
    v.partial(v.object({ evaluateName: v.string(), expression: v.string(), name: v.string() })),
  ),
});

export function inspectMemory(memory: DebugMemory): Command {
  return async ({ provider, args, raw }) => {
    await pausedFrame();
    const problem = args.length !== undefined && checkLength(String(args.length));
    if (problem) throw new InputError(problem);
    const choice =
      clickedIn(raw[0]) ??
      args.expression ??
      (await ask({ prompt: 'A pointer, an array or a container, in the language being debugged' }));

    const uri = await open(memory, choice, args.length);
    const { document } = await provider.show(uri, vscode.ViewColumn.Beside);
    await document.ready;
    if (args.spec !== undefined)
      await document.chooseLayout({ spec: args.spec, count: args.count, offset: args.offset });
    return uri;
  };
}

async function open(memory: DebugMemory, choice: Choice, given: number | undefined): Promise<vscode.Uri> {
  const stop = await pausedFrame();
  const { session } = stop;
  const adapter = new Adapter(session.type, (request, body) => session.customRequest(request, body));
  let hasMoved = false;
  const listener = vscode.debug.onDidChangeActiveStackItem(() => (hasMoved = true));
  try {
    const [followed, first] = await Followed.start(adapter, stop, choice);
    const length = given ?? (first.size === undefined ? await askLength(followed.name) : undefined);
    const reading = await withProgress(`Reading ${followed.name}`, async ({ token, onProgress }) => {
      const report = (fraction: number): void => {
        if (token?.isCancellationRequested) throw new vscode.CancellationError();
        onProgress?.(fraction);
      };
      let read = hasMoved ? undefined : await followed.read(first, length, report);
      // After a step during the question or the read, the data may lie elsewhere.
      while (hasMoved || !read) {
        const later = await pausedFrame();
        if (later.session.id !== session.id)
          throw new InputError('Another debug session took over meanwhile.');
        hasMoved = false;
        read = await followed.read(await followed.locate(later), length, report);
      }
      return read;
    });
    return memory.track({ session, followed, length }, reading);
  } finally {
    listener.dispose();
  }
}

async function pausedFrame(): Promise<vscode.DebugStackFrame> {
  const deadline = Date.now() + FRAME_WAIT_MS;
  for (;;) {
    const { activeStackItem, activeDebugSession } = vscode.debug;
    if (activeStackItem instanceof vscode.DebugStackFrame) return activeStackItem;
    if (!activeDebugSession || Date.now() > deadline) throw new InputError('Pause a debugger first.');
    await new Promise((wake) => setTimeout(wake, 50));
  }
}

function clickedIn(context: unknown): Choice | undefined {
  const clicked = v.safeParse(CLICKED, context);
  if (!clicked.success) return undefined;
  const { variable, container } = clicked.output;
  return { variable, parent: container?.evaluateName ?? container?.expression ?? container?.name };
}

async function ask(options: vscode.InputBoxOptions): Promise<string> {
  return answered(await vscode.window.showInputBox({ title: TITLE, ignoreFocusOut: true, ...options }));
}

async function askLength(name: string): Promise<number> {
  const prompt = asPlainText(`How many bytes of ${name}?`);
  return Number(await ask({ prompt, value: '256', validateInput: checkLength }));
}

function checkLength(text: string): string | undefined {
  const length = Number(text);
  return Number.isInteger(length) && length > 0 && length <= MAX_MEMORY_BYTES
    ? undefined
    : `Give a number of bytes, from 1 to ${formatSize(MAX_MEMORY_BYTES)}.`;
}
