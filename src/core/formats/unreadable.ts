import type { BitReader } from '../bits/reader';
import { BoundedCursor } from '../decode/bounded-cursor';
import type { Decoder } from '../decode/decoder';
import { openDecoder } from '../decode/decoder-cursor';
import { Damage, type Problem } from '../decode/diagnostic';
import type { Stream } from '../decode/stream';

const FAILING: Decoder<unknown, Problem> = {
  header(_r, _state, problem) {
    throw new Damage(problem);
  },
};

/** The bits of a list that cannot even be started. Reading it reports the problem. */
export function unreadableStream(bits: BitReader, layout: string, problem: Problem): Stream {
  const { source, position: start, end, remaining: bitLength } = bits;
  const open = (): BoundedCursor => new BoundedCursor(openDecoder(FAILING, { reader: bits.fork() }, problem));
  return { source, layout, count: undefined, start, end, bitLength, open };
}
