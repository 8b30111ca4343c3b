// `npm start`: opens the samples in desktop VS Code or, without one, in the workbench served to a browser.
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { build } from 'esbuild';
import { buildExtension, packageExtension } from '../package';
import { findOnPath, PROJECT_ROOT, run, runScript } from '../run';
import { WorkbenchServer } from '../workbench/server';

const SAMPLES = join(PROJECT_ROOT, 'samples');
const WORK_FOLDER = join(PROJECT_ROOT, '.cache', 'start');

async function buildTourExtension(): Promise<string> {
  const folder = join(WORK_FOLDER, 'tour');
  const manifest = {
    name: 'tour',
    publisher: 'bitstream-inspector',
    version: '0.0.0',
    engines: { vscode: '^1.100.0' },
    main: 'main.js',
    activationEvents: ['onStartupFinished'],
    capabilities: { untrustedWorkspaces: { supported: true } },
  };
  await mkdir(folder, { recursive: true });
  await writeFile(join(folder, 'package.json'), JSON.stringify(manifest));
  await build({
    entryPoints: [join(__dirname, 'tour-extension.ts')],
    outfile: join(folder, manifest.main),
    format: 'cjs',
  });
  return folder;
}

async function openInDesktop(tourExtension: string): Promise<void> {
  await buildExtension();
  const extensions = [PROJECT_ROOT, tourExtension].map((folder) => `--extensionDevelopmentPath=${folder}`);
  await run('code', ['--new-window', ...extensions, SAMPLES]);
  console.log('Opened the samples in VS Code.');
}

async function serveWorkbench(tourExtension: string): Promise<void> {
  const vsix = join(WORK_FOLDER, 'bitstream-inspector.vsix');
  await packageExtension(vsix);
  const server = await WorkbenchServer.start({
    vsixFiles: [vsix],
    extensionFolders: [tourExtension],
    args: ['--default-folder', SAMPLES],
  });
  console.log(`\nOpen this address in a browser. Ctrl+C stops the server.\n\n  ${server.url()}\n`);
}

runScript(async () => {
  console.log('Building the extension…');
  const tourExtension = await buildTourExtension();
  const useDesktop = findOnPath('code') !== undefined && !process.argv.includes('--browser');
  await (useDesktop ? openInDesktop(tourExtension) : serveWorkbench(tourExtension));
});
