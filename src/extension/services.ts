import type * as vscode from 'vscode';
import type { LayoutMemory } from './layout-memory';
import type { Pages } from './pages';
import type { Plugins } from './plugins';
import type { Storage } from './storage';
import type { WorkerClient } from './worker-client';

export const VIEW_TYPE = 'bitstream.inspector';
/**
 * An editor has one priority, so being the default for some files and an option for others takes two names.
 * This one opens any file that it is given. Its selector names only our formats, because VS Code hands the
 * diff of a binary file to any editor whose selector matches, whatever its priority.
 */
export const ANY_FILE_VIEW_TYPE = 'bitstream.inspector.anyFile';

/** What one activation shares between its editors and commands. */
export interface Services {
  readonly context: vscode.ExtensionContext;
  readonly worker: WorkerClient;
  readonly storage: Storage;
  readonly layouts: LayoutMemory;
  readonly pages: Pages;
  readonly plugins: Plugins;
}
