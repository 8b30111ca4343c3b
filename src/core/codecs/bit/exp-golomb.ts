import { sumText } from '../../decode/transform';
import {
  type Int,
  add,
  rangeOf,
  subtract,
  wrapSigned,
  wrapUnsigned,
  zigzagDecode,
  zigzagEncode,
} from '../../integers';
import { formatInt } from '../../wording';
import { type Codec, defineCodec } from '../codec';
import { BIT_STREAM_OPTIONS, bitStreamPacking } from '../options';
import { bulkGamma } from './elias-bulk';
import { gamma, readGammaWidth, readRemainder, writeGamma } from './gamma';

/** Gamma stores the code number plus one, which can pass 2^64 − 1, and then has 64 bits below its leading one. */
const MAX_WIDTH = 64;
const ZEROS_FIRST = { unary: 'zeros' } as const;

/**
 * The exponential Golomb codes of H.264 (section 9.1): gamma of a code number plus one.
 *
 *     codeword   1    010    011    00100
 *     ue(v)      0    1      2      3          the code number itself
 *     se(v)      0    1      −1     2          the mirror image of zigzag
 */
function defineExpGolomb(named: Pick<Codec, 'id' | 'title' | 'summary'>, isSigned: boolean): Codec {
  const numberOf = (value: Int): Int => (isSigned ? zigzagEncode(subtract(0, value)) : value);
  const valueOf = (number: Int): Int => (isSigned ? subtract(0, zigzagDecode(number)) : number);
  return defineCodec({
    ...named,
    algorithm: gamma.title,
    family: 'bit',
    traits: { isSpecialised: true },
    options: BIT_STREAM_OPTIONS,
    defaults: isSigned ? { signed: 'on' } : {},
    domain: () => ({ ...rangeOf(64, isSigned), order: 'any' }),
    countSource: () => 'implied',
    packing: bitStreamPacking,
    encode(values, out) {
      for (let index = 0; index < values.length; index++)
        writeGamma(out, add(numberOf(values.get(index)), 1));
    },
    unit(r) {
      const start = r.position;
      const stored = readRemainder(r, readGammaWidth(r, 'zeros', MAX_WIDTH), 'exact');
      const number = subtract(stored, 1);
      const exact = valueOf(number);
      r.explain?.derive('code number', sumText(stored, -1, number));
      if (isSigned && number !== 0)
        r.explain?.derive(
          exact > 0 ? 'odd, so positive' : 'even, so negative',
          `${formatInt(number)} → ${formatInt(exact)}`,
        );
      const value = isSigned ? wrapSigned(exact, 64) : wrapUnsigned(exact, 64);
      if (value !== exact) {
        const sides = { expected: 'at most 64 bits', found: exact, span: r.span(start) };
        r.report('overflow', 'A codeword stands for a value that is too wide.', sides);
      }
      r.emit(value);
    },
    bulk(batch, state) {
      const { data, filled } = batch;
      bulkGamma(batch, state, ZEROS_FIRST);
      for (let at = filled; at < batch.filled; at++) {
        const stored = data[at] | 0;
        data[at] = isSigned ? (stored & 1 ? 0 - (stored >> 1) : stored >> 1) : stored - 1;
      }
    },
  });
}

export const expGolomb = defineExpGolomb(
  {
    id: 'exp-golomb',
    title: 'Exp-Golomb',
    summary: 'The ue(v) of H.264 and H.265: gamma of the value plus one.',
  },
  false,
);

export const signedExpGolomb = defineExpGolomb(
  {
    id: 'exp-golomb-signed',
    title: 'Signed Exp-Golomb',
    summary: 'The se(v) of H.264 and H.265: Exp-Golomb of 0, 1, −1, 2, −2 as 0, 1, 2, 3, 4.',
  },
  true,
);
