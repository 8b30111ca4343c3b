import { Damage } from '../../decode/diagnostic';
import type { Sink } from '../../decode/sink';
import { remembered } from '../../remembered';
import { formatInt, hexOf, plural } from '../../wording';
import type { Meaning } from './checked-cursors';
import type { Chunk } from './chunk';
import type { Page } from './page';
import { integerAt, viewOf } from './words';

const LENGTH_BYTES = 4;
const MAX_SHOWN_BYTES = 60;

/** Where each string of a dictionary starts, and where the last ends. They go when its bytes do. */
const startsOf = remembered((bytes: Uint8Array): number[] => {
  const [view, starts] = [viewOf(bytes), [0]];
  for (let at = 0; at + LENGTH_BYTES <= bytes.length;) {
    at += LENGTH_BYTES + view.getUint32(at, true);
    if (at <= bytes.length) starts.push(at);
  }
  return starts;
});

function describeBytes(bytes: Uint8Array, mayBeText: boolean): string {
  const shown = bytes.subarray(0, MAX_SHOWN_BYTES);
  const isCut = bytes.length > shown.length;
  const text = new TextDecoder('utf-8', { ignoreBOM: true }).decode(shown, { stream: isCut });
  const whole = mayBeText && !text.includes('\ufffd') ? JSON.stringify(text) : `hex:${hexOf(shown)}`;
  return isCut ? `${whole}… (${plural(bytes.length, 'byte')})` : whole;
}

/** The dictionary page of a chunk, if it has one. It is always the first. */
export function dictionaryPageOf(chunk: Chunk): Page | undefined {
  const first = chunk.pageAt(0);
  return first?.kind === 'dictionary page' ? first : undefined;
}

/** What the indices of a data page name. With `isReplacing`, integers take the place of their indices. */
export class Dictionary implements Meaning {
  readonly fault = 'An index names no entry of the dictionary.';
  readonly limit: number;
  private readonly page: Page;

  /** Throws `Damage` unless the chunk has a dictionary with as many entries as it says. */
  constructor(
    private readonly chunk: Chunk,
    user: Page,
    private readonly isReplacing: boolean,
  ) {
    const page = dictionaryPageOf(chunk);
    if (!page) {
      const sides = { expected: 'a dictionary page first', found: 'none' };
      throw new Damage(
        user.problem('header', 'The page holds indices into no dictionary.', sides, 'encoding'),
      );
    }
    this.page = page;
    this.limit = page.entries;
    try {
      this.checkEntries();
    } catch (error) {
      if (!(error instanceof Damage)) throw error;
      throw new Damage({ ...error.problem, message: `Its dictionary cannot be read. ${error.message}` });
    }
  }

  apply({ values, trace, index }: Sink, from: number): void {
    const { integer } = this.chunk.column;
    const { data, length } = values;
    if (from === length) return;
    const { bytes } = this;
    for (let at = from; trace && at < length; at++)
      trace.derive(
        index - length + at,
        'dictionary',
        `entry ${formatInt(data[at])} is ${this.describe(bytes, data[at])}`,
      );
    if (!integer || !this.isReplacing) return;
    const [view, size] = [viewOf(bytes), integer.bits / 8];
    for (let at = from; at < length; at++) values.set(at, integerAt(view, data[at] * size, integer));
  }

  private get bytes(): Uint8Array {
    return this.chunk.column.source.bytesOf(this.page, this.chunk.compressor);
  }

  private checkEntries(): void {
    const { bytes, page, limit } = this;
    const { valueBytes, type } = this.chunk.column;
    const size = type === 'BOOLEAN' ? 1 / 8 : valueBytes;
    const found = size === undefined ? startsOf(bytes).length - 1 : Math.floor(bytes.length / size);
    if (!page.encoding.startsWith('PLAIN')) {
      const sides = { expected: 'PLAIN', found: page.encoding };
      throw new Damage(page.problem('header', 'No dictionary has this encoding.', sides, 'encoding'));
    }
    if (!(found < limit)) return;
    const message = 'It has fewer entries than its header says.';
    throw new Damage(page.problem('count', message, { expected: limit, found }, 'num_values'));
  }

  private describe(bytes: Uint8Array, entry: number): string {
    const { integer, type, valueBytes, logicalType } = this.chunk.column;
    if (type === 'BOOLEAN') return String((bytes[entry >>> 3] >>> (entry & 7)) & 1);
    if (valueBytes === undefined) {
      const starts = startsOf(bytes);
      return describeBytes(
        bytes.subarray(starts[entry] + LENGTH_BYTES, starts[entry + 1]),
        logicalType !== 'DECIMAL',
      );
    }
    const [view, at] = [viewOf(bytes), entry * valueBytes];
    if (integer) return formatInt(integerAt(view, at, integer));
    if (type === 'FLOAT') return String(view.getFloat32(at, true));
    if (type === 'DOUBLE') return String(view.getFloat64(at, true));
    return describeBytes(bytes.subarray(at, at + valueBytes), false);
  }
}
