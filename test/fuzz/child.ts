// Runs the cases of a plan until one fails. The parent then starts afresh, since memory may be in any state.
import { writeFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { Worker } from 'node:worker_threads';
import { type CaseId, type Plan, type Report, caseIdOf } from './case';
import { CapExceeded, Meter } from './meter';
import { caseOf } from './targets';

export interface Assignment {
  readonly plan: Plan;
  readonly first: number;
  readonly deadline: number;
  /** Write the input to this folder, and do not run it. */
  readonly saveTo?: string;
}

function report(line: Report): void {
  writeSync(1, `${JSON.stringify(line)}\n`);
}

function runCase(id: CaseId, meter: Meter): void {
  try {
    caseOf(id).run(meter);
  } catch (error) {
    if (!(error instanceof CapExceeded && error.kind === 'slow')) throw error;
    // Code that runs for the first time is slow for no fault of the input.
    caseOf(id).run(meter);
  }
  meter.checkBuffers('the case');
}

function saveCase(id: CaseId, folder: string): void {
  const { files, note } = caseOf(id);
  for (const [name, bytes] of Object.entries(files)) writeFileSync(join(folder, name), bytes);
  if (note) writeFileSync(join(folder, 'note.txt'), `${note}\n`);
}

function runAssignment({ plan, first, deadline, saveTo }: Assignment): void {
  const { caps } = plan;
  const currentCase = new Int32Array(new SharedArrayBuffer(4));
  new Worker(join(__dirname, 'watchdog.js'), { workerData: { caps, currentCase } }).unref();
  for (let number = first; number < plan.cases && Date.now() < deadline; number++) {
    Atomics.store(currentCase, 0, number);
    report({ started: number });
    if (saveTo) saveCase(caseIdOf(plan, number), saveTo);
    else runCase(caseIdOf(plan, number), new Meter(caps));
  }
}

try {
  runAssignment(JSON.parse(process.argv[2]) as Assignment);
} catch (error) {
  if (error instanceof CapExceeded) report({ kind: error.kind, detail: error.message });
  else report({ kind: 'throw', detail: inspect(error) });
}
