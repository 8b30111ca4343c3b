// A program: the command line, which then prints its peak memory in megabytes.
import { existsSync, readFileSync } from 'node:fs';
import '../../src/cli/main';

const STATUS = '/proc/self/status';

/** On Linux `maxRSS` starts from the size of the parent process, so the kernel's own mark is read. */
function peakKilobytes(): number {
  if (!existsSync(STATUS)) return process.resourceUsage().maxRSS;
  return Number(/VmHWM:\s*(\d+)/.exec(readFileSync(STATUS, 'utf8'))?.[1]);
}

process.on('exit', () => console.log(peakKilobytes() / 1024));
