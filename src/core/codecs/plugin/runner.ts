import { type SourceLine, nameOfLine } from '../../bits/damage';
import { InputError } from '../../errors';

/** How far a call has come. A call may take longer the more values it handles. */
export interface Tally {
  readonly index: number;
}

/** What runs a plugin's code. In the library it runs as it is; a program that loads a module watches over it. */
export interface Runner {
  /** Call it before the plugin's code. `given` is the number of values that the call is handed. */
  enter(tally: Tally, given?: number): void;
  /** Call it afterwards, whatever happened. Returns why the call was stopped, which the plugin may have caught. */
  leave(): Stopped | undefined;
  /** The line of the module at which something was thrown. */
  locate(thrown: unknown): SourceLine | undefined;
  /** What the module exports when it is run anew, with its variables as they were at first. */
  rerun?(): unknown;
}

export const UNWATCHED: Runner = { enter: () => undefined, leave: () => undefined, locate: () => undefined };

/** Ends a plugin's call from outside. The message goes on from "The codec … ". */
export class Stopped extends Error {}

/** A plugin that cannot be used at all. */
export class PluginError extends InputError {
  constructor(
    message: string,
    readonly source: SourceLine | undefined,
  ) {
    super(message);
  }
}

export function runWatched<Result>(runner: Runner, tally: Tally, call: () => Result, given?: number): Result {
  let result: Result;
  runner.enter(tally, given);
  try {
    result = call();
  } catch (error) {
    throw runner.leave() ?? error;
  }
  const stopped = runner.leave();
  if (stopped) throw stopped;
  return result;
}

/** "threw at steps.js:12: TypeError: …", as the rest of a sentence about a codec. */
export function describeThrown(thrown: unknown, source: SourceLine | undefined): string {
  const at = source ? ` at ${nameOfLine(source)}` : '';
  if (thrown instanceof Stopped) return `was stopped${at}: it ${thrown.message}.`;
  if (thrown instanceof SyntaxError) return `has a syntax error${at}: ${thrown.message}.`;
  return `threw${at}: ${textOfThrown(thrown).slice(0, 500).replace(/\.?$/, '.')}`;
}

function textOfThrown(thrown: unknown): string {
  try {
    return typeof thrown === 'object' && !(thrown instanceof Error) ? JSON.stringify(thrown) : String(thrown);
  } catch {
    return 'an object';
  }
}
