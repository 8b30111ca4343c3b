import type { BitWriter } from '../../bits/writer';
import { type Damage, unlessDamaged } from '../../decode/diagnostic';
import type { Reader } from '../../decode/reader';
import type { QueryLog } from '../../decode/trace';
import { IntList } from '../../int-list';
import { type Int, MAX_UINT64, add, bitLength, lowBits, shiftLeft, shiftRight } from '../../integers';
import { formatBinary, formatInt, plural } from '../../wording';
import { defineCodec } from '../codec';
import { BIT_STREAM_OPTIONS, bitStreamPacking, integerOrAuto } from '../options';
import { type DacState, type Level, bulkDac } from './dac-bulk';
import { drawLevels } from './dac-picture';

const MAX_VALUE_BITS = 64;
/** A stored chunk width, less one, takes this many bits. */
const WIDTH_BITS = 6;

/**
 * Directly addressable codes (Brisaboa et al., 2013), as in Pibiri's lecture "List Compressors". As in VByte, a
 * value is cut into chunks, each with a bit that says whether more follow. But the chunks lie level by level:
 *
 *     values   2   7   12  5   13  142        [ width − 1: 6 bits, if chunk=auto ] C1 B1 C2 B2 …
 *     C1       010 111 100 101 101 110        the lowest chunk of every value
 *     B1       0   0   1   0   1   1          whether the value goes on
 *     C2               001     001 001
 *     B2               0       0   1
 *     C3                           010
 *     B3                           0
 *
 * This writes one level, and returns what is left of the values that go on.
 */
function writeLevel(out: BitWriter, values: IntList, width: number): IntList {
  const rests = new IntList(0);
  for (let index = 0; index < values.length; index++) out.write(lowBits(values.get(index), width), width);
  for (let index = 0; index < values.length; index++) {
    const rest = shiftRight(values.get(index), width);
    out.write(rest > 0 ? 1 : 0, 1);
    if (rest > 0) rests.push(rest);
  }
  return rests;
}

/** The width at which chunks and control bits together take the least room. */
function chooseWidth(values: IntList): number {
  const counts: number[] = [];
  for (let index = 0; index < values.length; index++) {
    const length = Math.max(1, bitLength(values.get(index)));
    while (counts.length <= length) counts.push(0);
    counts[length]++;
  }
  let best = { width: 1, bits: Infinity };
  for (let width = 1; width < counts.length; width++) {
    let chunks = 0;
    for (let length = 1; length < counts.length; length++)
      chunks += counts[length] * Math.ceil(length / width);
    if (chunks * (width + 1) < best.bits) best = { width, bits: chunks * (width + 1) };
  }
  return best.width;
}

function readWidth(r: Reader): number {
  r.explain?.unit('Header', { shape: 'block' });
  r.need(WIDTH_BITS, 'the header');
  const stored = r.bits(WIDTH_BITS, 'chunk width', (stored) => {
    const meaning = `${stored} + 1: chunks of ${plural(stored + 1, 'bit')}, the width that makes this list smallest`;
    return { label: `b ${stored + 1}`, meaning, tag: stored + 1 };
  });
  return stored + 1;
}

/** No sizes are stored: a level has as many values as the level before it has ones. */
function findLevels(r: Reader, values: number, width: number): Level[] {
  const levels: Level[] = [];
  const ahead = r.raw.fork();
  for (let count = values, chunks = r.position; count > 0 && levels.length * width < MAX_VALUE_BITS;) {
    const flags = (ahead.position = chunks + count * width);
    levels.push({ chunks, flags, count, passed: 0 });
    chunks = flags + count;
    count = ahead.countOnes(Math.min(count, ahead.remaining));
  }
  return levels;
}

function readChunk(r: Reader, { levels, width }: DacState, depth: number, place: number): Int {
  if (depth === levels.length) throw overflow(r);
  r.position = levels[depth].chunks + place * width;
  r.need(width, 'the chunks of a level');
  return r.bits64(width, 'chunk', (chunk) => {
    const [lane, label] = [`C${depth + 1}`, formatInt(chunk)];
    const meaning = depth === 0 ? label : `${label} × 2^${depth * width}`;
    return { name: `${lane}[${formatInt(place)}]`, label, meaning, lane };
  });
}

/** Returns whether the value goes on in the next level. */
function readFlag(r: Reader, { levels }: DacState, depth: number, place: number): boolean {
  r.position = levels[depth].flags + place;
  r.need(1, 'the control bits of a level');
  const flag = r.bits(1, 'control bit', (tag) => {
    const lane = `B${depth + 1}`;
    const next = formatInt(levels.at(depth + 1)?.passed ?? 0);
    const [label, meaning] = tag
      ? ['↓', `goes on at C${depth + 2}[${next}]: the ones before this bit number ${next}`]
      : ['■', 'the value ends here'];
    return { role: 'continuation', name: `${lane}[${formatInt(place)}]`, label, meaning, tag, lane };
  });
  return flag === 1;
}

