import type { BitWriter } from '../../../bits/writer';
import { roundUp } from '../../../integers';
import { MAX_WIDTH, widthOf, writeBlock } from '../../block/packed-block';

export const PAGE_VALUES = 65_536;

/** The width with the least estimated cost in bits; the larger on a tie. */
function chooseWidth(block: Float64Array, widest: number): number {
  const ofLength = Array<number>(MAX_WIDTH + 1).fill(0);
  for (let slot = 0; slot < block.length; slot++) ofLength[32 - Math.clz32(block[slot])]++;
  let best = widest;
  let bestCost = block.length * widest;
  let exceptions = 0;
  for (let width = widest - 1; width >= 0; width--) {
    exceptions += ofLength[width + 1];
    // A high part of one bit can only be 1, so it is not stored.
    const highBits = widest - width === 1 ? 0 : widest - width;
    const cost = block.length * width + 8 + exceptions * (8 + highBits);
    if (cost >= bestCost) continue;
    best = width;
    bestCost = cost;
  }
  return best;
}

function writePage(out: BitWriter, page: Float64Array, blockValues: number): void {
  const blocks: { readonly numbers: Float64Array; readonly width: number }[] = [];
  const metadata: number[] = [];
  const highParts = new Map<number, number[]>();
  for (let first = 0; first < page.length; first += blockValues) {
    const numbers = page.subarray(first, first + blockValues);
    const widest = widthOf(numbers);
    const width = chooseWidth(numbers, widest);
    const positions: number[] = [];
    for (let slot = 0; slot < blockValues && width < widest; slot++)
      if (numbers[slot] >>> width !== 0) positions.push(slot);
    blocks.push({ numbers, width });
    metadata.push(width, positions.length);
    if (width < widest) metadata.push(widest, ...positions);
    if (widest - width < 2) continue;
    const highs = highParts.get(widest - width) ?? [];
    highs.push(...positions.map((slot) => numbers[slot] >>> width));
    highParts.set(widest - width, highs);
  }

  out.word(
    blocks.reduce((words, { width }) => words + (blockValues / 32) * width, 1),
    4,
  );
  for (const { numbers, width } of blocks) writeBlock(out, numbers, { width, lanes: 1 });
  out.word(metadata.length, 4);
  out.bytes(Uint8Array.from(metadata));
  out.writeRun(0, (roundUp(metadata.length, 4) - metadata.length) * 8);
  const arrays = [...highParts].sort(([left], [right]) => left - right);
  out.word(arrays.reduce((mask, [width]) => mask | (1 << (width - 1)), 0) >>> 0, 4);
  for (const [width, highs] of arrays) {
    out.word(highs.length, 4);
    writeBlock(out, Float64Array.from(highs), { width, lanes: 1, align: 32 });
  }
}

export function writePages(out: BitWriter, numbers: Float64Array, blockValues: number): void {
  for (let first = 0; first < numbers.length; first += PAGE_VALUES)
    writePage(out, numbers.subarray(first, first + PAGE_VALUES), blockValues);
}
