import * as vscode from 'vscode';
import type { FromWorker } from '../document/messages';
import { withoutNode } from '../document/without-node';
import { activateWith } from './activate';
import { readText } from './pages';
import { WorkerClient } from './worker-client';

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const script = await readText(vscode.Uri.joinPath(context.extensionUri, 'dist/worker.js'));
  // From a blob, because a worker cannot be started from every kind of place that extensions are installed in.
  const address = URL.createObjectURL(new Blob([withoutNode(script)], { type: 'text/javascript' }));
  const client = new WorkerClient((onMessage, onFailure) => {
    const worker = new Worker(address);
    worker.onmessage = (event: MessageEvent<FromWorker>): void => onMessage(event.data);
    worker.onerror = (event): void => onFailure(event.message);
    return { post: (message) => worker.postMessage(message), terminate: () => worker.terminate() };
  });
  activateWith(context, client, false);
}
