// Runs before anything is installed, so it may import only what comes with Node.js.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));

// npm writes this file last, so an interrupted install is done again.
if (!existsSync(join(root, 'node_modules', '.package-lock.json'))) {
  console.log('Installing the npm packages…');
  const install = spawnSync('npm ci --include=dev --no-audit --no-fund', {
    cwd: root,
    stdio: 'inherit',
    shell: true,
  });
  process.exitCode = install.status ?? 1;
}
