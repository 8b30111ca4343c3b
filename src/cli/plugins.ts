import { realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Command } from 'commander';
import type { Codec } from '../core/codecs/codec';
import type { Plugin } from '../core/codecs/plugin/plugin';
import { setPlugins } from '../core/codecs/registry';
import { statIfPresent } from '../node/file-source';
import { loadPlugin } from '../node/plugins/load';
import { PluginModule } from '../node/plugins/module';
import { repeated } from './options';
import { STATUS_BAD_DATA, STATUS_UNUSABLE } from './status';
import { writeError } from './terminal';

const ADVICE = 'A codec of your own is loaded with --plugin FILE.';

const plugins: Plugin[] = [];

/** Gives every command the option `--plugin`. */
export function addPluginOption(program: Command, pulse: Int32Array | undefined): void {
  for (const command of program.commands)
    command.option('--plugin <file>', 'load a codec of your own from a JavaScript module', repeated);
  program.hook('preAction', (_, command) => {
    const { plugin: given = [] } = command.opts<{ plugin?: string[] }>();
    const paths = given.map((path) => (statIfPresent(path)?.isFile() ? realpathSync(path) : resolve(path)));
    const codecs: Codec[] = [];
    for (const path of new Set(paths)) {
      // Standard output is the command's own.
      const module = new PluginModule(path, { print: (line) => writeError(`${line}\n`), pulse });
      const plugin = loadPlugin(module, codecs);
      plugins.push(plugin);
      codecs.push(plugin.codec);
    }
    setPlugins({ codecs, advice: ADVICE, mayBeGuessed: true });
  });
}

/** A plugin that had to be stopped says nothing about the data. */
export function blameStoppedPlugin(): void {
  if (process.exitCode === STATUS_BAD_DATA && plugins.some(({ wasStopped }) => wasStopped))
    process.exitCode = STATUS_UNUSABLE;
}
