// Builds the npm package. npm runs `prepare` before it packs a folder or a git URL, and after every install.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const STEPS = ['../install-dependencies.mjs', '../build.mjs', './declarations.mjs'];

// `npm ci` only sets a checkout up. For a git URL npm first runs `npm install` in a clone, which does build.
if (process.env.npm_command !== 'ci') {
  // The flags of `npm install --global` and `npm pack --dry-run` must not reach the install of the build tools.
  const env = { ...process.env, npm_config_global: 'false', npm_config_dry_run: 'false' };
  for (const step of STEPS) {
    const script = fileURLToPath(new URL(step, import.meta.url));
    // Standard output is left to the result of `npm pack`.
    execFileSync(process.execPath, [script], { env, stdio: ['ignore', process.stderr, process.stderr] });
  }
}
