import { Worker } from 'node:worker_threads';
import type * as vscode from 'vscode';
import { activateWith } from './activate';

/** Decoding makes short-lived garbage, and a small nursery keeps it from growing the process. */
const NURSERY_MB = 16;

export function activate(context: vscode.ExtensionContext): void {
  activateWith(context, true, (onMessage, onFailure) => {
    const worker = new Worker(context.asAbsolutePath('dist/worker.js'), {
      resourceLimits: { maxYoungGenerationSizeMb: NURSERY_MB },
    });
    worker.on('message', onMessage);
    worker.on('error', (error) => onFailure(error.message));
    return { post: (message) => worker.postMessage(message), terminate: () => void worker.terminate() };
  });
}
