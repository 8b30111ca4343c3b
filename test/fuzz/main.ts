// `npm run fuzz -- [--seed N] [--minutes N] [--cases N] [--target NAME]…`
import { randomInt } from 'node:crypto';
import { parseArgs } from 'node:util';
import { runScript } from '../../scripts/run';
import { plural } from '../../src/core/wording';
import type { Caps } from './case';
import { fuzz } from './fuzz';
import { TARGET_NAMES } from './targets';

const CAPS: Caps = { stretchMs: 1000, caseMs: 20_000, memoryMb: 512, arrayMb: 128 };

function numberOption(name: string, text: string | undefined, otherwise: number): number {
  if (text === undefined) return otherwise;
  if (/^\d+(\.\d+)?$/.test(text)) return Number(text);
  throw new Error(`--${name} takes a number, not "${text}".`);
}

runScript(async () => {
  const { values: flags } = parseArgs({
    options: {
      seed: { type: 'string' },
      minutes: { type: 'string' },
      cases: { type: 'string' },
      target: { type: 'string', multiple: true },
    },
  });
  const targets = flags.target ?? TARGET_NAMES;
  const unknown = targets.find((name) => !TARGET_NAMES.includes(name));
  if (unknown)
    throw new Error(`There is no target "${unknown}". The targets are: ${TARGET_NAMES.join(', ')}.`);
  const seed = numberOption('seed', flags.seed, randomInt(2 ** 30));
  const minutes = numberOption('minutes', flags.minutes, 1);
  const cases = numberOption('cases', flags.cases, Number.MAX_SAFE_INTEGER);

  console.log(`Fuzzing ${targets.join(', ')} from seed ${seed}.`);
  let failures = 0;
  const casesRun = await fuzz({ targets, seed, minutes, cases, caps: CAPS }, (description) => {
    failures++;
    console.log(`\n${description}`);
  });
  console.log(`\n${plural(casesRun, 'case')}, ${plural(failures, 'failure')}`);
  process.exitCode = failures === 0 ? 0 : 1;
});
