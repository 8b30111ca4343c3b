import { LSB_FIRST } from '../../../bits/span';
import { BitWriter } from '../../../bits/writer';
import type { Reader } from '../../../decode/reader';
import { type Transform, TransformCursor, toStored } from '../../../decode/transform';
import { EncodeError } from '../../../errors';
import { MAX_UINT32 } from '../../../integers';
import { plural } from '../../../wording';
import { delta, writeDelta } from '../../bit/delta';
import { TEXTBOOK_ELIAS, gamma, writeGamma } from '../../bit/gamma';
import { type Codec, defineCodec } from '../../codec';

/**
 * The file that the programs of Pibiri's data compression course save for one list, lowest bit first:
 *
 *     [ bits after this: u64 ] [ lists: u32 = 1 ] [ count: u32 ] [ gap + 1 ] [ gap + 1 ] … [ zeros, to 64 bits ]
 */
const GAP_PLUS_ONE: Transform = { gaps: 'diff', bias: 1 };
const COUNTS_BITS = 64;

function readCount(r: Reader, width: number, noun: string, subject: string): number {
  r.need(width, `a ${width}-bit word`);
  r.explain?.unit('Header', { shape: 'word' });
  return r.uint(width, 'little', `${noun}s`, (count) => ({
    label: plural(count, noun),
    meaning: `${subject} ${plural(count, noun)}`,
  }));
}

function defineCourseLayout(codewords: Codec, write: typeof writeGamma): Codec {
  const code = codewords.id;
  const id = `course-${code}`;
  return defineCodec({
    id,
    title: `Course ${code}`,
    algorithm: codewords.algorithm,
    family: 'library',
    summary: `A sorted list as Pibiri’s data compression course saves it: three counts, then each gap + 1 in ${code}.`,
    options: {},
    defaults: { pad: 8 },
    domain: () => ({ min: 0, max: MAX_UINT32, order: 'non-decreasing' }),
    countSource: () => 'stored',
    packing: () => LSB_FIRST,
    encode(values, out) {
      const stored = toStored(values, GAP_PLUS_ONE).numbers();
      const bits = new BitWriter('lsb');
      for (let index = 0; index < stored.length; index++) {
        if (stored[index] > MAX_UINT32) {
          const reason = `makes a gap of 2^32 − 1, and ${id} holds none above 2^32 − 2`;
          throw new EncodeError(index, reason, `Use ${code} itself, which holds 64 bits.`);
        }
        write(bits, stored[index]);
      }
      out.word(COUNTS_BITS + bits.length, 8);
      out.word(1, 4);
      out.word(values.length, 4);
      out.append(bits);
    },
    joinsSteps: true,
    start(r) {
      const stated = {
        bits: readCount(r, 64, 'bit', 'the rest of the file, without its padding, has'),
        span: r.last,
      };
      const lists = readCount(r, 32, 'list', 'the file holds');
      if (lists !== 1) {
        const damage = r.damage('header', 'This layout reads a file of exactly one list.', {
          expected: '1 list',
          found: plural(lists, 'list'),
        });
        if (lists === 0) throw damage;
        r.reportProblem(damage.problem);
      }
      r.setCount(readCount(r, 32, 'value', 'the list holds'));
      const stored = codewords.open({ reader: r.raw.fork(), count: r.count }, TEXTBOOK_ELIAS);
      r.embedBody(new TransformCursor(stored, GAP_PLUS_ONE));
      return stated;
    },
    afterEmbedded(r, { bits, span }) {
      const expected = r.position - (span.start + span.length);
      if (bits !== expected)
        r.report('count', 'The stored number of bits is not what the list takes.', {
          expected,
          found: bits,
          span,
        });
    },
  });
}

export const courseGamma = defineCourseLayout(gamma, writeGamma);
export const courseDelta = defineCourseLayout(delta, writeDelta);
