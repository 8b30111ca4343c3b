// LLDB states two kinds of length that are wrong. Only its own commands show when, as the protocol has no word for it.
import type { PausedFrame } from './variable-data';

/** The defaults of `target.max-children-count`, in later and in earlier releases. */
const USUAL_LIST_LIMITS = [24, 256];
const DECLARATION = /^ *Variable: .*? name = "(.*?)", type = "(.*?)",.*? location = (.*?), decl =/gm;

export interface Declaration {
  readonly name: string;
  readonly type: string;
  /** A variable-length array is, whereas a fixed one nearly always lies at a set offset in its frame. */
  readonly isPlacedAtRunTime: boolean;
}

/** What a command prints, or nothing if the debugger is not LLDB. */
async function run({ adapter, id }: PausedFrame, command: string): Promise<string> {
  if (/gdb|^cpp/i.test(adapter.type)) return '';
  return (await adapter.evaluate(`\`${command}`, id, 'repl').catch(() => undefined))?.value ?? '';
}

/** LLDB stops counting the nodes of a linked list at a limit, and gives that as the list's size. */
export async function isListLimit(frame: PausedFrame, count: number): Promise<boolean> {
  const limit = /\) = (\d+)/.exec(await run(frame, 'settings show target.max-children-count'));
  return limit ? count === Number(limit[1]) : USUAL_LIST_LIMITS.includes(count);
}

/** The local variables of a frame of C or C++, from the debug information. */
export async function declarationsIn(frame: PausedFrame): Promise<Declaration[]> {
  const address = await frame.adapter.instructionOf(frame.id);
  if (address === undefined) return [];
  const text = await run(frame, `image lookup --verbose --address ${address}`);
  if (text.includes('language = "rust"')) return [];
  return [...text.matchAll(DECLARATION)].map(([, name, type, location]) => ({
    name,
    type,
    isPlacedAtRunTime: /^$|DW_OP_(deref|breg)/.test(location) && !location.includes('DW_OP_piece'),
  }));
}
