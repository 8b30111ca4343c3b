// Times the first detection in a new process, on a VByte stream of the given number of bytes.
// It must be bundled, as the extension is, or the time would be that of compiling TypeScript:
//   esbuild scripts/detection/time-first-call.ts --bundle --platform=node | node - 1000000000
import { detect } from '../../src/core/analysis/detect';
import { Random } from './random';

const PAGE_BYTES = 1 << 16;

/** Written without the codec, which would otherwise be warm. Every page ends with a whole value. */
function vbytePage(length: number): Uint8Array {
  const random = new Random(1);
  const bytes: number[] = [];
  while (bytes.length < length) {
    const gap = Math.floor(2 ** (10 * random.fraction()));
    if (gap >= 0x80 && bytes.length + 2 <= length) bytes.push(0x80 | (gap & 0x7f), gap >>> 7);
    else bytes.push(gap & 0x7f);
  }
  return Uint8Array.from(bytes);
}

const wanted = Number(process.argv[2] ?? 4096);
const bytes = vbytePage(Math.min(wanted, PAGE_BYTES));
const length = wanted - (wanted % bytes.length);
const started = performance.now();
const { candidates } = detect({
  length,
  page: (offset) => ({ start: offset - (offset % bytes.length), bytes }),
});
console.log(`${length} bytes: ${candidates[0].spec} in ${(performance.now() - started).toFixed(0)} ms`);
