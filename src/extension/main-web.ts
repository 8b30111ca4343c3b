import * as vscode from 'vscode';
import type { FromWorker } from '../document/messages';
import { activateWith } from './activate';

export function activate(context: vscode.ExtensionContext): void {
  activateWith(context, false, (onMessage, onFailure) => {
    const worker = new Worker(vscode.Uri.joinPath(context.extensionUri, 'dist/web/worker.js').toString(true));
    worker.onmessage = (event: MessageEvent<FromWorker>): void => onMessage(event.data);
    worker.onerror = (event): void => onFailure(event.message);
    return { post: (message) => worker.postMessage(message), terminate: () => worker.terminate() };
  });
}
