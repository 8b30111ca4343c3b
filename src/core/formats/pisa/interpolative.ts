import type { BitReader } from '../../bits/reader';
import { WHOLE_LEFTMOST } from '../../codecs/recursive/offset-codes';
import { openTree } from '../../codecs/recursive/bic';
import type { Bound, Range, TreeDialect } from '../../codecs/recursive/bic-tree';
import { bitsToByte } from '../../codecs/shared/header-codes';
import { HeadedCursor } from '../../codecs/shared/headed-cursor';
import { mismatch } from '../../codecs/shared/mismatch';
import { readVarint } from '../../bits/varint';
import type { Cursor } from '../../decode/cursor';
import { Damage } from '../../decode/diagnostic';
import { readPadding } from '../../decode/padding';
import type { Sink } from '../../decode/sink';
import { MAX_UINT32 } from '../../integers';
import { TransformCursor } from '../../decode/transform';
import { formatInt } from '../../wording';

/** Running sums may repeat, so a node's bounds are not narrowed by the number of values beside it. */
export const SUMS_DIALECT: TreeDialect = { code: WHOLE_LEFTMOST, leastGap: 0 };

export function rangeOfSums(count: number, total: number): Range {
  return { first: 0, count: count - 1, low: 0, high: total, depth: 0 };
}

function readTotal(reader: BitReader, count: number, out: Sink): Bound {
  const value = readVarint(reader, 1);
  const name = 'sum';
  out.trace?.unit('Sum', { shape: 'block' });
  const meaning = `${formatInt(value)}: the last running sum, which bounds all the others`;
  out.trace?.field(reader.last, {
    role: 'header',
    name,
    label: formatInt(value),
    meaning,
    value: out.index + count - 1,
  });
  if (value <= MAX_UINT32) return { value, name, span: reader.last };
  const sides = { expected: 'at most 32 bits', found: value };
  throw new Damage(mismatch('overflow', 'The sum of a block overflows its width.', sides, reader.last));
}

/**
 *     [ the sum, unless the block's maximum gives it ] [ a tree of the other running sums ] [ zeros to a byte ]
 */
export function openInterpolative(start: BitReader, count: number, total: number | undefined): Cursor {
  const sums = new HeadedCursor({ reader: start, count }, ({ reader }, out) => {
    const last =
      total === undefined
        ? readTotal(reader, count, out)
        : { value: total, name: 'block maximum', span: reader.span(reader.position, 0) };
    return {
      cursor: openTree(reader, { range: rangeOfSums(count, last.value), last, dialect: SUMS_DIALECT }),
      close(_last, rest, sink) {
        if (bitsToByte(rest) > 0) sink.trace?.unit('Padding');
        readPadding(rest, bitsToByte(rest), sink);
      },
    };
  });
  return new TransformCursor(sums, { gaps: 'sum' });
}
