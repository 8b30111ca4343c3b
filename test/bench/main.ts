// npm run bench -- [decode [codecs|compare] | convert [codec] | indexes [work] | editor [opening|moving|comparing|host]]
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir, totalmem, type } from 'node:os';
import { join } from 'node:path';
import { runScript } from '../../scripts/run';
import { testData } from '../support/testdata';
import { benchConvert } from './convert';
import { benchDecode } from './decode';
import { benchEditor } from './editor';
import { benchIndexes } from './indexes';

type Benchmark = (scratch: string, gcide: string, only?: string) => Promise<void>;

const BENCHMARKS: Record<string, Benchmark> = {
  decode: benchDecode,
  convert: benchConvert,
  indexes: benchIndexes,
  editor: benchEditor,
};
const GCIDE = 'corpus/gcide.docs';

function describeMachine(): string {
  const memory = `${(totalmem() / 2 ** 30).toFixed(0)} GB`;
  return `${cpus()[0].model.trim()}, ${cpus().length} cores, ${memory}; ${type()} ${process.arch}; Node ${process.version}.`;
}

runScript(async () => {
  const [chosen, only] = process.argv.slice(2);
  const names = Object.keys(BENCHMARKS);
  if (chosen && !names.includes(chosen))
    throw new Error(`There is no benchmark "${chosen}". Choose from: ${names.join(', ')}.`);
  const gcide = testData(GCIDE);
  if (!gcide)
    throw new Error(
      `The benchmarks read the gcide index. Set BITSTREAM_TESTDATA to the folder that holds ${GCIDE}.`,
    );

  console.log(describeMachine());
  for (const name of chosen ? [chosen] : names) {
    const scratch = mkdtempSync(join(tmpdir(), 'bitstream-bench-'));
    try {
      await BENCHMARKS[name](scratch, gcide, only);
    } finally {
      rmSync(scratch, { recursive: true, force: true });
    }
  }
});
