// Sound streams in which a few bytes stand for millions or billions of values.
import type { Random } from '../../scripts/detection/random';
import { BitWriter } from '../../src/core/bits/writer';
import { writeGamma } from '../../src/core/codecs/bit/gamma';
import { CHUNK_VALUES } from '../../src/core/codecs/set/keyed-groups';
import { RUNS_COOKIE } from '../../src/core/codecs/set/roaring';
import { writeDeltaNumber } from '../../src/core/codecs/shared/header-codes';
import { parseLayout } from '../../src/core/layout/spec';
import type { EncodedList } from './encoded-lists';

const ROARING_CHUNKS = 1024;

function written(spec: string, count: number, write: (out: BitWriter) => void): EncodedList {
  const out = new BitWriter();
  write(out);
  return { layout: parseLayout(spec), count, encoded: { bytes: out.toBytes(), bitLength: out.length } };
}

function interpolative(width: number): EncodedList {
  const count = 2 ** width - 1;
  return written('bic:order=msb,word=8', count, (out) => {
    for (const number of [count - 1, count]) {
      out.write(width - 1, 5);
      out.write(number, width);
    }
    // Only the nodes on the way to the last value have a choice.
    out.write(0, width - 1);
  });
}

function onePartition(width: number): EncodedList {
  const count = 2 ** width;
  return written(`pef:universe=${count},order=msb,word=8`, count, (out) => {
    writeGamma(out, 1);
    out.write(0, width);
    writeDeltaNumber(out, count);
  });
}

function fullChunks(): EncodedList {
  return written('roaring:runs=on', ROARING_CHUNKS * CHUNK_VALUES, (out) => {
    const words = (...numbers: number[]): void => numbers.forEach((number) => out.word(number, 2));
    const keys = Array.from({ length: ROARING_CHUNKS }, (_, key) => key);
    words(RUNS_COOKIE, ROARING_CHUNKS - 1);
    out.bytes(new Uint8Array(ROARING_CHUNKS / 8).fill(0xff));
    for (const key of keys) words(key, CHUNK_VALUES - 1);
    const firstRun = out.length / 8 + 4 * ROARING_CHUNKS;
    for (const key of keys) out.word(firstRun + 6 * key, 4);
    keys.forEach(() => words(1, 0, CHUNK_VALUES - 1));
  });
}

export function anyLongRun(random: Random): EncodedList {
  return random.pick([interpolative, onePartition, fullChunks])(random.pick([24, 28, 31]));
}
