import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bundled, scratchFolder } from '../../support/programs';

export interface Outcome {
  status: number | null;
  signal: string | null;
  stdout: string;
  stderr: string;
}

export function lines(values: readonly (number | bigint | string)[]): string {
  return values.map((value) => `${value}\n`).join('');
}

/** An empty folder in which to run the real program. */
export class Sandbox {
  readonly folder = scratchFolder();

  constructor(readonly program = bundled('cli')) {}

  path(name: string): string {
    return join(this.folder, name);
  }

  write(name: string, content: string | Uint8Array): void {
    writeFileSync(this.path(name), content);
  }

  read(name: string): Buffer {
    return readFileSync(this.path(name));
  }

  /** Runs a command line whose words are split at spaces. */
  run(line: string, input?: string | Uint8Array, nodeOptions: string[] = []): Outcome {
    return this.spawn(
      process.execPath,
      [...nodeOptions, this.program, ...line.split(' ').filter(Boolean)],
      input,
    );
  }

  /** Runs a shell script in which `bitstream` is the program. */
  shell(script: string): Outcome {
    return this.spawn('sh', [
      '-c',
      `bitstream() { "${process.execPath}" "${this.program}" "$@"; }\n${script}`,
    ]);
  }

  /** The output of a command that must succeed. */
  output(line: string, input?: string | Uint8Array): string {
    const { status, stdout, stderr } = this.run(line, input);
    assert.equal(status, 0, stderr);
    return stdout;
  }

  /** Asserts that a command is turned down with exit status 2, a message, and no output. */
  refuses(line: string, message: RegExp, input?: string): void {
    const { status, stdout, stderr } = this.run(line, input);
    assert.match(stderr, message);
    assert.deepEqual([status, stdout], [2, '']);
  }

  private spawn(command: string, words: string[], input: string | Uint8Array = ''): Outcome {
    const outcome = spawnSync(command, words, {
      cwd: this.folder,
      input,
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
    });
    assert.doesNotMatch(outcome.stderr, /^\s+at |unexpected failure/m);
    return outcome;
  }
}

/** Writes `name.docs`, `name.freqs` and `name.terms`: three lists in the binary collection format. */
export function writeCollection(box: Sandbox, name: string, terms = ['sea', 'water', 'ice']): void {
  const records = (...lists: number[][]): Uint8Array =>
    new Uint8Array(Uint32Array.from(lists.flatMap((list) => [list.length, ...list])).buffer);
  box.write(`${name}.docs`, records([100], [1, 5, 9], [5, 9, 70, 99], [0]));
  box.write(`${name}.freqs`, records([1, 1, 2], [3, 1, 1, 8], [4]));
  box.write(`${name}.terms`, lines(terms));
}
