import { createRequire } from 'node:module';
import { join } from 'node:path';
import { type Browser, chromium } from 'playwright-core';
import { messageOf } from '../../src/core/errors';
import { findOnPath, isExecutable } from '../run';
import { cachedPackage } from './cache';

const PROGRAM_NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'msedge'];
const USUAL_PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
  'C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe',
];
/** Recent releases of the package need Node.js 22. */
const PACKAGED_CHROMIUM_VERSION = '138.0.2';
const ADVICE = 'Install Chromium or Chrome, or set BITSTREAM_BROWSER to the path of one.';

interface PackagedChromium {
  executablePath(): Promise<string>;
}

async function unpackChromiumFromNpm(): Promise<string> {
  if (process.platform !== 'linux' || process.arch !== 'x64') throw new Error(`No browser found. ${ADVICE}`);
  const name = '@sparticuz/chromium';
  const folder = await cachedPackage(name, PACKAGED_CHROMIUM_VERSION);
  const packaged = createRequire(join(folder, 'package.json'))(name) as PackagedChromium;
  return packaged.executablePath();
}

async function findBrowser(): Promise<string> {
  const chosen = process.env.BITSTREAM_BROWSER;
  if (chosen) return findOnPath(chosen) ?? chosen;
  const installed = PROGRAM_NAMES.map(findOnPath).find(Boolean) ?? USUAL_PLACES.find(isExecutable);
  return installed ?? unpackChromiumFromNpm();
}

/** Starts a browser of the Chromium family, without a window unless BITSTREAM_HEADED is set. */
export async function launchBrowser(): Promise<Browser> {
  const executablePath = await findBrowser();
  try {
    return await chromium.launch({
      executablePath,
      headless: !process.env.BITSTREAM_HEADED,
      // Playwright hides scrollbars by default, and the view's scrollbar is under test.
      ignoreDefaultArgs: ['--hide-scrollbars'],
    });
  } catch (error) {
    throw new Error(`The browser ${executablePath} did not start. ${ADVICE}\n${messageOf(error)}`);
  }
}
