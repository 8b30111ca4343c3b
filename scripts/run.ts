import { spawn, type SpawnOptions } from 'node:child_process';
import { accessSync, constants } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { messageOf } from '../src/core/errors';

export const PROJECT_ROOT = resolve(__dirname, '..');

const IS_WINDOWS = process.platform === 'win32';

/** Runs a program to its end. Its output is shown only if it fails, as part of the error. */
export function run(program: string, args: string[], options: SpawnOptions = {}): Promise<void> {
  // On Windows `npm` and `code` are batch files, which only a shell can start.
  const child =
    IS_WINDOWS && !program.endsWith('.exe')
      ? spawn([program, ...args.map((arg) => `"${arg}"`)].join(' '), { ...options, shell: true })
      : spawn(program, args, options);
  let output = '';
  child.stdout?.on('data', (chunk: Buffer) => (output += chunk.toString()));
  child.stderr?.on('data', (chunk: Buffer) => (output += chunk.toString()));
  child.stdin?.end();
  return new Promise((succeed, fail) => {
    child.on('error', fail);
    child.on('close', (status) => {
      if (status === 0) succeed();
      else fail(new Error(`"${[program, ...args].join(' ')}" failed:\n${output}`));
    });
  });
}

export function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

export function findOnPath(name: string): string | undefined {
  const fileNames = IS_WINDOWS ? [`${name}.exe`, `${name}.cmd`] : [name];
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  return folders.flatMap((folder) => fileNames.map((file) => join(folder, file))).find(isExecutable);
}

/** Runs the body of a script, and turns a failure into a message and an exit status. */
export function runScript(main: () => Promise<void>): void {
  main().catch((error: unknown) => {
    console.error(messageOf(error));
    process.exit(1);
  });
}
