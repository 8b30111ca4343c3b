import type { MessagePort } from 'node:worker_threads';
import { writeAtomically } from '../node/atomic-write';
import { DiskInput, fingerprintAt } from '../node/file-source';
import { FileSpool } from '../node/file-spool';
import { relationTo } from '../node/same-file';
import type { ToWorker } from './messages';
import type { Platform } from './platform';
import { DocumentServer } from './server';
import { WorkerPlugins } from './worker-plugins';

export function serveThread(port: MessagePort): void {
  const platform: Platform = {
    disk: {
      open: (path) => new DiskInput(path),
      fingerprint: fingerprintAt,
      relationTo,
      write: writeAtomically,
    },
    plugins: new WorkerPlugins(),
    createSpool: () => new FileSpool(),
    defer: (callback) => setImmediate(callback),
  };

  const server = new DocumentServer(platform, (message) => port.postMessage(message));
  port.on('message', (message: ToWorker) => server.receive(message));
}
