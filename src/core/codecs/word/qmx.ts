import { LSB_FIRST, byteSpan } from '../../bits/span';
import type { Cursor, CursorInput } from '../../decode/cursor';
import type { Reader } from '../../decode/reader';
import { MAX_UINT32 } from '../../integers';
import { formatBitCount, formatInt, plural } from '../../wording';
import { PackedBlock, blockBits } from '../block/packed-block';
import { defineCodec } from '../codec';
import { bulkQmx } from './qmx-bulk';
import { type Selectors, findEnd, needRoom, nextType, passUnit, selectorsEndingAt } from './qmx-selectors';
import { MAX_UNITS, QMX_TABLE, type QmxType } from './qmx-types';
import { writeQmx } from './qmx-writer';
import { warnOfSpareSlots } from './slots';

const ONES = new Float64Array(256).fill(1);

/**
 * QMX (Trotman, 2014), in the improved layout that 2i_bench and PISA write.
 *
 *     [ unit ] [ unit ] [ unit ] …  →     ←  … [ 0100 1111 ] [ 0011 1110 ]
 *     16 or 32 bytes each                                      │    └ 16 − 14 = 2 units
 *                                                              └ type 3: 40 values of 3 bits
 */
function readUnit(r: Reader, selectors: Selectors): void {
  r.explain?.unit(`Unit ${formatInt(selectors.unitsPassed)}`, { shape: 'block' });
  const type = nextType(r, selectors);
  const { shape } = type;
  const start = r.position;
  const mayStopShort = r.count === undefined && shape.lanes === 1 && shape.width > 0;
  const available = mayStopShort ? Math.max(1, Math.floor((selectors.start - start) / shape.width)) : r.left;
  const count = Math.min(type.values, available);
  if (r.explain) explainSelector(r, selectors, type, count);
  needRoom(r, selectors, blockBits(shape, count), 'a unit');

  const block = new PackedBlock(r, shape, count);
  const numbers = shape.width === 0 ? ONES : block.read();
  if (count < type.values && block.hasStrayBits) {
    // More than a warning: any byte passes for a selector, so this may be the one sign of a wrong end.
    const message =
      'The last unit has bits set past the count. The count is too low, or the data is cut short.';
    r.report('count', message, {
      expected: `${plural(count, 'value')}, then zeros`,
      found: 'more',
      span: r.span(start),
    });
  }
  r.emitAll(numbers, count);
  passUnit(selectors);

  if (r.count !== undefined || !isAtEnd(r, selectors)) return;
  if (shape.width === 0) warnOfSpareSlots(r, count, count, byteSpan(selectors.start / 8, 1));
  else if (shape.lanes > 1) {
    const empty = count - 1 - numbers.subarray(0, count).findLastIndex((number) => number !== 0);
    warnOfSpareSlots(r, empty, count, r.span(start));
  }
}

/** The first unit of a selector covers its bits, and the others echo them. */
function explainSelector(
  r: Reader,
  { start, latest, unitsLeft }: Selectors,
  type: QmxType,
  count: number,
): void {
  const selector = r.at(start, { lane: 'selector' }).word(8, 'big');
  const units = MAX_UNITS - (latest & 0xf);
  const shared = { role: 'selector', governs: count, echo: unitsLeft < units } as const;
  selector.take('msb', 4, 'type', (row) => ({
    ...shared,
    label: type.label,
    meaning: `each unit holds ${type.meaning}`,
    tag: row,
    choice: { table: QMX_TABLE, row },
  }));
  selector.take('msb', 4, 'units', (stored) => ({
    ...shared,
    label: `×${units}`,
    meaning: `16 − ${stored} = ${plural(units, 'unit')} of that type; this is unit ${units - unitsLeft}`,
  }));
}

function isAtEnd(r: Reader, { unitsLeft, start }: Selectors): boolean {
  return r.count === undefined ? unitsLeft === 0 && r.position === start : r.left === 0;
}

function finish(r: Reader, { start, unitsLeft }: Selectors): void {
  if (unitsLeft > 0) {
    const sides = {
      expected: 'no more units',
      found: `${plural(unitsLeft, 'unit')} more`,
      span: byteSpan(start / 8, 1),
    };
    r.report('count', 'The last selector names more units than the count needs.', sides);
  }
  const room = start - r.position;
  if (room > 0) {
    const message = 'The list ends before its payload meets its selectors.';
    r.explain?.unit('Not decoded', { shape: 'block' });
    r.at(r.position).skip(room, 'trailing', { role: 'unread', label: 'trailing', meaning: message });
    const sides = {
      expected: 'nothing between them',
      found: formatBitCount(room),
      span: r.span(r.position, room),
    };
    r.report('trailing', message, sides);
  }
  r.finish();
}

export const qmx = defineCodec({
  id: 'qmx',
  title: 'QMX',
  family: 'word',
  summary:
    'Values of one width in 128-bit vectors, with run-length selectors at the end, as in PISA and 2i_bench.',
  traits: { isSelfChecking: true },
  options: {},
  domain: () => ({ min: 0, max: MAX_UINT32, order: 'any' }),
  countSource: () => 'approximate',
  packing: () => LSB_FIRST,
  encode: (values, out) => writeQmx(out, values.numbers()),
  joinsSteps: true,
  endsItself: true,
  start: (r) => selectorsEndingAt(findEnd(r)),
  unit: (r, selectors) => (isAtEnd(r, selectors) ? finish : readUnit)(r, selectors),
  seek(r, selectors, _options, target, log) {
    if (target.kind !== 'index') return;
    const firstUnit = selectors.unitsPassed;
    const from = selectors.unitsLeft > 0 ? selectors.start + 8 : selectors.start;
    const lastIndex = Math.min(target.index, r.index + r.left - 1);
    while (selectors.start - r.position > 8) {
      const { values, bytes } = nextType(r, selectors);
      if (r.index + values > lastIndex || r.position + bytes * 8 >= selectors.start) break;
      r.position += bytes * 8;
      r.skipTo(r.index + values);
      passUnit(selectors);
    }
    if (selectors.unitsPassed === firstUnit) return;
    const units = plural(selectors.unitsPassed - firstUnit, 'unit');
    log?.step(
      `Selectors give the size of every unit: skip ${units} unread, to value ${formatInt(r.index)}.`,
      [r.span(selectors.start, from - selectors.start)],
    );
  },
  end: (r, selectors) => (r.isFinished ? selectors.end : r.position),
  progress: (r, selectors) => r.position + selectors.end - selectors.start,
  bulk: bulkQmx,
});

/** `input.count` values in QMX, from any byte. The reader must end at the last byte, the first selector. */
export function openQmx(input: CursorInput): Cursor {
  return qmx.open(input, {});
}
