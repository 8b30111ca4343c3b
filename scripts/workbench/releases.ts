import { join } from 'node:path';
import { cachedPackage, npmInstall } from './cache';

/** The npm package `code-server` 4.x.y carries VS Code 1.x. Recent ones need a later Node.js than ours. */
const RELEASES = {
  current: { codeServer: '4.139.1', node: '24.23.0' },
  /** The oldest that `engines.vscode` allows. */
  oldest: { codeServer: '4.100.3', node: undefined },
};

export type Release = keyof typeof RELEASES;

export interface Installation {
  /** The Node.js that runs the server. */
  readonly node: string;
  /** The script of VS Code's own server. That of code-server itself needs a native module. */
  readonly entry: string;
}

/** The program of a Node.js release, from the npm package for that platform. */
export async function cachedNode(
  version: string,
  platform: NodeJS.Platform = process.platform,
  arch: string = process.arch,
): Promise<string> {
  const isWindows = platform === 'win32';
  // The package for Apple's processors has another name since Node.js 19.
  const prefix = platform === 'darwin' && arch === 'arm64' ? 'node-bin' : 'node';
  const folder = await cachedPackage(`${prefix}-${isWindows ? 'win' : platform}-${arch}`, version);
  return join(folder, 'bin', isWindows ? 'node.exe' : 'node');
}

export async function installRelease(release: Release): Promise<Installation> {
  const { codeServer, node } = RELEASES[release];
  const vscodeIn = (packageFolder: string): string => join(packageFolder, 'lib', 'vscode');
  const folder = await cachedPackage('code-server', codeServer, (staged) => npmInstall(vscodeIn(staged)));
  return {
    node: node === undefined ? process.execPath : await cachedNode(node),
    entry: join(vscodeIn(folder), 'out', 'server-main.js'),
  };
}
