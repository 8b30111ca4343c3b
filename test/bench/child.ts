// Timed code runs bundled, in a process of its own: tsx turns every import into a getter call.
import { execFileSync, spawnSync } from 'node:child_process';
import { basename, join } from 'node:path';
import { buildSync } from 'esbuild';

/** Bundles a program as the product is bundled, and returns the path of the result. */
export function bundle(entry: string, scratch: string): string {
  const outfile = join(scratch, `${basename(entry, '.ts')}.cjs`);
  buildSync({
    entryPoints: [entry],
    outfile,
    bundle: true,
    platform: 'node',
    format: 'cjs',
    target: 'node20',
  });
  return outfile;
}

/** Runs a bundle, and returns the JSON that it prints. `launcher` is a command to run it under. */
export function runForJson<Result>(program: string, args: string[], launcher: string[] = []): Result {
  const [command, ...rest] = [...launcher, process.execPath, program, ...args];
  return JSON.parse(execFileSync(command, rest, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] }));
}

/** Keeps a program and its children on one core, where it can be done. A virtual machine's cores differ in speed. */
export function onOneCore(): string[] {
  const launcher = ['taskset', '--cpu-list', '0'];
  return spawnSync(launcher[0], [...launcher.slice(1), 'true']).status === 0 ? launcher : [];
}
