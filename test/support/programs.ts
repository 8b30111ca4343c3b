import { buildSync } from 'esbuild';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const ENTRIES = {
  cli: 'src/cli/main.ts',
  worker: 'src/document/worker.ts',
  cliWithThreeParts: 'test/support/cli-with-three-parts.ts',
};

let root: string | undefined;

/** A new folder that is deleted when the tests end. */
export function scratchFolder(): string {
  if (!root) {
    const made = (root = mkdtempSync(join(tmpdir(), 'bitstream-test-')));
    process.once('exit', () => rmSync(made, { recursive: true, force: true, maxRetries: 5 }));
  }
  return mkdtempSync(join(root, 'case-'));
}

let programs = process.env.BITSTREAM_PROGRAMS;

/** The path of a program, bundled on first use. Under Wine the bundler cannot run, and BITSTREAM_PROGRAMS has them ready. */
export function bundled(name: keyof typeof ENTRIES, folder = (programs ??= scratchFolder())): string {
  const outfile = join(folder, `${name}.js`);
  const entry = join(__dirname, '../..', ENTRIES[name]);
  if (!existsSync(outfile)) buildSync({ entryPoints: [entry], outfile, bundle: true, platform: 'node' });
  return outfile;
}
