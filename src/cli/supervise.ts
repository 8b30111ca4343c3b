import type * as Threads from 'node:worker_threads';
import { messageOf } from '../core/errors';
import { codeOf } from '../node/file-errors';
import { UNWATCHED_FAULT, UNWATCHED_MS } from '../node/plugins/watch';
import { STATUS_UNUSABLE } from './status';
import { printableLine, writeError } from './terminal';

const LOOK_EVERY_MS = 250;

/**
 * Runs a command that loads a plugin in a thread, which can be ended where the plugin's own watch does not reach.
 * Any other command runs at once.
 */
export function superviseIfNeeded(run: (pulse?: Int32Array) => void): void {
  const words = process.argv.slice(2);
  if (!words.some((word) => /^--plugin(=|$)/.test(word))) return run();
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- Other commands do not wait for it to load.
  const threads = require('node:worker_threads') as typeof Threads;
  if (!threads.isMainThread) {
    run(threads.workerData as Int32Array);
    // A timer that the plugin left behind must not keep the command alive.
    process.exit();
  }

  const pulse = new Int32Array(new SharedArrayBuffer(4));
  const thread = new threads.Worker(__filename, { argv: words, workerData: pulse, trackUnmanagedFds: false });
  const fail = (text: string): void => {
    writeError(`bitstream: The plugin ${printableLine(text)}\n`);
    process.exitCode = STATUS_UNUSABLE;
    clearInterval(timer);
    void thread.terminate();
  };
  // Looks are counted, since the clock runs on while the process is suspended.
  let [last, silentLooks] = [0, 0];
  const timer = setInterval(() => {
    const now = Atomics.load(pulse, 0);
    silentLooks = now === last && now & 1 ? silentLooks + 1 : 0;
    last = now;
    if (silentLooks * LOOK_EVERY_MS >= UNWATCHED_MS) fail(UNWATCHED_FAULT);
  }, LOOK_EVERY_MS).unref();
  thread.on('error', (error) => {
    const isOutOfMemory = codeOf(error) === 'ERR_WORKER_OUT_OF_MEMORY';
    fail(isOutOfMemory ? 'was stopped: it ran out of memory.' : `failed: ${messageOf(error)}`);
  });
  thread.on('exit', (status) => {
    if (process.exitCode === undefined && Atomics.load(pulse, 0) & 1) fail('ended the program.');
    process.exitCode ??= status;
  });
}
