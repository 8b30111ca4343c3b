import { basename } from 'node:path';
import type { Codec } from '../../core/codecs/codec';
import { Plugin } from '../../core/codecs/plugin/plugin';
import { PluginError, describeThrown } from '../../core/codecs/plugin/runner';
import { CODECS } from '../../core/codecs/registry';
import { validateCodecs } from '../../core/codecs/validate';
import { InputError } from '../../core/errors';
import type { PluginModule } from './module';

/** Runs a module, and makes a codec of it whose id neither ours nor `others` have. Throws a `PluginError`. */
export function loadPlugin(module: PluginModule, others: readonly Codec[]): Plugin {
  try {
    const plugin = new Plugin(module.run(), module);
    validateCodecs([...CODECS, ...others, plugin.codec]);
    return plugin;
  } catch (error) {
    const source = module.locate(error);
    // A failed `require` lists the files that led to it on further lines.
    const cause =
      error instanceof InputError ? error.message : `It ${describeThrown(error, source).split('\n')[0]}`;
    throw new PluginError(`The plugin ${basename(module.path)} cannot be loaded. ${cause}`, source);
  }
}
