// Runs the cases of a plan until one fails. The parent then starts afresh, since memory may be in any state.
import { writeFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { Worker } from 'node:worker_threads';
import { type CaseId, type Plan, type Report, caseIdOf } from './case';
import { Meter, TooSlow } from './meter';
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

/** A huge typed array that is never written takes no resident memory, so the watchdog cannot see it. */
function capTypedArrays(megabytes: number): void {
  for (const type of [Uint8Array, Uint16Array, Uint32Array, Int32Array, Float64Array]) {
    const capped = new Proxy(type, {
      construct(_, words: unknown[]) {
        const [length] = words;
        if (typeof length === 'number' && length * type.BYTES_PER_ELEMENT > megabytes * 2 ** 20) {
          report({ kind: 'memory', detail: inspect(new Error(`new ${type.name}(${length})`)) });
          process.exit();
        }
        return Reflect.construct(type, words);
      },
    });
    Object.assign(globalThis, { [type.name]: capped });
  }
}

function runCase(id: CaseId, meter: Meter): void {
  try {
    caseOf(id).run(meter);
  } catch (error) {
    if (!(error instanceof TooSlow)) throw error;
    // Code that runs for the first time is slow for no fault of the input.
    caseOf(id).run(meter);
  }
}

function saveCase(id: CaseId, folder: string): void {
  const { files, note } = caseOf(id);
  for (const [name, bytes] of Object.entries(files)) writeFileSync(join(folder, name), bytes);
  if (note) writeFileSync(join(folder, 'note.txt'), `${note}\n`);
}

function runAssignment({ plan, first, deadline, saveTo }: Assignment): void {
  const { caps } = plan;
  capTypedArrays(caps.arrayMb);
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
  if (error instanceof TooSlow) report({ kind: 'slow', detail: error.message });
  else report({ kind: 'throw', detail: inspect(error) });
}
