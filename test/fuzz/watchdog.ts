// A thread of the child process. It ends that process when a case hangs or fills memory.
import { writeSync } from 'node:fs';
import { workerData } from 'node:worker_threads';
import type { Caps, Report } from './case';
import { processorMs } from './meter';

const INTERVAL_MS = 50;

const { caps, currentCase } = workerData as { caps: Caps; currentCase: Int32Array };
let watched = { number: -1, since: processorMs() };

function stop(report: Report): void {
  writeSync(1, `${JSON.stringify(report)}\n`);
  process.kill(process.pid, 'SIGKILL');
}

setInterval(() => {
  const number = Atomics.load(currentCase, 0);
  if (number !== watched.number) watched = { number, since: processorMs() };
  if (processorMs() - watched.since > caps.caseMs)
    stop({ kind: 'hang', detail: `no end after ${caps.caseMs} ms of processor time` });
  if (process.memoryUsage.rss() > caps.memoryMb * 2 ** 20)
    stop({ kind: 'memory', detail: `more than ${caps.memoryMb} MB resident` });
}, INTERVAL_MS);
