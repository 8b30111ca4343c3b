import type * as vscode from 'vscode';
import { InputError } from '../../core/errors';
import type { ViewAction } from '../../protocol';
import { DebugMemory } from '../debug/memory-files';
import { withProgress } from '../feedback';
import type { InspectorProvider } from '../provider';
import type { Services } from '../services';
import { type Arguments, type Command, register } from './command';
import { diff, diffWithGit } from './diff';
import { copy, exportSvg, exportValues } from './export';
import { checkExpected, decodeSelection, encodeSelection } from './from-text';
import { chooseLexicon, saveLayout } from './home-made';
import { inspectMemory } from './inspect-memory';
import { changeLayout, chooseTerms, open, openAsHex, openAsText, openFolder, openSamples } from './open';
import { loadCodec, newCodec } from './plugins';
import { reencode, reencodeInPlace, reencodeTo } from './reencode';

/** A command that the view carries out. */
function inView(action: (args: Arguments) => ViewAction): Command {
  return async ({ view, args }) => (await view()).perform(action(args));
}

const flipBit: Command = async ({ view, args }) => {
  const { document, state } = await view();
  const address = args.byte === undefined ? state.bit : { byte: args.byte, bit: args.bit ?? 0 };
  if (!address) throw new InputError('Click the bit to flip first.');
  document.recordEdit(
    'Flip Bit',
    await withProgress('Preparing the edit', (options) => document.remote.call('flipBit', address, options)),
  );
};

export function registerCommands(services: Services, provider: InspectorProvider): vscode.Disposable[] {
  const memory = new DebugMemory();
  const commands: Record<string, Command> = {
    open,
    openFolder,
    openSamples,
    openAsText,
    openAsHex,
    reencode,
    reencodeInPlace,
    reencodeTo,
    exportValues,
    exportSvg,
    copyValues: copy('values'),
    copyHex: copy('hex'),
    copyBits: copy('bits'),
    encodeSelection,
    decodeSelection,
    checkExpected,
    diff,
    diffWithGit,
    flipBit,
    inspectMemory: inspectMemory(memory),
    goTo: inView(({ text }) => ({ name: 'goTo', text })),
    find: inView(({ text }) => ({ name: 'find', text })),
    traceQuery: inView(({ text }) => ({ name: 'query', text })),
    compare: inView(() => ({ name: 'showPane', pane: 'compare' })),
    changeLayout,
    chooseTerms,
    chooseLexicon,
    saveLayout,
    newCodec,
    loadCodec,
    nextProblem: inView(() => ({ name: 'stepProblem', direction: 1 })),
    previousProblem: inView(() => ({ name: 'stepProblem', direction: -1 })),
  };
  return [
    memory,
    ...Object.entries(commands).map(([name, command]) => register(name, command, services, provider)),
  ];
}
