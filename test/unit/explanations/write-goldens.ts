// `npm run goldens`
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { GOLDENS, GOLDEN_FOLDER, textOf } from './goldens';

for (const golden of GOLDENS) {
  const path = join(GOLDEN_FOLDER, golden.path);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, textOf(golden));
}
