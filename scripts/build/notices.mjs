import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** @typedef {import('esbuild').Metafile} Metafile */

const PACKAGE_FOLDER = /^.*node_modules\/(@[^/]+\/)?[^/]+/;
const LICENCE_FILE = /^(licen[cs]e|copying|notice)/i;
const RULE = '-'.repeat(80);

/**
 * The files of dist/ that hold code or assets of each package, by the package's folder.
 * @param {Metafile[]} metafiles
 * @returns {Map<string, Set<string>>}
 */
function outputsByPackage(metafiles) {
  const packages = new Map();
  for (const [output, { inputs }] of metafiles.flatMap(({ outputs }) => Object.entries(outputs))) {
    for (const input of Object.keys(inputs)) {
      const folder = PACKAGE_FOLDER.exec(input)?.[0];
      if (folder) packages.set(folder, (packages.get(folder) ?? new Set()).add(output));
    }
  }
  return packages;
}

/**
 * @param {string} folder
 * @param {Set<string>} outputs
 * @returns {string}
 */
function noticeOf(folder, outputs) {
  const read = (/** @type {string} */ file) => readFileSync(join(folder, file), 'utf8').trim();
  const { name, version, license, author } = JSON.parse(read('package.json'));
  const texts = readdirSync(folder).filter((file) => LICENCE_FILE.test(file));
  if (texts.length === 0) throw new Error(`${name} is bundled, and has no licence file to ship with it.`);
  const credit = author ? `, by ${author.name ?? author}` : '';
  const heading = `${name} ${version} (${license})${credit}\nIn ${[...outputs].sort().join(', ')}`;
  return [`${RULE}\n${heading}\n${RULE}`, ...texts.sort().map(read)].join('\n\n');
}

/**
 * The licences of all that esbuild has bundled.
 * @param {string} root
 * @param {Metafile[]} metafiles
 * @returns {string}
 */
export function thirdPartyNotices(root, metafiles) {
  const notices = [...outputsByPackage(metafiles)]
    .sort(([left], [right]) => left.localeCompare(right))
    .map(([folder, outputs]) => noticeOf(join(root, folder), outputs));
  return `Bitstream Inspector bundles these packages, unchanged.\n\n${notices.join('\n\n')}\n`;
}
