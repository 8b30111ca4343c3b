import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Context } from 'mocha';

/** The path of a file or folder under BITSTREAM_TESTDATA, the large third-party data kept outside the repository. */
export function testData(relativePath: string): string | undefined {
  const root = process.env.BITSTREAM_TESTDATA;
  if (!root) return undefined;
  const path = resolve(root, relativePath);
  return existsSync(path) ? path : undefined;
}

const missed = new Set<string>();

/** Mocha only counts skipped tests, so this says what they were for. scripts/test.ts repeats the line. */
function tellMissed(): void {
  const root = process.env.BITSTREAM_TESTDATA;
  const reason = root ? `${root} lacks` : 'BITSTREAM_TESTDATA names no folder with';
  const sets = [...missed].sort().join(', ');
  console.log(`Skipped tests on real libraries’ output, because ${reason} ${sets}. See docs/testing.md.`);
}

/**
 * Like `testData`, but where the data is absent the running test (or the suite, from a `before` hook)
 * is reported as skipped. Call it from a `function`, not an arrow: `testDataOrSkip(this, 'vectors')`.
 */
export function testDataOrSkip(context: Context, relativePath: string): string {
  const path = testData(relativePath);
  if (path) return path;
  if (missed.size === 0) process.once('exit', tellMissed);
  missed.add(`${relativePath.split('/')[0]}/`);
  return context.skip();
}
