import { realpathSync } from 'node:fs';
import { Script, createContext } from 'node:vm';
import type { Plugin } from '../core/codecs/plugin/plugin';
import { PluginError } from '../core/codecs/plugin/runner';
import { setPlugins } from '../core/codecs/registry';
import { InputError } from '../core/errors';
import { codeOf } from '../node/file-errors';
import { fingerprintAt } from '../node/file-source';
import { loadPlugin } from '../node/plugins/load';
import { PluginModule } from '../node/plugins/module';
import { UNWATCHED_FAULT, UNWATCHED_MS } from '../node/plugins/watch';
import type { PluginLoader, PluginRequest, PluginStatus } from './plugins';

interface Entry {
  readonly module: PluginModule;
  /** Of the path as it was named, which may be a link. */
  readonly fingerprint: string | undefined;
  plugin?: Plugin;
  failure?: PluginStatus['failure'];
}

/** The plugins of a worker thread. */
export class WorkerPlugins implements PluginLoader {
  private entries = new Map<string, Entry>();
  private advice = '';
  private runWithTimeout: ((work: () => void) => void) | undefined = undefined;

  update({ paths, advice }: PluginRequest): PluginStatus[] | undefined {
    const before = this.entries;
    const kept = (path: string): Entry | undefined => {
      const entry = before.get(path);
      return entry?.fingerprint === fingerprintAt(path) && !entry?.module.hasChanged ? entry : undefined;
    };
    const isSame = paths.length === before.size && paths.every(kept);
    if (isSame && advice === this.advice) return undefined;

    this.advice = advice;
    // One that failed is tried again, since another may have given up its id.
    this.entries = new Map(
      paths.flatMap((path) => {
        const entry = kept(path);
        return entry && !entry.failure ? [[path, entry]] : [];
      }),
    );
    for (const path of paths) if (!this.entries.has(path)) this.load(path, before.get(path)?.plugin);
    const statuses = [...this.entries].map(([path, { module, plugin, failure }]) => ({
      path,
      files: [...module.fingerprints.keys()],
      id: plugin?.codec.id,
      failure,
    }));
    const unloaded = statuses.find(({ id }) => id === undefined);
    setPlugins({ codecs: this.codecs, advice: unloaded?.failure?.message ?? advice });
    return statuses;
  }

  contain(work: () => void): void {
    if (this.entries.size === 0) return work();
    try {
      (this.runWithTimeout ??= protectThread())(work);
    } catch (error) {
      if (codeOf(Object(error)) !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
      for (const { module, plugin } of this.entries.values()) {
        if (!module.watch.isInCall) continue;
        module.leave();
        plugin?.halt(UNWATCHED_FAULT, { path: module.path, line: 1 });
      }
      throw new InputError(`A plugin ${UNWATCHED_FAULT}`);
    }
  }

  private get codecs(): Plugin['codec'][] {
    return [...this.entries.values()].flatMap(({ plugin }) => plugin?.codec ?? []);
  }

  private load(path: string, earlier: Plugin | undefined): void {
    const fingerprint = fingerprintAt(path);
    const module = new PluginModule(fingerprint ? realpathSync(path) : path, { print: console.log });
    const entry: Entry = { module, fingerprint };
    const others = this.codecs;
    this.entries.set(path, entry);
    try {
      this.contain(() => (entry.plugin = loadPlugin(module, others)));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const source = (error instanceof PluginError && error.source) || { path: module.path, line: 1 };
      entry.failure = { message: error.message, source };
      if (!earlier || others.some(({ id }) => id === earlier.codec.id)) return;
      earlier.halt(`is out of use. ${error.message}`, source);
      entry.plugin = earlier;
    }
  }
}

/**
 * The thread holds every open file, so no plugin may end it. Returns a way to run work under a script's timeout,
 * which ends whatever the script calls and leaves the thread alive.
 */
function protectThread(): (work: () => void) => void {
  process.exit = (): never => {
    throw new Error('A plugin may not end the program. Throw an error instead.');
  };
  // Such as one from a timer or a promise that a plugin left behind.
  process.on('uncaughtException', console.error);
  const script = new Script('work()');
  const context = createContext();
  return (work) => {
    context.work = work;
    script.runInContext(context, { timeout: UNWATCHED_MS });
  };
}
