import { LSB_FIRST, type Span } from '../../../bits/span';
import { writeVarint } from '../../../bits/varint';
import type { BitWriter } from '../../../bits/writer';
import { type Cursor, type CursorInput, MAX_STEP_VALUES } from '../../../decode/cursor';
import type { Decoder } from '../../../decode/decoder';
import { openDecoder } from '../../../decode/decoder-cursor';
import { unlessDamaged } from '../../../decode/diagnostic';
import type { Note } from '../../../decode/explainer';
import type { Reader } from '../../../decode/reader';
import { type Int, bitLength, lowBits, roundUp, shiftLeft, shiftRight } from '../../../integers';
import { formatInt, plural } from '../../../wording';
import { PackedBlock, writeBlock } from '../../block/packed-block';
import { skipLeftover } from '../../shared/leftover';

/**
 * The runs of Parquet's hybrid of run lengths and bit packing, for values of one width.
 *
 *     [ varint 2n ]     [ one value, in whole bytes ]       n copies of it
 *     [ varint 2g + 1 ] [ g groups of 8 packed values ]     the last run may end in padding
 */
interface Run {
  readonly number: number;
  /** The index after its last value. */
  readonly end: number;
  /** Undefined for a packed run. */
  readonly repeated?: { readonly value: number; readonly span: Span };
}

const GROUP_VALUES = 8;
const MAX_RUN_VALUES = 2 ** 31 - 1;
/** pyarrow and parquet-java keep the header of a packed run to one byte. */
const MAX_WRITTEN_GROUPS = 63;

/** `out` must be lowest bit first. pyarrow, unlike parquet-java, repeats even a few equal values at the end. */
export function writeRuns(
  out: BitWriter,
  numbers: Float64Array,
  width: number,
  writer: 'pyarrow' | 'java',
): void {
  let packedFrom = 0;
  let next = 0;
  const closePacked = (): void => {
    if (next === packedFrom) return;
    const padded = roundUp(next - packedFrom, GROUP_VALUES);
    writeVarint(out, (padded / GROUP_VALUES) * 2 + 1);
    writeBlock(out, numbers.subarray(packedFrom, next), { width, lanes: 1, align: GROUP_VALUES * width });
    packedFrom = next;
  };
  while (next < numbers.length) {
    let end = next + 1;
    while (end < numbers.length && numbers[end] === numbers[next]) end++;
    if (
      end - next >= GROUP_VALUES ||
      (writer === 'pyarrow' && packedFrom === next && end === numbers.length)
    ) {
      closePacked();
      writeVarint(out, (end - next) * 2);
      out.write(numbers[next], roundUp(width, 8));
      packedFrom = next = end;
    } else {
      next = Math.min(numbers.length, next + GROUP_VALUES);
      if (next - packedFrom === MAX_WRITTEN_GROUPS * GROUP_VALUES) closePacked();
    }
  }
  closePacked();
}

function lengthOf(header: Int): Int {
  return shiftLeft(shiftRight(header, 1), lowBits(header, 1) === 1 ? 3 : 0);
}

function headerNote(header: Int, left: number): Note {
  const [half, length] = [shiftRight(header, 1), lengthOf(header)];
  const note = {
    role: 'selector',
    tag: Number(lowBits(header, 1)),
    governs: Math.min(Number(length), left),
  } as const;
  if (note.tag === 0)
    return {
      ...note,
      label: `× ${formatInt(length)}`,
      meaning: `${formatInt(header)} is even: ${plural(length, 'copy', 'copies')} of one value`,
    };
  const meaning = `${formatInt(header)} is odd: ${plural(half, 'group')} of ${GROUP_VALUES} packed values`;
  return { ...note, label: `${formatInt(length)} packed`, meaning };
}

/** Reads the header of a run, and the value of a repeated one, which `emitRepeated` explains. */
function readRun(r: Reader, width: number, { number, end: first }: Run): Run {
  r.need(8, 'a run');
  const header = r.varint('run header', (header) => headerNote(header, r.left));
  const length = Number(lengthOf(header));
  if (length === 0 || length > MAX_RUN_VALUES) {
    const sides = { expected: `1 to ${formatInt(MAX_RUN_VALUES)} values`, found: lengthOf(header) };
    throw r.damage('header', 'No run can have this length.', sides);
  }
  const run = { number: number + 1, end: first + length };
  if (lowBits(header, 1) === 1) return run;
  r.need(roundUp(width, 8), 'the value of a run');
  return { ...run, repeated: { value: r.raw.read(roundUp(width, 8)), span: r.last } };
}

