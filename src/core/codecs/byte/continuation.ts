import { type Span, addressOf, subSpan } from '../../bits/span';
import type { BitWriter } from '../../bits/writer';
import type { CursorInput } from '../../decode/cursor';
import { Damage } from '../../decode/diagnostic';
import type { Sink } from '../../decode/sink';
import type { Trace } from '../../decode/trace';
import type { IntList } from '../../int-list';
import { type Int, add, bitLength, lowBits, powerOfTwo, shiftLeft, shiftRight } from '../../integers';
import { formatInt, plural } from '../../wording';
import { CodewordCursor } from '../bit/codeword-cursor';
import { type BitScanner, MAX_SCANNED_BITS, NOT_SCANNED } from '../bit/scanner';
import { choice } from '../options';

/** Keeps a scanned value below 2^31, and its codeword within what a scanner may read. */
const MAX_SCANNED_VALUE_BITS = 30;

export const CONTINUATION_OPTIONS = {
  groups: choice(['low-first', 'high-first'], 'Which end of a value is written first.'),
  stop: choice([0, 1], 'The top bit of the last unit of a value; the other units carry its opposite.'),
  width: choice([64, 32], 'The widest value, in bits. Anything wider is an overflow.'),
};

/** A code whose units each hold a continuation bit on top of a group of payload bits. */
export interface ContinuationCode {
  readonly unit: number;
  readonly groups: 'low-first' | 'high-first';
  readonly stop: 0 | 1;
  readonly width: number;
}

export function codeOf(
  { groups, stop, width }: Omit<ContinuationCode, 'unit'>,
  unit: number,
): ContinuationCode {
  return { unit, groups, stop, width };
}

export function writeContinued(out: BitWriter, value: Int, code: ContinuationCode): void {
  const groupBits = code.unit - 1;
  const groups = Math.max(1, Math.ceil(bitLength(value) / groupBits));
  for (let written = 0; written < groups; written++) {
    const place = code.groups === 'low-first' ? written : groups - 1 - written;
    const group = groups === 1 ? value : lowBits(shiftRight(value, place * groupBits), groupBits);
    const flag = written === groups - 1 ? code.stop : 1 - code.stop;
    out.write(flag * powerOfTwo(groupBits) + Number(group), code.unit);
  }
}

export function writeAllContinued(out: BitWriter, values: IntList, code: ContinuationCode): void {
  for (let index = 0; index < values.length; index++) writeContinued(out, values.get(index), code);
}

export class ContinuationCursor extends CodewordCursor {
  constructor(
    input: CursorInput,
    protected readonly code: ContinuationCode,
  ) {
    super(input);
  }

  private get unitName(): string {
    return this.code.unit === 8 ? 'byte' : 'unit';
  }

  protected readValue(out: Sink): Int {
    const { reader, code } = this;
    const groupBits = code.unit - 1;
    const groupLimit = powerOfTwo(groupBits);
    const start = reader.position;
    const terms: number[] | undefined = out.trace && [];

    let value: Int = 0;
    let units = 0;
    let topGroup = 0;
    for (let isLast = false; !isLast; units++) {
      this.requireUnit(start, units, out);
      const bits = reader.read(code.unit);
      const group = bits % groupLimit;
      isLast = (bits >= groupLimit ? 1 : 0) === code.stop;
      if (out.trace) this.explainUnit(out.trace, out.index, units, group, isLast);
      terms?.push(group);
      if (code.groups === 'low-first' || units === 0) topGroup = group;
      value =
        code.groups === 'low-first'
          ? add(value, shiftLeft(group, units * groupBits))
          : add(shiftLeft(value, groupBits), group);
    }

    if (terms && units > 1) out.trace?.derive(out.index, 'joined', this.joinedText(terms, value));
    if (bitLength(value) > code.width || (units > 1 && topGroup === 0))
      this.reportForm(out, reader.span(start), value);
    return lowBits(value, code.width);
  }

