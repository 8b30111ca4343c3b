// Timed code runs bundled, in a process of its own: tsx turns every import into a getter call.
import { execFileSync } from 'node:child_process';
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

/** Runs a bundle, and returns the JSON that it prints. */
export function runForJson<Result>(program: string, args: string[]): Result {
  return JSON.parse(
    execFileSync(process.execPath, [program, ...args], {
      encoding: 'utf8',
      stdio: ['ignore', 'pipe', 'inherit'],
    }),
  );
}
