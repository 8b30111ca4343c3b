// Bundles everything that ships into dist/. --debug keeps it readable; --watch also follows changes.
import { chmodSync, copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build, context } from 'esbuild';
import { thirdPartyNotices } from './build/notices.mjs';

/** @typedef {import('esbuild').BuildOptions} BuildOptions */

const root = fileURLToPath(new URL('..', import.meta.url));
const isWatching = process.argv.includes('--watch');
const isForDebugging = isWatching || process.argv.includes('--debug');

/** @type {BuildOptions} */
const forNode = { platform: 'node', format: 'cjs', target: 'node20' };
/**
 * The compiler of plugins lies beside the programs, which load it on first use.
 * @type {BuildOptions}
 */
const withPlugins = { ...forNode, external: ['./compile'] };
/** @type {BuildOptions} */
const forBrowser = { platform: 'browser', format: 'iife', target: 'es2022' };

/** @type {import('esbuild').Plugin} */
const makeExecutable = {
  name: 'make-executable',
  setup(bundler) {
    bundler.onEnd(({ errors }) => {
      if (errors.length === 0) chmodSync(join(root, bundler.initialOptions.outfile), 0o755);
    });
  },
};

/**
 * @param {string} entry
 * @param {string} outfile
 * @param {BuildOptions} options
 * @returns {BuildOptions}
 */
function bundle(entry, outfile, options) {
  return {
    absWorkingDir: root,
    entryPoints: [entry],
    outfile,
    bundle: true,
    metafile: true,
    minify: !isForDebugging,
    sourcemap: isForDebugging,
    logLevel: isWatching ? 'info' : 'warning',
    ...options,
  };
}

const bundles = [
  bundle('src/extension/main.ts', 'dist/extension.js', { ...forNode, external: ['vscode'] }),
  bundle('src/extension/main-web.ts', 'dist/web/extension.js', {
    ...forBrowser,
    format: 'cjs',
    external: ['vscode'],
  }),
  bundle('src/document/worker.ts', 'dist/worker.js', withPlugins),
  bundle('src/node/plugins/compile.ts', 'dist/compile.js', forNode),
  bundle('src/cli/main.ts', 'dist/cli.js', {
    ...withPlugins,
    // Names stay, for whoever reads a stack trace. Every run parses the whole file, and a smaller one starts sooner.
    minify: false,
    minifyWhitespace: !isForDebugging,
    banner: { js: '#!/usr/bin/env node' },
    plugins: [makeExecutable],
  }),
  bundle('src/core/index.ts', 'dist/core.js', { ...forNode, minify: false }),
  bundle('webview/main.tsx', 'dist/webview/main.js', { ...forBrowser, loader: { '.svg': 'text' } }),
];

// "New Codec" copies the types beside the plugin that it writes.
mkdirSync(join(root, 'dist'), { recursive: true });
copyFileSync(join(root, 'src/core/codecs/plugin/definition.ts'), join(root, 'dist/bitstream-plugin.d.ts'));

if (isWatching) {
  for (const options of bundles) await (await context(options)).watch();
} else {
  // esbuild prints its own errors, and one broken bundle need not hold up the others.
  const results = await Promise.allSettled(bundles.map((options) => build(options)));
  const metafiles = results.flatMap((result) => (result.status === 'fulfilled' ? result.value.metafile : []));
  if (metafiles.length < bundles.length) process.exitCode = 1;
  else writeFileSync(join(root, 'dist/THIRD-PARTY-NOTICES.txt'), thirdPartyNotices(root, metafiles));
}
