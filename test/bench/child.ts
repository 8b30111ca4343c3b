// Timed code runs bundled, in a process of its own: tsx turns every import into a getter call.
import { execFileSync, spawnSync } from 'node:child_process';
import { basename, join } from 'node:path';
import { buildSync } from 'esbuild';
import { PROJECT_ROOT } from '../../scripts/run';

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

/** Builds the product, and returns the path of its command line. */
export function builtCli(): string {
  execFileSync(process.execPath, [join(PROJECT_ROOT, 'scripts/build.mjs')], { stdio: 'inherit' });
  return join(PROJECT_ROOT, 'dist/cli.js');
}

/** Runs a build's command line. Undefined where that build cannot do the work. */
export function measured(cli: string, args: string[]): { seconds: number; megabytes: number } | undefined {
  const started = performance.now();
  const preload = ['--require', join(__dirname, 'peak-memory.cjs')];
  const { status, stdout } = spawnSync(process.execPath, [...preload, cli, ...args], {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  // A diff of two encodings exits with 1.
  if (status !== 0 && status !== 1) return undefined;
  return {
    seconds: (performance.now() - started) / 1000,
    megabytes: Number(stdout.trim().split('\n').at(-1)),
  };
}
