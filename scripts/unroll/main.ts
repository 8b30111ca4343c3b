// `npm run unroll`
import { writeFileSync } from 'node:fs';
import { runScript } from '../run';
import { unrolledFiles } from './files';

runScript(async () => {
  for (const [path, source] of await unrolledFiles()) writeFileSync(path, source);
});
