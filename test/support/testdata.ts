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

/**
 * Like `testData`, but where the data is absent the running test (or the suite, from a `before` hook)
 * is reported as skipped. Call it from a `function`, not an arrow: `testDataOrSkip(this, 'vectors')`.
 */
export function testDataOrSkip(context: Context, relativePath: string): string {
  return testData(relativePath) ?? context.skip();
}
