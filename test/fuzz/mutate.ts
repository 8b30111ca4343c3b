import type { Random } from '../../scripts/detection/random';
import { mutated } from '../support/index-checks';
import type { Files } from './case';

/** Counts and offsets at which arithmetic tends to go wrong. */
const EDGE_NUMBERS = [7n, 8n, 15n, 16n, 24n, 26n, 28n, 31n, 32n, 53n, 63n, 64n].flatMap((power) => [
  2n ** power - 1n,
  2n ** power,
]);
const PUNCTUATION = [...'()[]{}<>"\'`,;:=.#@*/\\|_-+ \t\r\n\0\ufeff\ud800é−…'];
const WORDS = ['0x', '0b', '\\x', '\\u', '/*', '*/', '//', '..', '...', '1e400', '__proto__', 'constructor'];
/** Long enough that a pattern which backtracks takes seconds. */
const LONG_REPEAT = 50_000;

function spliced(bytes: Uint8Array, at: number, removed: number, inserted: Uint8Array): Uint8Array {
  return Uint8Array.from(Buffer.concat([bytes.subarray(0, at), inserted, bytes.subarray(at + removed)]));
}

function edgeWord(random: Random): Uint8Array {
  const word = Buffer.alloc(8);
  word.writeBigUInt64LE(BigInt.asUintN(64, random.pick(EDGE_NUMBERS)));
  const bytes = word.subarray(0, random.pick([2, 4, 4, 8]));
  return random.below(4) === 0 ? bytes.reverse() : bytes;
}

function mutateOnce(bytes: Uint8Array, random: Random): Uint8Array {
  const nearEdge = random.below(Math.min(bytes.length, 64));
  const at = random.pick([random.below(bytes.length), nearEdge, Math.max(0, bytes.length - 1 - nearEdge)]);
  const length = 1 + random.below(random.pick([4, 16, 300]));
  const overwrite = (start: number, piece: Uint8Array): Uint8Array =>
    spliced(bytes, start, piece.length, piece);
  const from = random.below(bytes.length);
  return random.pick([
    () => mutated(bytes, random),
    () => mutated(bytes, random),
    () => mutated(bytes, random),
    () => overwrite(random.pick([at, at - (at % 4)]), edgeWord(random)),
    () => overwrite(at, new Uint8Array(length).fill(random.pick([0, 0x7f, 0x80, 0xff]))),
    () => overwrite(at, bytes.subarray(from, from + length)),
    () => spliced(bytes, at, 0, random.bytes(length)),
    () => spliced(bytes, at, length, new Uint8Array(0)),
  ])();
}

export function mutateBytes(bytes: Uint8Array, random: Random): Uint8Array {
  let result = bytes;
  for (let left = random.pick([1, 1, 1, 2, 4]); left > 0; left--) result = mutateOnce(result, random);
  return result;
}

/** Damages one of a file and its companions. */
export function mutateOneFile(files: Files, random: Random): Files {
  const names = Object.keys(files);
  const name = random.pick([names[0], ...names]);
  return { ...files, [name]: mutateBytes(files[name], random) };
}

export function mutateText(text: string, random: Random): string {
  let result = text;
  for (let left = random.below(4); left > 0; left--) {
    const at = random.pick([0, result.length, random.below(result.length), random.below(result.length)]);
    const piece = random.pick([
      '',
      random.pick(PUNCTUATION),
      random.pick(WORDS),
      String(random.pick(EDGE_NUMBERS)),
      text.slice(at, at + 1 + random.below(8)),
    ]);
    const times = random.pick([1, 1, 1, 2, 40, Math.ceil(LONG_REPEAT / (piece.length + 1))]);
    result = result.slice(0, at) + piece.repeat(times) + result.slice(at + random.below(3));
  }
  return result;
}
