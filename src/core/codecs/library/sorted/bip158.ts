import type { Decoder } from '../../../decode/decoder';
import { openDecoder } from '../../../decode/decoder-cursor';
import { TransformCursor, toStored } from '../../../decode/transform';
import { EncodeError } from '../../../errors';
import { maxOfWidth } from '../../../integers';
import { divisorOf, readDivided, writeDivided } from '../../bit/golomb';
import { bulkGolomb } from '../../bit/golomb-bulk';
import { rice } from '../../bit/rice';
import { RUN_LIMIT } from '../../bit/runs';
import { readCompactSize, writeCompactSize } from '../../byte/prefixed-varints';
import { defineCodec } from '../../codec';
import { countNote } from '../../shared/header-codes';

const DIVISOR = divisorOf(2 ** 19);
const ONES_FIRST = { unary: 'ones' } as const;

const GAPS: Decoder = {
  unit: (r) =>
    r.emit(readDivided(r, DIVISOR, 'ones', () => '2^P = 524,288, with P = 19 in a basic filter', 0)),
  bulk(batch) {
    const { data, filled } = batch;
    bulkGolomb(batch, DIVISOR, ONES_FIRST);
    for (let at = filled; at < batch.filled; at++) data[at]--;
  },
};

/**
 * The Golomb-coded set of a compact block filter (BIP 158).
 *
 *     [ N: CompactSize ]    for each gap:  [ gap / 2^19, as ones and a zero ] [ its low 19 bits ]
 */
export const bip158 = defineCodec({
  id: 'bip158',
  title: 'BIP 158 filter',
  algorithm: rice.title,
  summary:
    'A Bitcoin block filter: a CompactSize count, then the gaps of the sorted hashes in Rice with k = 19.',
  traits: { acceptsAnyBytes: () => true, isSpecialised: true },
  // Hashes lie below 784,931 × N, and N below 2^32.
  domain: () => ({ min: 0, max: maxOfWidth(52), order: 'non-decreasing' }),
  countSource: () => 'stored',
  encode(values, out) {
    const numbers = toStored(values, { gaps: 'diff', bias: 1 }).numbers();
    const far = numbers.findIndex((number) => number > DIVISOR.value * RUN_LIMIT);
    if (far >= 0)
      throw new EncodeError(
        far,
        'makes a gap of 2^39 or more, which bip158 does not hold',
        'Use delta, which holds 64 bits.',
      );
    writeCompactSize(out, values.length);
    writeDivided(out, numbers, DIVISOR, 'ones');
  },
  joinsSteps: true,
  header(r) {
    r.setCount(Number(readCompactSize(r, 'count', (count) => countNote(Number(count)))));
    const gaps = openDecoder(GAPS, { reader: r.raw.fork(), count: r.count }, undefined);
    r.embedBody(new TransformCursor(gaps, { gaps: 'diff' }));
  },
});