  protected scan(bits: BitScanner): void {
    while (bits.isOpen) bits.put(this.scanValue(bits));
  }

  private scanValue(bits: BitScanner): number {
    const { unit, groups, stop } = this.code;
    if (unit > MAX_SCANNED_BITS) return NOT_SCANNED;
    const groupBits = unit - 1;
    let value = 0;
    for (let used = 0; used + groupBits <= MAX_SCANNED_VALUE_BITS; used += groupBits) {
      const taken = bits.take(unit);
      const group = taken & ((1 << groupBits) - 1);
      value = groups === 'low-first' ? value | (group << used) : (value << groupBits) | group;
      if (taken >>> groupBits !== stop) continue;
      const isOverlong = used > 0 && value >>> used === 0;
      return isOverlong ? NOT_SCANNED : value;
    }
    return NOT_SCANNED;
  }

  private requireUnit(start: number, units: number, out: Sink): void {
    const { reader, code } = this;
    if (reader.remaining < code.unit) {
      if (units === 0) reader.require(code.unit, `value ${formatInt(out.index)}`);
      const last = addressOf(reader.last).byte;
      throw new Damage({
        kind: 'dangling-continuation',
        message: `${code.unit === 8 ? 'Byte' : 'The unit in byte'} ${formatInt(last)} says that the value goes on, but the data ends there.`,
        expected: `another ${this.unitName}`,
        found: 'the end of the data',
        span: reader.span(start),
      });
    } else if (units * (code.unit - 1) >= 70) {
      throw new Damage({
        kind: 'overflow',
        message: `A value runs on past any ${code.width}-bit number. The stop bit may be the other way round.`,
        expected: `at most ${plural(Math.ceil(code.width / (code.unit - 1)), this.unitName)}`,
        found: `more than ${units}`,
        span: reader.span(start),
      });
    }
  }

  private explainUnit(trace: Trace, value: number, position: number, group: number, isLast: boolean): void {
    const unit = this.reader.last;
    const groupBits = this.code.unit - 1;
    const topFirst = unit.order === 'msb';
    const noteFlag = (): void =>
      trace.field(subSpan(unit, topFirst ? 0 : groupBits, 1), {
        role: 'continuation',
        name: `${this.unitName} ${position}`,
        label: isLast ? '■' : '→',
        meaning: isLast ? 'the value ends here' : `another ${this.unitName} follows`,
        tag: isLast ? 0 : 1,
        value,
      });
    if (topFirst) noteFlag();
    const text = formatInt(group);
    trace.field(subSpan(unit, topFirst ? 1 : 0, groupBits), {
      role: 'payload',
      name: `group ${position}`,
      label: text,
      meaning: text,
      value,
    });
    if (!topFirst) noteFlag();
  }

  private joinedText(groups: number[], value: Int): string {
    const terms = groups.map((group, position) => {
      const place = this.code.groups === 'low-first' ? position : groups.length - 1 - position;
      return place === 0 ? formatInt(group) : `${formatInt(group)} × 2^${place * (this.code.unit - 1)}`;
    });
    return `${terms.join(' + ')} = ${formatInt(value)}`;
  }

  private reportForm(out: Sink, span: Span, value: Int): void {
    const { unit, width } = this.code;
    if (bitLength(value) > width) {
      const message = `The value ${formatInt(value)} overflows the declared width.`;
      out.report({
        kind: 'overflow',
        message,
        expected: `at most ${width} bits`,
        found: `${bitLength(value)} bits`,
        span,
      });
      return;
    }
    out.report({
      kind: 'overlong',
      message: `The value ${formatInt(value)} is written with a needless zero group.`,
      expected: plural(Math.max(1, Math.ceil(bitLength(value) / (unit - 1))), this.unitName),
      found: plural(span.length / unit, this.unitName),
      span,
    });
  }
}
