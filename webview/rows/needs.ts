import { shownOffset } from '../../src/core/bits/decompressed';
import type { Window } from '../../src/core/decode/window';
import { lanesOf } from './row';
import { isLowFirst } from './spot';
import { LOW_FIRST } from './text';

/** What a stream needs of the columns, whatever the width of the view. */
export interface Needs {
  readonly laneCharacters: number;
  readonly offsetDigits: number;
  /** The width of the longest value, with what stands before and after it. */
  readonly valueCharacters: number;
  /** Rows hold a multiple of this many bits: a word, or else a byte. */
  readonly stepBits: number;
  /** No row could use more bits than this. */
  readonly mostBits: number;
  /** Whether rows start at bytes. Other rows touch one byte more. */
  readonly isAligned: boolean;
  /** Undefined for a stream without values, such as a file's header. */
  readonly bitsPerValue: number | undefined;
}

export function needsOf(windows: readonly Window[], lastByte = lastByteOf(windows)): Needs {
  const bitsBy = { all: 0, words32: 0, words64: 0, flowing: 0, unaligned: 0, interleaved: 0 };
  let laneCharacters = 0;
  let mostBits = 32;
  for (const unit of windows.flatMap((window) => window.units)) {
    if (unit.fields.some(isLowFirst)) laneCharacters = Math.max(laneCharacters, LOW_FIRST.length);
    if (unit.shape === 'table') continue;
    for (const [lane, fields] of lanesOf(unit)) {
      const bits = fields.reduce((sum, field) => sum + field.bits.length, 0);
      const [first, second] = fields.filter(({ role }) => role === 'payload').map(({ value }) => value);
      laneCharacters = Math.max(laneCharacters, lane.length);
      mostBits = Math.max(mostBits, bits);
      bitsBy.all += bits;
      if (unit.shape === 'word' && bits === 32) bitsBy.words32 += bits;
      if (unit.shape === 'word' && bits === 64) bitsBy.words64 += bits;
      if (unit.shape !== 'block' || unit.depth !== undefined) bitsBy.flowing += bits;
      if (unit.shape === 'block' || bits % 8 !== 0) bitsBy.unaligned += bits;
      if (first !== undefined && second !== undefined && second - first > 1) bitsBy.interleaved += bits;
    }
  }
  const isCommon = (bits: number): boolean => bits * 3 > bitsBy.all;
  const values = windows.flatMap((window) => window.values);
  const longest = values.reduce((most, { value }) => Math.max(most, value.length), 1);
  const indexCharacters = isCommon(bitsBy.interleaved) ? `#${values.at(-1)?.index} `.length : 0;
  return {
    laneCharacters,
    offsetDigits: Math.max(6, Math.floor(lastByte).toString(16).length),
    valueCharacters: indexCharacters + longest + ', '.length,
    stepBits: isCommon(bitsBy.words64) ? 64 : isCommon(bitsBy.words32) ? 32 : 8,
    mostBits: isCommon(bitsBy.flowing) ? Infinity : mostBits,
    isAligned: !isCommon(bitsBy.unaligned),
    bitsPerValue: values.length === 0 ? undefined : bitsBy.all / values.length,
  };
}

function lastByteOf(windows: readonly Window[]): number {
  const starts = windows.map(({ units }) => units.at(-1)?.fields.at(-1)?.spans.at(0)?.start ?? 0);
  return Math.max(0, ...starts.map((start) => shownOffset(start / 8)));
}

/** Whether two measures may well be of one layout. */
export function areAlike(one: Needs, other: Needs): boolean {
  const ratio = (one.bitsPerValue ?? 0) / (other.bitsPerValue ?? 0);
  return one.stepBits === other.stepBits && one.mostBits === other.mostBits && ratio > 0.6 && ratio < 1.6;
}

/** Within one stream the columns only ever widen, so that they hold still. Returns `old` if they need not. */
export function widened(old: Needs, found: Needs, columns: readonly Column[]): Needs {
  return columns.reduce(
    (needs, column) => (found[column] > needs[column] ? { ...needs, [column]: found[column] } : needs),
    old,
  );
}

type Column = 'laneCharacters' | 'offsetDigits' | 'valueCharacters';
