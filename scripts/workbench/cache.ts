import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, rename, rm, writeFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { run } from '../run';

function cacheRoot(): string {
  const { BITSTREAM_CACHE, XDG_CACHE_HOME } = process.env;
  return resolve(BITSTREAM_CACHE || join(XDG_CACHE_HOME || join(homedir(), '.cache'), 'bitstream-inspector'));
}

/**
 * No install scripts: they would compile native modules, and the workbench runs without those.
 * `--force` admits a package for another platform, such as Windows' Node.js.
 */
export function npmInstall(folder: string, ...packages: string[]): Promise<void> {
  const options = ['--omit=dev', '--ignore-scripts', '--force', '--no-audit', '--no-fund'];
  return run('npm', ['install', '--prefix', folder, ...options, ...packages], { cwd: folder });
}

/**
 * A folder in the user's cache, filled on first use. It is filled under another name and renamed when whole,
 * so neither an interrupted nor a parallel run leaves half of one.
 */
export async function cachedFolder(
  name: string,
  version: string,
  fill: (folder: string) => Promise<void>,
): Promise<string> {
  const folder = join(cacheRoot(), `${name.replace('/', '-')}-${version}`);
  if (existsSync(folder)) return folder;

  console.log(`Installing ${name} ${version} into ${folder} (needed once)…`);
  await mkdir(cacheRoot(), { recursive: true });
  const staging = await mkdtemp(`${folder}.partial-`);
  try {
    await fill(staging);
    await rename(staging, folder);
  } catch (error) {
    const anotherRunFinishedFirst = existsSync(folder);
    if (!anotherRunFinishedFirst) throw error;
  } finally {
    await rm(staging, { recursive: true, force: true });
  }
  return folder;
}

/** The folder of an npm package in the user's cache. */
export async function cachedPackage(
  name: string,
  version: string,
  finishInstall?: (packageFolder: string) => Promise<void>,
): Promise<string> {
  const packagePath = join('node_modules', name);
  const folder = await cachedFolder(name, version, async (staging) => {
    await writeFile(join(staging, 'package.json'), '{ "private": true }\n');
    await npmInstall(staging, `${name}@${version}`);
    await finishInstall?.(join(staging, packagePath));
  });
  return join(folder, packagePath);
}