function emitRepeated(
  r: Reader,
  { value, span }: Required<Run>['repeated'],
  count: number,
  echo: boolean,
): void {
  const note: Note =
    span.length === 0
      ? { role: 'free', label: 'no bits', meaning: 'values of width 0 take no bits, and each is 0' }
      : { label: formatInt(value), echo };
  r.explain?.field(span, 'repeated value', { ...note, governs: count }, value);
  r.emitRun(value, count, 0);
}

/** Checks what a run leaves over when the count is reached, or may have left over where there is none. */
function closeRun(r: Reader, { end, repeated }: Run, width: number): void {
  const surplus = end - r.index;
  if (r.left === 0 && !repeated) skipLeftover(r, surplus * width, 'unused slots');
  if (r.left === 0 && repeated && surplus > 0) {
    const sides = { expected: 'no more values', found: `${formatInt(surplus)} more`, span: repeated.span };
    r.report('count', 'The last run goes on past the count.', { ...sides, severity: 'note' });
  }
  if (r.count === undefined && !repeated && surplus === 0 && r.isExhausted) {
    const message = 'The last run is packed. Any padding in it counts as values, because no count was given.';
    const span = r.span(r.position - GROUP_VALUES * width);
    r.report('spare-slots', message, { expected: 'a count', found: 'none', span, severity: 'warning' });
  }
}

/** A unit ends with its run, and after every 256th value. The state is the run that was read last. */
const RUNS: Decoder<{ run: Run }, number> = {
  endsItself: true,
  state: () => ({ run: { number: -1, end: 0 } }),
  unit(r, state, width) {
    const isNew = r.index === state.run.end;
    if (r.left === 0 || (isNew && r.isExhausted)) {
      r.finish();
      return;
    }
    const name = isNew ? formatInt(state.run.number + 1) : `${formatInt(state.run.number)}, continued`;
    r.explain?.unit(`Run ${name}`, { shape: 'block' });
    if (isNew) state.run = readRun(r, width, state.run);
    const { end, repeated } = state.run;
    if (isNew && repeated && bitLength(repeated.value) > width) {
      const sides = { expected: `at most ${plural(width, 'bit')}`, found: repeated.value };
      r.report('overflow', 'The value of a run is wider than the values are said to be.', sides);
    }
    const count = Math.min(end - r.index, r.left, r.room);
    if (repeated) emitRepeated(r, repeated, count, !isNew);
    else r.emitAll(new PackedBlock(r, { width, lanes: 1 }, count).read(), count);
    closeRun(r, state.run, width);
  },
  seek(r, state, width, target, log) {
    if (target.kind !== 'index') return;
    const last = Math.min(target.index, r.index + r.left - 1);
    const [landing, from] = [last - (last % MAX_STEP_VALUES), state.run.number];
    const start = r.index;
    while (r.index < landing) {
      const ahead = r.at(r.position);
      const run = r.index < state.run.end ? state.run : unlessDamaged(() => readRun(ahead, width, state.run));
      const count = Math.min(run?.end ?? 0, landing) - r.index;
      const bits = run?.repeated ? 0 : count * width;
      // The last bits are left to `unit`, which tells whether they may be padding.
      if (!run || (!run.repeated && bits + r.maxPadding >= ahead.remaining && width > 0)) break;
      state.run = run;
      r.position = ahead.position + bits;
      r.skipTo(r.index + count);
    }
    if (r.index === start) return;
    const headers = plural(state.run.number - from, 'more header');
    log?.step(
      `A header gives the length of its run: read ${headers}, and skip to value ${formatInt(r.index)}.`,
      [],
    );
  },
};

/** Runs of values of `width` bits, from any byte. With a count in `input` they end by themselves, whatever follows. */
export function openParquetRuns(input: CursorInput, width: number): Cursor {
  return openDecoder(RUNS, { ...input, reader: input.reader.repacked(LSB_FIRST) }, width);
}
