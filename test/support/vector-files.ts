import assert from 'node:assert/strict';
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { decode } from '../../src/core';

/** Asserts that a folder has `count` files NAME.bin, each of which opens by itself with the values of NAME.txt. */
export function assertOpenUntold(folder: string, count: number): void {
  const names = readdirSync(folder).filter((name) => name.endsWith('.bin'));
  assert.equal(names.length, count);
  for (const name of names) {
    const { values, problems } = decode(readFileSync(join(folder, name)));
    const truth = readFileSync(join(folder, name.replace(/bin$/, 'txt')), 'utf8');
    assert.deepEqual([values.join('\n'), problems], [truth.trim(), []], name);
  }
}
