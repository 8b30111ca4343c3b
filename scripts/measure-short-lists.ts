// Measures the rates for lists of 1 to 6 values in docs/expected.md.
//   tsx scripts/measure-short-lists.ts [--seed N] [--lists N] [--misses]
import { parseArgs } from 'node:util';
import { Random } from './detection/random';
import { COMMON_SPECS, drawShortList, verdictOn } from './detection/short-lists';

const { values: flags } = parseArgs({
  options: {
    seed: { type: 'string', default: '2026' },
    lists: { type: 'string', default: '12' },
    misses: { type: 'boolean', default: false },
  },
});
const random = new Random(Number(flags.seed));
const totals = { lists: 0, passed: 0, stopped: 0, allClear: 0 };
for (const spec of COMMON_SPECS) {
  for (let list = 0; list < Number(flags.lists); list++) {
    const { values, sound, changed, index } = drawShortList(spec, 1 + (list % 6), random);
    const [ofSound, ofChanged] = [sound, changed].map((bytes) => verdictOn(bytes, values));
    totals.lists++;
    if (ofSound.isPass) totals.passed++;
    if (ofChanged.index === index) totals.stopped++;
    if (ofChanged.isPass) totals.allClear++;
    if (!flags.misses) continue;
    const describe = (bytes: Uint8Array, verdict: object): string =>
      `${spec} [${[...values].join(' ')}] ${Buffer.from(bytes).toString('hex')} ${JSON.stringify(verdict)}`;
    if (!ofSound.isPass) console.log(`sound: ${describe(sound, ofSound)}`);
    if (ofChanged.index !== index) console.log(`changed at ${index}: ${describe(changed, ofChanged)}`);
  }
}
const share = (count: number): string => `${((100 * count) / totals.lists).toFixed(1)}%`;
console.log(`${totals.lists} lists. Sound and passed: ${share(totals.passed)}.`);
console.log(
  `Changed and stopped at that index: ${share(totals.stopped)}. Changed and passed: ${share(totals.allClear)}.`,
);