/** Reads the next value, which is next in each level that it reaches. */
function readValue(r: Reader, state: DacState): Int {
  const { levels, width } = state;
  r.explain?.unit(`Value ${formatInt(r.listIndex)}`);
  const chunks: Int[] = [];
  for (let depth = 0, goesOn = true; goesOn; levels[depth++].passed++) {
    const place = levels.at(depth)?.passed ?? 0;
    chunks.push(readChunk(r, state, depth, place));
    goesOn = readFlag(r, state, depth, place);
  }
  const value = join(chunks, width);
  r.explain?.derive('joined', describeJoin(chunks, width));
  if (r.explain) drawLevels(r, state, chunks.length, value);
  if (bitLength(value) > MAX_VALUE_BITS) r.reportProblem(overflow(r).problem);
  else if (chunks.length > 1 && chunks.at(-1) === 0) {
    const needed = Math.max(1, Math.ceil(bitLength(value) / width));
    const sides = { expected: plural(needed, 'chunk'), found: plural(chunks.length, 'chunk') };
    r.report('overlong', 'A value ends in a needless zero chunk.', sides);
  }
  return lowBits(value, MAX_VALUE_BITS);
}

/** Reads any value. Its place in the next level is the rank of its control bit: the number of ones before it. */
function accessValue(r: Reader, state: DacState, index: number, log?: QueryLog): Int {
  const { width } = state;
  const chunks: Int[] = [];
  for (let depth = 0, place = index; ; depth++) {
    const [level, at] = [depth + 1, formatInt(place)];
    chunks.push(readChunk(r, state, depth, place));
    log?.step(`C${level}[${at}] = ${formatBinary(chunks[depth], width)}.`, [r.last]);
    if (!readFlag(r, state, depth, place)) {
      log?.step(`B${level}[${at}] = 0, so stop and join the chunks: ${describeJoin(chunks, width)}.`, [
        r.last,
      ]);
      return lowBits(join(chunks, width), MAX_VALUE_BITS);
    }
    const flag = r.last;
    place = rank(r, state, depth, place);
    log?.step(
      `B${level}[${at}] = 1, so go on: rank₁(B${level}, ${at}) = ${formatInt(place)}, the ones before it, is the place in level ${level + 1}.`,
      [r.last, flag],
    );
  }
}

/** Counts on from the values that have been passed, whose ones the next level has counted already. */
function rank(r: Reader, { levels }: DacState, depth: number, place: number): number {
  const { flags, passed } = levels[depth];
  r.position = flags + passed;
  return (levels.at(depth + 1)?.passed ?? 0) + r.raw.countOnes(place - passed);
}

function join(chunks: Int[], width: number): Int {
  return chunks.reduceRight((value, chunk) => add(shiftLeft(value, width), chunk));
}

function describeJoin(chunks: Int[], width: number): string {
  const bits = chunks.map((chunk) => formatBinary(chunk, width)).reverse();
  return `${bits.join('·')} = ${formatInt(join(chunks, width))}`;
}

function overflow(r: Reader): Damage {
  const sides = { expected: `at most ${MAX_VALUE_BITS} bits`, found: 'more' };
  return r.damage('overflow', 'A value overflows the declared width.', sides);
}

export const dac = defineCodec({
  id: 'dac',
  title: 'Directly addressable codes',
  family: 'recursive',
  summary: 'Values cut into chunks and stored level by level, so that rank reaches any one of them.',
  options: {
    chunk: integerOrAuto(1, MAX_VALUE_BITS, 'Bits of a chunk; auto stores the width that takes least room.'),
    ...BIT_STREAM_OPTIONS,
  },
  domain: () => ({ min: 0, max: MAX_UINT64, order: 'any' }),
  countSource: () => 'needed',
  packing: bitStreamPacking,
  encode(values, out, { chunk }) {
    if (values.length === 0) return;
    const width = chunk === 'auto' ? chooseWidth(values) : chunk;
    if (chunk === 'auto') out.write(width - 1, WIDTH_BITS);
    for (let rests = values; rests.length > 0;) rests = writeLevel(out, rests, width);
  },
  start(r, { chunk }): DacState | undefined {
    if (!r.count) return r.finishEmpty();
    const width = chunk === 'auto' ? readWidth(r) : chunk;
    return { width, levels: findLevels(r, r.count, width), bulkFrom: 0 };
  },
  unit(r, state) {
    r.emit(readValue(r, state));
    if (r.left === 0) r.finish();
  },
  bulk: bulkDac,
  seek(r, state, _options, target) {
    const places = [target.kind === 'index' ? Math.min(target.index, state.levels[0].count - 1) : 0];
    if (places[0] <= r.index) return;
    unlessDamaged(() => {
      const ahead = r.at(r.position);
      for (let depth = 0; depth + 1 < state.levels.length; depth++)
        places.push(rank(ahead, state, depth, places[depth]));
      state.levels.forEach((level, depth) => (level.passed = places[depth]));
      r.skipTo(places[0]);
    });
  },
  access: (r, state, _options, index, log) =>
    index < state.levels[0].count ? accessValue(r.at(r.position), state, index, log) : undefined,
  end(_r, { levels }) {
    const deepest = levels.findLast(({ passed }) => passed > 0);
    return deepest ? deepest.flags + deepest.passed : levels[0].chunks;
  },
  progress: (_r, { levels, width }) =>
    levels.reduce((sum, { passed }) => sum + passed * (width + 1), levels[0].chunks),
});
