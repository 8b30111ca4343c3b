import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type * as vscode from 'vscode';
import { activateWith } from './activate';
import { WorkerClient } from './worker-client';

/** Decoding makes short-lived garbage, and a small nursery keeps it from growing the process. */
const NURSERY_MB = 16;
/** Allowed 2 GB or more, V8 lets the heap grow to four times what is alive before it collects, and else to twice. */
const HEAP_MB = 2000;

// Made as this module loads, so that the thread starts while VS Code fetches the extension's state for `activate`.
const client = new WorkerClient((onMessage, onFailure) => {
  const worker = new Worker(join(__dirname, 'worker.js'), {
    resourceLimits: { maxYoungGenerationSizeMb: NURSERY_MB, maxOldGenerationSizeMb: HEAP_MB },
  });
  worker.on('message', onMessage);
  worker.on('error', (error) => onFailure(error.message));
  return { post: (message) => worker.postMessage(message), terminate: () => void worker.terminate() };
});

export function activate(context: vscode.ExtensionContext): void {
  activateWith(context, client, true);
}
