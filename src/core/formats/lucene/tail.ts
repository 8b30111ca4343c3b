import type { BitReader } from '../../bits/reader';
import { type Span, wordField } from '../../bits/span';
import { MAX_STEP_VALUES } from '../../decode/cursor';
import type { Note } from '../../decode/explainer';
import type { Reader } from '../../decode/reader';
import { formatInt, plural } from '../../wording';
import { emitAfter } from './gaps';
import type { List } from './list';
import { aboveFlag, explainLeb, readLeb } from './numbers';
import type { Term } from './term-block';

/**
 * The postings after the last full block. A code is a gap or, with frequencies, twice the gap and a flag that is
 * set for a frequency of 1. Other frequencies are LEB128 numbers.
 *
 *     interleaved   [ LEB128 code ] [ frequency? ] …
 *     grouped       [ four lengths ] [ four codes of 1 to 4 bytes ] … [ up to three LEB128 codes ] [ frequency? ] …
 *
 * `readTail` fills these arrays with what it reads and where, and either part is then emitted from them.
 */
export const codes = new Float64Array(MAX_STEP_VALUES);
const codeStarts = new Float64Array(MAX_STEP_VALUES);
export const frequencies = new Float64Array(MAX_STEP_VALUES);
const frequencyStarts = new Float64Array(MAX_STEP_VALUES);
/** What the latest tail held, as far as it could be read. The flags count as bits of the frequencies. */
export const tail = {
  codes: 0,
  groupedCodes: 0,
  frequencies: 0,
  frequencyBits: 0,
  /** The term whose whole list it is, if it was read as that. */
  wholeListOf: undefined as Term | undefined,
};

const GROUP_CODES = 4;

function bytesOfCode(lengths: number, place: number): number {
  return ((lengths >> (6 - 2 * (place % GROUP_CODES))) & 3) + 1;
}

export function readTail(raw: BitReader, { files, info }: List, count: number): void {
  const isGrouped = files.version.tail === 'grouped';
  const grouped = isGrouped ? count - (count % GROUP_CODES) : 0;
  tail.codes = tail.frequencies = tail.frequencyBits = 0;
  tail.groupedCodes = grouped;
  tail.wholeListOf = undefined;
  for (let place = 0, lengths = 0; place < count; place++) {
    if (place < grouped && place % GROUP_CODES === 0) lengths = raw.read(8);
    codeStarts[place] = raw.position;
    codes[place] = place < grouped ? raw.word(bytesOfCode(lengths, place)) : readLeb(raw);
    tail.codes++;
    if (info.hasFrequencies && !isGrouped) readFrequency(raw, place);
  }
  if (info.hasFrequencies && isGrouped) for (let place = 0; place < count; place++) readFrequency(raw, place);
}

function readFrequency(raw: BitReader, place: number): void {
  const start = (frequencyStarts[place] = raw.position);
  frequencies[place] = (codes[place] & 1) === 1 ? 1 : readLeb(raw);
  tail.frequencies++;
  tail.frequencyBits += 1 + raw.position - start;
}

/** Emits the ids that follow `previous`, and returns the last. */
export function emitTailIds(r: Reader, { info }: List, previous: number): number {
  let id = previous;
  for (let place = 0; place < tail.codes; place++) {
    if (r.explain) explainCode(r, place, info.hasFrequencies);
    id = emitAfter(r, id, info.hasFrequencies ? aboveFlag(codes[place]) : codes[place]);
  }
  return id;
}

/** Emits the frequencies, and returns their sum. */
export function emitTailFrequencies(r: Reader): number {
  let sum = 0;
  for (let place = 0; place < tail.frequencies; place++) {
    if (r.explain) {
      r.explain.unit(`Posting ${formatInt(r.index)}`);
      r.explain.field(flagSpan(r, place), 'flag', flagNote(place));
      if (codes[place] % 2 === 0) explainLeb(r, frequencyStarts[place], 'frequency');
    }
    sum += emitFrequency(r, frequencies[place]);
  }
  return sum;
}

export function emitFrequency(r: Reader, frequency: number): number {
  if (frequency === 0) {
    const sides = { expected: '1 or more', found: 0, span: r.span(r.position, 0) };
    r.report('count', 'A posting has a frequency that no posting can have.', sides);
  }
  r.emit(frequency);
  return frequency;
}

/** The lowest bit of the code's first byte. */
function flagSpan(r: Reader, place: number): Span {
  return r.span(codeStarts[place] + 7, 1);
}

function flagNote(place: number): Note {
  const [label, meaning] =
    codes[place] % 2 === 1 ? ['1', 'the frequency is 1'] : ['+', 'the frequency is stored after the gap'];
  return { role: 'selector', name: 'frequency flag', label, meaning };
}

function explainCode(r: Reader, place: number, hasFrequencies: boolean): void {
  const flag = hasFrequencies ? { ...flagNote(place), echo: true } : undefined;
  if (place >= tail.groupedCodes) {
    r.explain?.unit(`Posting ${formatInt(r.index)}`);
    explainLeb(r, codeStarts[place], 'gap', flag);
    return;
  }
  const inGroup = place % GROUP_CODES;
  const lengths = r.at(codeStarts[place - inGroup] - 8 + 2 * inGroup);
  if (inGroup === 0) r.explain?.unit(`Group ${place / GROUP_CODES} of the tail`, { shape: 'word' });
  const code = lengths.bits(2, `length code ${inGroup}`, (bits) => ({
    role: 'selector',
    label: String(bits + 1),
    meaning: `the value takes ${plural(bits + 1, 'byte')}`,
    tag: bits,
  }));
  const { span } = r.at(codeStarts[place]).word((code + 1) * 8, 'little');
  const flagBits = flag ? 1 : 0;
  r.record(
    wordField(span, flagBits, span.length - flagBits),
    Math.floor(codes[place] / 2 ** flagBits),
    'gap',
  );
  if (flag) r.explain?.field(wordField(span, 0, 1), 'flag', flag);
}
