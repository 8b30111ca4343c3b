// One bundle serves both kinds of worker. In a browser every module of Node.js is empty, so none may be used on loading.
import { parentPort } from 'node:worker_threads';
import { serveThread } from './worker-node';
import { serveWebWorker } from './worker-web';

if (parentPort) serveThread(parentPort);
else serveWebWorker();
