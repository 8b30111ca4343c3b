import type { BitReader } from '../../bits/reader';
import { WHOLE_LEFTMOST } from '../../codecs/recursive/offset-codes';
import { openTree } from '../../codecs/recursive/bic';
import type { Bound, Range, TreeDialect } from '../../codecs/recursive/bic-tree';
import { bitsToByte } from '../../codecs/shared/header-codes';
import { readVarint } from '../../bits/varint';
import type { Cursor } from '../../decode/cursor';
import type { Decoder } from '../../decode/decoder';
import { openDecoder } from '../../decode/decoder-cursor';
import type { Reader } from '../../decode/reader';
import { MAX_UINT32 } from '../../integers';
import { TransformCursor } from '../../decode/transform';
import { formatInt } from '../../wording';

/** Running sums may repeat, so a node's bounds are not narrowed by the number of values beside it. */
export const SUMS_DIALECT: TreeDialect = { code: WHOLE_LEFTMOST, leastGap: 0 };

export function rangeOfSums(count: number, total: number): Range {
  return { first: 0, count: count - 1, low: 0, high: total, depth: 0 };
}

function readTotal(r: Reader, count: number): Bound {
  r.explain?.unit('Sum', { shape: 'block' });
  const value = r.coded(
    (raw) => readVarint(raw, 1),
    'sum',
    (sum) => ({
      label: formatInt(sum),
      meaning: `${formatInt(sum)}: the last running sum, which bounds all the others`,
      owner: count - 1,
    }),
  );
  if (value <= MAX_UINT32) return { value, name: 'sum', span: r.last };
  throw r.damage('overflow', 'The sum of a block overflows its width.', {
    expected: 'at most 32 bits',
    found: value,
  });
}

/**
 *     [ the sum, unless the block's maximum gives it ] [ a tree of the other running sums ] [ zeros to a byte ]
 */
const SUMS: Decoder<unknown, number | undefined> = {
  header(r, _state, total) {
    const last =
      total === undefined
        ? readTotal(r, r.left)
        : { value: total, name: 'block maximum', span: r.span(r.position, 0) };
    r.embedBody(openTree(r.raw, { range: rangeOfSums(r.left, last.value), last, dialect: SUMS_DIALECT }));
  },
  afterEmbedded(r) {
    if (bitsToByte(r) > 0) r.explain?.unit('Padding');
    r.padding(bitsToByte(r));
  },
};

export function openInterpolative(reader: BitReader, count: number, total: number | undefined): Cursor {
  return new TransformCursor(openDecoder(SUMS, { reader, count }, total), { gaps: 'sum' });
}
