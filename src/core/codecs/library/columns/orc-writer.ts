// ORC leaves the choice of runs to the writer. This one cuts at repeats, and gives each run its shortest kind.
import { writeVarint } from '../../../bits/varint';
import type { BitWriter } from '../../../bits/writer';
import type { IntList } from '../../../int-list';
import { type Int, bitLength, lowBits, roundUp, shiftRight, subtract, zigzagEncode } from '../../../integers';
import { KINDS, MAX_RUN_VALUES, MIN_REPEATS, WIDTHS, widthFor } from './orc-widths';

const MAX_SHORT_REPEATS = 10;
const MAX_GAP = 255;
/** A run has room for 31 entries, and up to two may go to bridging long gaps. */
const MAX_PATCHES = 29;

/** One way to write a run. */
interface Plan {
  readonly bits: number;
  write(out: BitWriter): void;
}

/** Gives a number as the stream stores it: zigzagged, if it is signed. */
type Store = (value: Int) => Int;

function magnitude(number: Int): Int {
  return number < 0 ? subtract(0, number) : number;
}

function widestOf(numbers: readonly Int[]): number {
  return bitLength(numbers.reduce<Int>((most, number) => (number > most ? number : most), 0));
}

function varintBits(number: Int): number {
  return 8 * Math.max(1, Math.ceil(bitLength(number) / 7));
}

function writeOpening(out: BitWriter, kind: (typeof KINDS)[number], width: number, count: number): void {
  out.write(KINDS.indexOf(kind), 2);
  out.write(width === 0 ? 0 : WIDTHS.indexOf(width), 5);
  out.write(count - 1, 9);
}

function writePacked(out: BitWriter, numbers: readonly Int[], width: number): void {
  for (const number of numbers) out.write(lowBits(number, width), width);
  out.align(8);
}

function shortRepeat(value: Int, count: number): Plan {
  const bytes = Math.max(1, Math.ceil(bitLength(value) / 8));
  return {
    bits: 8 + 8 * bytes,
    write(out) {
      out.write(((bytes - 1) << 3) | (count - MIN_REPEATS), 8);
      out.write(value, 8 * bytes);
    },
  };
}

function direct(numbers: readonly Int[]): Plan {
  const width = widthFor(widestOf(numbers));
  return {
    bits: 16 + roundUp(width * numbers.length, 8),
    write(out) {
      writeOpening(out, 'direct', width, numbers.length);
      writePacked(out, numbers, width);
    },
  };
}

function delta(run: readonly Int[], store: Store): Plan | undefined {
  if (run.length < 2) return undefined;
  const step = subtract(run[1], run[0]);
  const sizes: Int[] = [];
  for (let at = 2; at < run.length; at++) {
    const size = step < 0 ? subtract(run[at - 1], run[at]) : subtract(run[at], run[at - 1]);
    if (size < 0) return undefined;
    sizes.push(size);
  }
  // Readers keep steps in signed 64-bit integers.
  if (widestOf([magnitude(step), ...sizes]) > 63) return undefined;
  // Code 0 means one fixed step here, so no width is 1.
  const width = sizes.every((size) => size === magnitude(step)) ? 0 : widthFor(Math.max(2, widestOf(sizes)));
  const opening = [store(run[0]), zigzagEncode(step)];
  return {
    bits: 16 + varintBits(opening[0]) + varintBits(opening[1]) + roundUp(width * sizes.length, 8),
    write(out) {
      writeOpening(out, 'delta', width, run.length);
      for (const number of opening) writeVarint(out, number);
      if (width > 0) writePacked(out, sizes, width);
    },
  };
}

/** The width of the slots that makes a patched run shortest, if any leaves it few enough patches. */
function patchedWidth(slots: readonly Int[], widest: number): number | undefined {
  const ofLength = Array<number>(widest + 1).fill(0);
  for (const slot of slots) ofLength[bitLength(slot)]++;
  let best: { width: number; bits: number } | undefined;
  for (let width = widest - 1, patches = 0; width > 0; width--) {
    patches += ofLength[width + 1];
    const patchWidth = widthFor(widest - width);
    if (patches > MAX_PATCHES || patchWidth + Math.max(8, width) > 64) break;
    const bits = width * slots.length + patches * (8 + patchWidth);
    if (widthFor(width) === width && bits < (best?.bits ?? Infinity)) best = { width, bits };
  }
  return best?.width;
}

function patchedBase(run: readonly Int[]): Plan | undefined {
  const base = run.reduce((least, value) => (value < least ? value : least));
  const baseBits = roundUp(bitLength(magnitude(base)) + 1, 8);
  const slots = run.map((value) => subtract(value, base));
  const widest = widestOf(slots);
  const width = baseBits < 64 && widest < 64 ? patchedWidth(slots, widest) : undefined;
  if (width === undefined) return undefined;

  const entries: { gap: number; patch: Int }[] = [];
  let previous = 0;
  slots.forEach((slot, place) => {
    const patch = shiftRight(slot, width);
    if (patch === 0) return;
    for (; place - previous > MAX_GAP; previous += MAX_GAP) entries.push({ gap: MAX_GAP, patch: 0 });
    entries.push({ gap: place - previous, patch });
    previous = place;
  });
  const patchWidth = widthFor(widest - width);
  const gapWidth = Math.max(1, widestOf(entries.map(({ gap }) => gap)));
  const entryWidth = widthFor(gapWidth + patchWidth);
  return {
    bits: 32 + baseBits + roundUp(width * run.length, 8) + roundUp(entryWidth * entries.length, 8),
    write(out) {
      writeOpening(out, 'patched base', width, run.length);
      out.write(((baseBits / 8 - 1) << 5) | WIDTHS.indexOf(patchWidth), 8);
      out.write(((gapWidth - 1) << 5) | entries.length, 8);
      out.write(base < 0 ? 1 : 0, 1);
      out.write(magnitude(base), baseBits - 1);
      writePacked(out, slots, width);
      for (const { gap, patch } of entries) {
        out.write(gap, entryWidth - patchWidth);
        out.write(patch, patchWidth);
      }
      out.align(8);
    },
  };
}

function planOf(run: readonly Int[], isRepeat: boolean, store: Store): Plan {
  if (isRepeat && run.length <= MAX_SHORT_REPEATS) return shortRepeat(store(run[0]), run.length);
  let best = direct(run.map(store));
  for (const plan of [delta(run, store), patchedBase(run)]) if (plan && plan.bits < best.bits) best = plan;
  return best;
}

export function writeOrcRuns(out: BitWriter, values: IntList, isSigned: boolean): void {
  const store: Store = isSigned ? zigzagEncode : (value) => value;
  const repeatsFrom = (index: number): boolean =>
    index + MIN_REPEATS <= values.length &&
    values.get(index) === values.get(index + 1) &&
    values.get(index) === values.get(index + 2);
  for (let next = 0; next < values.length;) {
    const isRepeat = repeatsFrom(next);
    const run = [values.get(next++)];
    while (next < values.length && run.length < MAX_RUN_VALUES) {
      if (isRepeat ? values.get(next) !== run[0] : repeatsFrom(next)) break;
      run.push(values.get(next++));
    }
    planOf(run, isRepeat, store).write(out);
  }
}
