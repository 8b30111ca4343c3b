import { join } from 'node:path';
import { PROJECT_ROOT, run, runScript } from './run';

export async function buildExtension(): Promise<void> {
  await run(process.execPath, [join(PROJECT_ROOT, 'scripts', 'build.mjs')]);
}

/** vsce builds first, takes its options from the manifest, and packs the files that .vscodeignore lets through. */
export async function packageExtension(vsixPath: string): Promise<void> {
  const vsce = require.resolve('@vscode/vsce/vsce');
  await run(process.execPath, [vsce, 'package', '--out', vsixPath], { cwd: PROJECT_ROOT });
}

if (require.main === module) {
  runScript(async () => {
    const fileName = 'bitstream-inspector.vsix';
    await packageExtension(join(PROJECT_ROOT, fileName));
    console.log(`Wrote ${fileName}`);
  });
}
