import { LSB_FIRST, type Span } from '../../../bits/span';
import { BitWriter } from '../../../bits/writer';
import type { Cursor, CursorInput } from '../../../decode/cursor';
import { Damage } from '../../../decode/diagnostic';
import { PartsCursor } from '../../../decode/parts-cursor';
import type { Sink } from '../../../decode/sink';
import { EncodeError } from '../../../errors';
import { MAX_UINT32 } from '../../../integers';
import { type Transform, TransformCursor, toStored } from '../../../layout/transform';
import { formatInt, plural } from '../../../wording';
import { DeltaCursor, writeDelta } from '../../bit/delta';
import { GammaCursor, writeGamma } from '../../bit/gamma';
import type { Polarity } from '../../bit/unary-part';
import { type Codec, defineCodec } from '../../codec';

/**
 * The file that the programs of Pibiri's data compression course save for one list, lowest bit first:
 *
 *     [ bits after this: u64 ] [ lists: u32 = 1 ] [ count: u32 ] [ gap + 1 ] [ gap + 1 ] … [ zeros, to 64 bits ]
 */
const GAP_PLUS_ONE: Transform = { gaps: 'diff', bias: 1 };
const COUNTS_BITS = 64;

type CodewordReader = new (input: CursorInput, polarity: Polarity) => Cursor;

interface HeaderWord {
  readonly value: number;
  readonly span: Span;
}

class CourseCursor extends PartsCursor {
  private bitCount: HeaderWord | undefined = undefined;

  constructor(
    input: CursorInput,
    private readonly Codewords: CodewordReader,
  ) {
    super(input);
  }

  protected openPart(out: Sink): Cursor {
    this.bitCount = this.readHeaderWord(out, 8, 'bit', 'the rest of the file, without its padding, has');
    const lists = this.readHeaderWord(out, 4, 'list', 'the file holds');
    if (lists.value !== 1) {
      const message = 'This layout reads a file of exactly one list.';
      const problem = {
        kind: 'header',
        message,
        expected: '1 list',
        found: plural(lists.value, 'list'),
        span: lists.span,
      } as const;
      if (lists.value === 0) throw new Damage(problem);
      out.report(problem);
    }
    const count = this.readHeaderWord(out, 4, 'value', 'the list holds');
    if (this.count !== undefined && this.count !== count.value) {
      const message = 'The stored count disagrees with the count that was given.';
      out.report({
        kind: 'count',
        message,
        expected: formatInt(this.count),
        found: formatInt(count.value),
        span: count.span,
      });
    }
    this.count ??= count.value;
    const codewords = new this.Codewords({ reader: this.reader.fork(), count: this.count }, 'zeros');
    return new TransformCursor(codewords, GAP_PLUS_ONE);
  }

  protected closePart(codewords: Cursor, out: Sink): void {
    const bits = COUNTS_BITS + codewords.end - this.reader.position;
    this.reader.position = codewords.end;
    this.done = true;
    if (!this.bitCount || this.bitCount.value === bits) return;
    out.report({
      kind: 'count',
      message: 'The stored number of bits is not what the list takes.',
      expected: formatInt(bits),
      found: formatInt(this.bitCount.value),
      span: this.bitCount.span,
    });
  }

  private readHeaderWord(out: Sink, bytes: number, noun: string, subject: string): HeaderWord {
    const value = this.reader.word(bytes);
    const span = this.reader.last;
    out.trace?.unit('Header', { shape: 'word' });
    const label = plural(value, noun);
    out.trace?.field(span, { role: 'header', name: `${noun}s`, label, meaning: `${subject} ${label}` });
    return { value, span };
  }
}

function defineCourseLayout(
  code: 'gamma' | 'delta',
  write: typeof writeGamma,
  Codewords: CodewordReader,
): Codec {
  const id = `course-${code}`;
  return defineCodec({
    id,
    title: `Course ${code}`,
    family: 'library',
    summary: `A sorted list as Pibiri’s data compression course saves it: three counts, then each gap + 1 in ${code}.`,
    options: {},
    defaults: { pad: 8 },
    domain: () => ({ min: 0, max: MAX_UINT32, order: 'non-decreasing' }),
    countSource: () => 'stored',
    packing: () => LSB_FIRST,
    encode(values, out) {
      const stored = toStored(values, GAP_PLUS_ONE).numbers();
      const codewords = new BitWriter('lsb');
      for (let index = 0; index < stored.length; index++) {
        if (stored[index] > MAX_UINT32) {
          const reason = `makes a gap of 2^32 − 1, and ${id} holds none above 2^32 − 2`;
          throw new EncodeError(index, reason, `Use ${code} itself, which holds 64 bits.`);
        }
        write(codewords, stored[index]);
      }
      out.word(COUNTS_BITS + codewords.length, 8);
      out.word(1, 4);
      out.word(values.length, 4);
      out.append(codewords);
    },
    open: (input) => new CourseCursor(input, Codewords),
  });
}

export const courseGamma = defineCourseLayout('gamma', writeGamma, GammaCursor);
export const courseDelta = defineCourseLayout('delta', writeDelta, DeltaCursor);
