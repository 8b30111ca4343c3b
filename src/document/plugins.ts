import type { SourceLine } from '../core/bits/damage';
import { CODECS, setPlugins } from '../core/codecs/registry';
import { InputError } from '../core/errors';
import { splitSpec } from '../core/layout/spec-text';
import type { OpenDocument } from './open-document';

export interface PluginRequest {
  /** The modules that the user or the settings name. */
  readonly paths: readonly string[];
  /** See `Plugins.advice`. */
  readonly advice: string;
}

export interface PluginStatus {
  readonly path: string;
  /** Its own file and those that it imports. */
  readonly files: readonly string[];
  /** A module that no longer loads keeps its id, so that the failure shows in the files that use it. */
  readonly id?: string;
  readonly failure?: { readonly message: string; readonly source: SourceLine };
}

/** Loading the user's code, which only Node.js can do. */
export interface PluginLoader {
  /** Loads what is new or has changed on disk. Returns undefined if nothing is. */
  update(request: PluginRequest): PluginStatus[] | undefined;
  /** Runs work that may call a plugin, and throws if that has to be ended from outside. */
  contain(work: () => void): void;
}

export const NO_PLUGINS: PluginLoader = {
  update({ advice }) {
    setPlugins({ codecs: [], advice });
    return undefined;
  },
  contain: (work) => work(),
};

/** Drops what was read under plugins that have changed. Other files keep their checkpoints. */
export function rereadIfUsingPlugins(document: OpenDocument): void {
  try {
    const { choice } = document.preference;
    const namesPlugin = choice && !CODECS.some(({ id }) => id === splitSpec(choice.spec).id);
    if (namesPlugin || document.reading.file?.isNative) document.checkout(document.revision);
  } catch (error) {
    // It has not been read yet.
    if (!(error instanceof InputError)) throw error;
  }
}
