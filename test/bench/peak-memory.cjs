// Loaded before a program, it prints the program's peak memory in megabytes as the last line.
const { existsSync, readFileSync } = require('node:fs');

const STATUS = '/proc/self/status';

/** On Linux `maxRSS` starts from the size of the parent process, so the kernel's own mark is read. */
function peakKilobytes() {
  if (!existsSync(STATUS)) return process.resourceUsage().maxRSS;
  return Number(/VmHWM:\s*(\d+)/.exec(readFileSync(STATUS, 'utf8'))?.[1]);
}

process.on('exit', () => console.log(peakKilobytes() / 1024));
