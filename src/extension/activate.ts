import * as vscode from 'vscode';
import { registerCommands } from './commands';
import { LayoutMemory } from './layout-memory';
import { Pages } from './pages';
import { Plugins } from './plugins';
import { InspectorProvider } from './provider';
import { ANY_FILE_VIEW_TYPE, type Services, VIEW_TYPE } from './services';
import { Storage, diskSchemesOf } from './storage';
import type { WorkerClient } from './worker-client';

/** `hasDisk` says whether the worker can read `file:` URIs itself, a range at a time, and load plugins. */
export function activateWith(context: vscode.ExtensionContext, worker: WorkerClient, hasDisk: boolean): void {
  const services: Services = {
    context,
    worker,
    plugins: new Plugins(worker, hasDisk),
    storage: new Storage(hasDisk ? diskSchemesOf(vscode.env) : []),
    layouts: new LayoutMemory(context.globalState),
    pages: new Pages(context.extensionUri, context.globalState),
  };
  const provider = new InspectorProvider(services);
  context.subscriptions.push(
    services.plugins,
    worker,
    provider,
    ...[VIEW_TYPE, ANY_FILE_VIEW_TYPE].map((viewType) =>
      vscode.window.registerCustomEditorProvider(viewType, provider.createEditor(), {
        supportsMultipleEditorsPerDocument: true,
      }),
    ),
    ...registerCommands(services, provider),
  );
}
