// `npm test`: runs every suite, and any more that are named, also after a failure. One last line counts them all.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { stripVTControlCharacters } from 'node:util';
import { PROJECT_ROOT, runScript } from './run';

const SUITES = ['test:unit', 'test:fuzz', 'test:host', 'test:e2e', 'test:oldest'];

interface Counts {
  passed: number;
  failed: number;
  skipped: number;
  /** The lines worth repeating at the end: tests that passed only on a retry, and tests that lacked their data. */
  notices: string[];
}

/** The sum of a figure in mocha's closing lines, such as "12 passing". */
function countIn(output: string, word: string): number {
  const matches = [...output.matchAll(new RegExp(`^ {2}(\\d+) ${word}\\b`, 'gm'))];
  return matches.reduce((sum, [, count]) => sum + Number(count), 0);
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
    notices: output.match(/passed only on its retry: .*|^Skipped tests on .*/gm) ?? [],
  };
}

runScript(async () => {
  const total: Counts = { passed: 0, failed: 0, skipped: 0, notices: [] };
  for (const script of [...SUITES, ...process.argv.slice(2)]) {
    const counts = await runSuite(script);
    total.passed += counts.passed;
    total.failed += counts.failed;
    total.skipped += counts.skipped;
    total.notices.push(...counts.notices);
  }
  for (const line of new Set(total.notices)) console.log(line);
  console.log(`\n${total.passed} passed, ${total.failed} failed, ${total.skipped} skipped`);
  process.exitCode = total.failed === 0 ? 0 : 1;
});
