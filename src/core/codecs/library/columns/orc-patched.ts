import type { Reader } from '../../../decode/reader';
import { sumText } from '../../../decode/transform';
import { type Int, add, bitLength, roundUp, shiftLeft, subtract } from '../../../integers';
import { formatInt, plural } from '../../../wording';
import { patchNote } from '../../block/patches';
import { bitsToByte } from '../../shared/header-codes';
import { drawPatchedBlock } from '../../shared/pictures';
import { type ColumnType, readSlots, wrapInto } from './numbers';
import { inPieces, readLessened, readWidthCode } from './orc-fields';
import { widthFor } from './orc-widths';

interface EntryShape {
  readonly entries: number;
  readonly gapWidth: number;
  readonly patchWidth: number;
}

function readEntryShape(r: Reader): EntryShape {
  const start = r.position;
  const patchWidth = readWidthCode(r, 'patch width');
  const gapWidth = readLessened(r, 3, 'gap width', 'bit');
  const entries = r.bits(5, 'entries', (entries) => {
    const label = plural(entries, 'entry', 'entries');
    return { role: 'header', label, meaning: `the list of patches has ${label}` };
  });
  // An entry is widened to the next width in the table, and the spare bits go to its gap.
  if (gapWidth + patchWidth <= 64)
    return { entries, patchWidth, gapWidth: widthFor(gapWidth + patchWidth) - patchWidth };
  const sides = {
    expected: 'at most 64 bits',
    found: `${gapWidth + patchWidth} bits`,
    span: r.span(start, 8),
  };
  throw r.damage('header', 'A gap and a patch are too wide for one entry.', sides);
}

/** The base is a sign and a magnitude, unlike every other signed number of ORC. */
function readBase(r: Reader, bytes: number, count: number): Int {
  r.need(8 * bytes, 'the base of a run');
  const sign = r.bits(1, 'sign of the base', (sign) => ({
    role: 'header',
    label: sign === 1 ? '−' : '+',
    meaning: `the base is ${sign === 1 ? 'negative' : 'not negative'}`,
  }));
  const size = r.bits64(8 * bytes - 1, 'base', (size) => ({
    role: 'header',
    label: `base ${formatInt(size)}`,
    meaning: `${formatInt(size)}, which is ${sign === 1 ? 'taken from' : 'added to'} every slot`,
    governs: count,
  }));
  return sign === 1 ? subtract(0, size) : size;
}

/** Returns the patches by their slot. */
function readEntries(
  r: Reader,
  { entries, gapWidth, patchWidth }: EntryShape,
  count: number,
): Map<number, Int> {
  const patches = new Map<number, Int>();
  r.need(entries * (gapWidth + patchWidth), 'the patches of a run');
  for (let entry = 0, slot = 0; entry < entries; entry++) {
    const before = slot;
    const gap = r.bits64(gapWidth, 'gap', (gap) => {
      const place = add(before, gap);
      return patchNote(
        Number(place),
        count,
        `@${place}`,
        `the entry is for slot ${sumText(before, gap, place)}`,
      );
    });
    const span = r.last;
    slot += Number(gap);
    const patch = r.bits64(patchWidth, 'patch', (patch) => {
      const remark = patch === 0 ? ': the entry only bridges a long gap' : ', the bits above the slot';
      return patchNote(slot, count, formatInt(patch), formatInt(patch) + remark);
    });
    if (slot >= count) {
      const sides = { expected: `0 to ${count - 1}`, found: slot, span };
      r.report('exception-position', 'A patch lies outside its run.', sides);
      slot = count;
    } else if (patch !== 0) {
      patches.set(slot, patch);
    }
  }
  r.padding(bitsToByte(r));
  return patches;
}

/**
 * What follows the first 16 bits of a patched run.
 *
 *     [ base bytes − 1: 3 ] [ patch width code: 5 ] [ gap width − 1: 3 ] [ entries: 5 ] [ base ] [ slots ] [ entries ]
 */
export function readPatchedBase(r: Reader, type: ColumnType, width: number, count: number): void {
  r.need(16, 'the header of a run');
  const baseBytes = readLessened(r, 3, 'base size', 'byte');
  const shape = readEntryShape(r);
  const base = readBase(r, baseBytes, count);
  r.need(width * count, 'the slots of a run');
  const entries = r.at(r.position + roundUp(width * count, 8), { lane: 'patches' });
  const patches = readEntries(entries, shape, count);
  inPieces(0, count, (first, length) => {
    const slots = readSlots(r, width, length, (slot) =>
      patches.has(first + slot) ? { role: 'exception' } : {},
    );
    if (r.explain) {
      const exceptions = [...patches.keys()]
        .map((slot) => slot - first)
        .filter((slot) => slot >= 0 && slot < length);
      const neededBy = (slot: number): number =>
        bitLength(add(shiftLeft(patches.get(first + slot) ?? 0, width), slots[slot]));
      drawPatchedBlock(r, { count: length, width, exceptions, neededBy });
    }
    for (let slot = 0; slot < length; slot++) {
      const patch = patches.get(first + slot);
      const offset = patch === undefined ? slots[slot] : add(shiftLeft(patch, width), slots[slot]);
      const value = wrapInto(type, add(base, offset));
      if (patch !== undefined)
        r.explain?.derive(
          'patched',
          `${formatInt(patch)} × 2^${width} + ${formatInt(slots[slot])} = ${formatInt(offset)}`,
        );
      r.explain?.derive('with base', sumText(base, offset, value));
      r.emit(value);
    }
  });
  r.padding(bitsToByte(r));
  r.position = entries.position;
}
