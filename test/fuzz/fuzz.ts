import { buildSync } from 'esbuild';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { createInterface } from 'node:readline';
import { PROJECT_ROOT } from '../../scripts/run';
import { type Failure, type Plan, type Report, caseIdOf } from './case';
import type { Assignment } from './child';

const FAILURES_FOLDER = join(PROJECT_ROOT, 'test-results', 'fuzz');

/** Runs a plan in child processes, and returns the number of cases that were run. */
export async function fuzz(plan: Plan, onFailure: (description: string) => void): Promise<number> {
  const folder = mkdtempSync(join(tmpdir(), 'bitstream-fuzz-'));
  try {
    // A bundle starts quickly, and a long run is not disturbed by edits to the sources.
    buildSync({
      entryPoints: ['child.ts', 'watchdog.ts'].map((name) => join(__dirname, name)),
      outdir: folder,
      bundle: true,
      platform: 'node',
      sourcemap: true,
    });
    const deadline = Date.now() + plan.minutes * 60_000;
    let first = 0;
    while (first < plan.cases && Date.now() < deadline) {
      const { next, failure } = await runChild(folder, { plan, first, deadline });
      if (failure) onFailure(await describeFailure(failure, folder, plan));
      first = next;
    }
    return first;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

async function runChild(
  folder: string,
  assignment: Assignment,
): Promise<{ next: number; failure?: Failure }> {
  const words = ['--enable-source-maps', join(folder, 'child.js'), JSON.stringify(assignment)];
  const child = spawn(process.execPath, words, { cwd: PROJECT_ROOT, stdio: ['ignore', 'pipe', 'pipe'] });
  let errorOutput = '';
  child.stderr.on('data', (chunk: Buffer) => (errorOutput += chunk.toString()));
  let started: number | undefined;
  let finding: Pick<Failure, 'kind' | 'detail'> | undefined;
  createInterface(child.stdout).on('line', (line) => {
    const report = JSON.parse(line) as Report;
    if ('started' in report) started = report.started;
    else finding ??= report;
  });
  await once(child, 'close');

  if (child.exitCode !== 0) finding ??= { kind: 'crash', detail: errorOutput };
  if (started !== undefined)
    return { next: started + 1, failure: finding && { ...caseIdOf(assignment.plan, started), ...finding } };
  if (finding) throw new Error(`The fuzzer could not start:\n${finding.detail}`);
  return { next: assignment.first };
}

/** Saves the input too. A child makes it again, since making it runs encoders, which may be what failed. */
async function describeFailure(failure: Failure, folder: string, plan: Plan): Promise<string> {
  const { target, seed, kind, detail } = failure;
  const saveTo = join(FAILURES_FOLDER, `${target}-${seed}`);
  mkdirSync(saveTo, { recursive: true });
  const alone = { ...plan, targets: [target], seed, cases: 1 };
  await runChild(folder, { plan: alone, first: 0, deadline: Number.MAX_SAFE_INTEGER, saveTo });
  const description = [
    `${kind} in ${target}, seed ${seed}: ${detail}`,
    `Input:  ${relative(PROJECT_ROOT, saveTo)}`,
    `Repeat: npm run fuzz -- --target ${target} --seed ${seed} --cases 1`,
  ].join('\n');
  writeFileSync(join(saveTo, 'failure.txt'), `${description}\n`);
  return description;
}
