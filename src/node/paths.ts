// Paths as the system follows them. Node.js's own functions drop "folder/.." as text, which leads elsewhere
// when that folder is a link.
import { lstatSync, readlinkSync, realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';

const MAX_LINKS = 40;

/** The folder that holds `path`, with no link in it. Throws if there is no such folder. */
export function realFolderOf(path: string): string {
  // Windows itself drops "folder/.." as text, and its own function fails on some kinds of drive.
  const realPath = process.platform === 'win32' ? realpathSync : realpathSync.native;
  return realPath(dirname(path));
}

/** The path, and each one that its links lead to. The last need not exist yet, so `realpath` will not do. */
export function chainOfLinks(path: string): string[] {
  const chain: string[] = [];
  for (let next = path; chain.length <= MAX_LINKS;) {
    const folder = realFolderOf(next);
    const found = join(folder, basename(next));
    chain.push(found);
    if (!lstatSync(found, { throwIfNoEntry: false })?.isSymbolicLink()) break;
    const link = readlinkSync(found);
    next = isAbsolute(link) ? link : folder + sep + link;
  }
  return chain;
}
