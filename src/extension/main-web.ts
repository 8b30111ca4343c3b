import * as vscode from 'vscode';
import type { FromWorker } from '../document/messages';
import { activateWith } from './activate';

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  // From a blob, because a worker cannot be started from every kind of place that extensions are installed in.
  const script = await vscode.workspace.fs.readFile(
    vscode.Uri.joinPath(context.extensionUri, 'dist/web/worker.js'),
  );
  const address = URL.createObjectURL(new Blob([new Uint8Array(script)], { type: 'text/javascript' }));
  activateWith(context, false, (onMessage, onFailure) => {
    const worker = new Worker(address);
    worker.onmessage = (event: MessageEvent<FromWorker>): void => onMessage(event.data);
    worker.onerror = (event): void => onFailure(event.message);
    return { post: (message) => worker.postMessage(message), terminate: () => worker.terminate() };
  });
}
