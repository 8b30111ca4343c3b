import assert from 'node:assert/strict';
import { CODECS } from '../../src/core/codecs/registry';
import type { Caps } from './case';
import { fuzz } from './fuzz';
import { TARGET_NAMES } from './targets';

/** Far above those of `npm run fuzz`, so that a slow machine does not fail. */
const CAPS: Caps = { stretchMs: 10_000, caseMs: 60_000, memoryMb: 1024, arrayMb: 128 };
const CASES_PER_TARGET = 4;

async function assertNoFailure(targets: readonly string[], cases: number): Promise<void> {
  const failures: string[] = [];
  const plan = { targets, cases, seed: 1, minutes: 10, caps: CAPS };
  const casesRun = await fuzz(plan, (description) => failures.push(description));
  assert.equal(failures.join('\n\n'), '');
  assert.equal(casesRun, cases);
}

describe('a slice of the fuzzer', function () {
  this.timeout(600_000);

  it('finds nothing in any target', () =>
    assertNoFailure(TARGET_NAMES, TARGET_NAMES.length * CASES_PER_TARGET));

  it('finds nothing in any codec', () => assertNoFailure(['codec'], CODECS.length));
});
