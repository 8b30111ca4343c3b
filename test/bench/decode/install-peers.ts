// The peers are installed outside the project. One that cannot be installed is skipped.
import { join, resolve } from 'node:path';
import { run } from '../../../scripts/run';
import { cachedPackage } from '../../../scripts/workbench/cache';
import { messageOf } from '../../../src/core/errors';

export const PEER_VERSIONS = {
  pyfastpfor: '1.4.0',
  varint: '6.0.0',
  fastintcompression: '0.1.0',
  roaring: '2.7.0',
};

/** The folder of each npm package, and for `pyfastpfor` a Python that has it. */
export type PeerPaths = Partial<Record<keyof typeof PEER_VERSIONS, string>>;

export async function installPeers(scratch: string): Promise<PeerPaths> {
  const { varint, fastintcompression, roaring } = PEER_VERSIONS;
  return {
    pyfastpfor: await orSkip('pyfastpfor', installFastPfor(join(scratch, 'python'))),
    varint: await orSkip('varint', cachedPackage('varint', varint)),
    fastintcompression: await orSkip(
      'fastintcompression',
      cachedPackage('fastintcompression', fastintcompression),
    ),
    roaring: await orSkip('roaring', cachedPackage('roaring', roaring, compileRoaring)),
  };
}

async function orSkip(name: string, installing: Promise<string>): Promise<string | undefined> {
  try {
    return await installing;
  } catch (error) {
    const reason = messageOf(error).trim().split('\n').slice(-5).join('\n');
    console.error(`Skipping ${name}, which could not be installed:\n${reason}`);
    return undefined;
  }
}

function compileRoaring(packageFolder: string): Promise<void> {
  return run('npm', ['rebuild', 'roaring', '--build-from-source'], { cwd: resolve(packageFolder, '../..') });
}

/** pip compiles FastPFor once, and keeps the wheel in its own cache. */
async function installFastPfor(environment: string): Promise<string> {
  const python = join(environment, process.platform === 'win32' ? 'Scripts' : 'bin', 'python');
  await run('python3', ['-m', 'venv', environment]);
  await run(python, [
    '-m',
    'pip',
    'install',
    '--no-compile',
    `pyfastpfor==${PEER_VERSIONS.pyfastpfor}`,
    'numpy',
  ]);
  return python;
}
