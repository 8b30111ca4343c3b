// `npm test`: runs every suite, also after a failure, and ends with one line that counts them all.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { stripVTControlCharacters } from 'node:util';
import { PROJECT_ROOT, runScript } from './run';

const SUITES = ['test:unit', 'test:fuzz', 'test:host', 'test:e2e'];

interface Counts {
  passed: number;
  failed: number;
  skipped: number;
}

/** A figure from mocha's closing lines, such as "12 passing". */
function countIn(output: string, word: string): number {
  const matches = [...output.matchAll(new RegExp(`^ {2}(\\d+) ${word}\\b`, 'gm'))];
  return Number(matches.at(-1)?.[1] ?? 0);
}

async function runSuite(script: string): Promise<Counts> {
  console.log(`\n${script}`);
  const child = spawn(`npm run --silent ${script}`, {
    cwd: PROJECT_ROOT,
    shell: true,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const chunks: Buffer[] = [];
  child.stdout.on('data', (chunk: Buffer) => chunks.push(chunk));
  child.stdout.pipe(process.stdout, { end: false });
  await once(child, 'close');

  const output = stripVTControlCharacters(Buffer.concat(chunks).toString());
  // A suite that dies before mocha can count must still show as a failure.
  const leastFailed = child.exitCode === 0 ? 0 : 1;
  return {
    passed: countIn(output, 'passing'),
    failed: Math.max(countIn(output, 'failing'), leastFailed),
    skipped: countIn(output, 'pending'),
  };
}

runScript(async () => {
  const total: Counts = { passed: 0, failed: 0, skipped: 0 };
  for (const script of SUITES) {
    const counts = await runSuite(script);
    total.passed += counts.passed;
    total.failed += counts.failed;
    total.skipped += counts.skipped;
  }
  console.log(`\n${total.passed} passed, ${total.failed} failed, ${total.skipped} skipped`);
  process.exitCode = total.failed === 0 ? 0 : 1;
});
