import type { Cursor } from '../../decode/cursor';
import { leavesEndInDoubt } from '../../decode/diagnostic';
import { Sink } from '../../decode/sink';
import { type Stream, decodeUntil } from '../../decode/stream';
import { bitLength, powerOfTwo } from '../../integers';
import type { Work } from '../../work';

const BATCH_VALUES = 2 ** 14;
/** The start has been judged already. */
const JUDGED_VALUES = 256;
const MAX_DOUBTS = 3;

function bitAt(from: Cursor, index: number): number {
  const cursor = from.fork();
  decodeUntil(cursor, new Sink(), index);
  return cursor.end;
}

/**
 * Reads all of a guessed stream, and finds the bytes that a sample may have missed: the first faults, and the values
 * that are longer than all before them, since layouts that agree on short values often differ on long ones.
 */
export function* doubtsAbout(stream: Stream): Work<{ doubts: number[]; hasFaults: boolean }> {
  const cursor = stream.open();
  const out = new Sink();
  const faults: number[] = [];
  const novelties: number[] = [];
  let limit = 0;
  while (!cursor.done && faults.length < MAX_DOUBTS) {
    const before = cursor.fork();
    out.values.truncate(0);
    decodeUntil(cursor, out, cursor.index + BATCH_VALUES);
    const numbers = out.values.numbers();
    for (let at = 0; at < numbers.length; at++) {
      if (Math.abs(numbers[at]) < limit) continue;
      limit = 2 * powerOfTwo(Math.max(0, bitLength(Math.abs(numbers[at])) - 1));
      if (before.index + at >= JUDGED_VALUES) novelties.push(bitAt(before, before.index + at));
    }
    for (const diagnostic of out.diagnostics.splice(0))
      if (diagnostic.severity !== 'note' && !leavesEndInDoubt(diagnostic)) faults.push(diagnostic.span.start);
    yield (cursor.end - stream.start) / stream.bitLength;
  }
  const bits = [...faults.slice(0, MAX_DOUBTS), ...novelties.slice(-MAX_DOUBTS)];
  return { doubts: bits.map((bit) => Math.floor((bit - stream.start) / 8)), hasFaults: faults.length > 0 };
}
