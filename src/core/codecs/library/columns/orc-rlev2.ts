import type { Reader } from '../../../decode/reader';
import type { Table } from '../../../decode/trace';
import { sumText } from '../../../decode/transform';
import { type Int, add, rangeOf, subtract, zigzagDecode } from '../../../integers';
import { formatBinary, formatInt } from '../../../wording';
import { defineCodec } from '../../codec';
import { bitsToByte } from '../../shared/header-codes';
import { type ColumnType, columnTypeOf, readSignedVarint, readSlots, wrapInto } from './numbers';
import { inPieces, readLessened, readWidthCode } from './orc-fields';
import { readPatchedBase } from './orc-patched';
import { KINDS, MIN_REPEATS } from './orc-widths';
import { writeOrcRuns } from './orc-writer';

const KIND_TABLE: Table = {
  title: 'Kinds of run',
  columns: ['code', 'kind'],
  rows: KINDS.map((kind, code) => [formatBinary(code, 2), kind]),
};

/** Emits a number that a signed stream stores zigzagged. */
function emitStored(r: Reader, { isSigned }: ColumnType, stored: Int): void {
  const value = isSigned ? zigzagDecode(stored) : stored;
  if (isSigned) r.explain?.derive('zigzag', `${formatInt(stored)} → ${formatInt(value)}`);
  r.emit(value);
}

function readShortRepeat(r: Reader, type: ColumnType): void {
  const bytes = readLessened(r, 3, 'size', 'byte');
  const count = readLessened(r, 3, 'count', 'value', MIN_REPEATS);
  r.need(8 * bytes, 'the value of a run');
  const stored = r.bits64(8 * bytes, 'repeated value', (stored) => ({
    label: formatInt(type.isSigned ? zigzagDecode(stored) : stored),
    governs: count,
  }));
  for (let copy = 0; copy < count; copy++) emitStored(r, type, stored);
}

function readDirect(r: Reader, type: ColumnType, width: number, count: number): void {
  inPieces(0, count, (_first, length) => {
    const slots = readSlots(r, width, length);
    for (let slot = 0; slot < length; slot++) emitStored(r, type, slots[slot]);
  });
  r.padding(bitsToByte(r));
}

function readDelta(r: Reader, type: ColumnType, width: number, count: number): void {
  if (count === 1 && width > 0) {
    const sides = { expected: 'at least 2 values', found: '1 value' };
    throw r.damage('header', 'A run of packed steps is too short to hold its first step.', sides);
  }
  const first = type.isSigned
    ? readSignedVarint(r, 'first value', {})
    : r.varint('first value', (value) => ({ meaning: `the run starts at ${formatInt(value)}` }));
  let previous = wrapInto(type, first);
  if (previous !== first)
    r.report('overflow', 'The first value of a run is too wide.', {
      expected: 'at most 64 bits',
      found: first,
    });
  r.emit(previous);
  const remark = width === 0 ? ', the step to every further value' : ', whose sign every further step has';
  const step = readSignedVarint(r, 'step', { role: 'header', governs: count - 1 }, remark);
  const takeStep = (gap: Int): void => {
    const value = wrapInto(type, add(previous, gap));
    r.explain?.gap(gap);
    r.explain?.derive('value', sumText(previous, gap, value));
    r.emit((previous = value));
  };
  if (width > 0) takeStep(step);
  inPieces(width > 0 ? 2 : 1, count, (_first, length) => {
    const sizes = width > 0 ? readSlots(r, width, length) : undefined;
    if (!sizes) {
      const meaning = 'a fixed step needs no further bits';
      r.explain?.field(r.span(r.position), 'steps', {
        role: 'free',
        label: 'no bits',
        meaning,
        governs: length,
      });
    }
    for (let slot = 0; slot < length; slot++)
      takeStep(!sizes ? step : step < 0 ? subtract(0, sizes[slot]) : sizes[slot]);
  });
  r.padding(bitsToByte(r));
}

const READERS = { direct: readDirect, 'patched base': readPatchedBase, delta: readDelta };

/**
 * ORC's integer run-length encoding, version 2. Runs start on a byte, and do not depend on each other.
 *
 *     00 [ bytes − 1: 3 ] [ count − 3: 3 ]   [ one value ]
 *     01 [ width code: 5 ] [ count − 1: 9 ]  [ packed values ]
 *     10 [ width code: 5 ] [ count − 1: 9 ]  [ a base, packed offsets from it, and patches ]
 *     11 [ width code: 5 ] [ count − 1: 9 ]  [ first value: varint ] [ step: varint ] [ packed sizes of further steps ]
 */
export const orcRleV2 = defineCodec({
  id: 'orc-rlev2',
  title: 'ORC run-length encoding',
  summary:
    'ORC’s RLE v2: runs of repeats, packed values, patched offsets or steps. Lengths and indices take signed=off.',
  traits: { acceptsAnyBytes: () => true, isSpecialised: true, takesGaps: true },
  defaults: { signed: 'on' },
  domain: (options) => ({ ...rangeOf(64, columnTypeOf(64, options).isSigned), order: 'any' }),
  countSource: () => 'implied',
  encode: (values, out, options) => writeOrcRuns(out, values, columnTypeOf(64, options).isSigned),
  // A run is read whole, so that a count which ends inside one shows.
  endsItself: true,
  state: (_r, options) => ({ type: columnTypeOf(64, options), runs: 0 }),
  unit(r, state) {
    if (r.isExhausted) {
      r.finish();
      return;
    }
    r.need(16, 'a run');
    const number = state.runs++;
    r.explain?.unit(`Run ${formatInt(number)}`, { shape: 'block' });
    const code = r.bits(2, 'kind', (code) => ({
      role: 'selector',
      label: KINDS[code],
      meaning: `a ${KINDS[code]} run`,
      tag: code,
      choice: { table: KIND_TABLE, row: code },
      owner: 'none',
    }));
    const kind = KINDS[code];
    if (kind === 'short repeat') {
      readShortRepeat(r, state.type);
      return;
    }
    const width = readWidthCode(r, 'width', kind === 'delta' ? 0 : undefined);
    READERS[kind](r, state.type, width, readLessened(r, 9, 'count', 'value'));
  },
});
