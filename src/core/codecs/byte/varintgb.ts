import type { Span } from '../../bits/span';
import type { Cursor, CursorInput } from '../../decode/cursor';
import type { Reader } from '../../decode/reader';
import { MAX_UINT32 } from '../../integers';
import { plural } from '../../wording';
import { defineCodec } from '../codec';
import {
  GROUP_OPTIONS,
  GROUP_VALUES,
  type GroupDialect,
  MAX_GROUP_BYTES,
  USUAL_GROUPS,
  groupLength,
  lengthAt,
  nameGroup,
  readGroup,
  writeControl,
  writeGroupData,
} from './length-codes';
import { bulkVarintGb } from './varintgb-bulk';

/** Without a count, a group is short where the data ends after a value and the codes left are zero. */
function valuesPresent(r: Reader, { order }: GroupDialect): number {
  const ahead = r.raw.fork();
  const control = ahead.read(8);
  let bytes = 0;
  for (let count = 1; count < GROUP_VALUES; count++) {
    bytes += lengthAt(control, count - 1, order);
    const areCodesLeftZero = groupLength(control) - bytes === GROUP_VALUES - count;
    if (areCodesLeftZero && ahead.remaining < (bytes + 1) * 8) return count;
  }
  return GROUP_VALUES;
}

/**
 * Group varint (Dean, 2009), in the byte layout of FastPFor's `varintgb`.
 *
 *     00 00 01 00   00000101   00000011 00111000   00000001   00000010
 *     │        │    └ 5        └ 824, as a word    └ 1        └ 2
 *     │        └ the length of the first value, less one
 *     └ of the fourth
 */
export const varintgb = defineCodec({
  id: 'varintgb',
  title: 'Group varint',
  family: 'byte',
  summary: 'Four values of one to four bytes each, after a control byte that gives their lengths.',
  options: GROUP_OPTIONS,
  domain: () => ({ min: 0, max: MAX_UINT32, order: 'any' }),
  countSource: () => 'implied',
  encode(values, out, dialect) {
    const numbers = values.numbers();
    for (let first = 0; first < numbers.length; first += GROUP_VALUES) {
      writeControl(out, numbers, first, dialect);
      writeGroupData(out, numbers, first, dialect);
    }
  },
  unit(r, _state, dialect) {
    nameGroup(r);
    r.need(8, 'a control byte');
    const count = r.count === undefined ? valuesPresent(r, dialect) : Math.min(GROUP_VALUES, r.left);
    readGroup(r, r.word(8, 'big'), count, dialect);
  },
  seek(r, _state, _dialect, target, log) {
    if (target.kind !== 'index') return;
    const controls: Span[] = [];
    const last = Math.min(target.index, r.index + r.left) - GROUP_VALUES;
    // The groups at the very end may be short or padding, which only `unit` can tell.
    while (r.index <= last && r.remaining > (1 + MAX_GROUP_BYTES) * 8 + r.maxPadding) {
      const control = r.uint(8, 'big', 'control');
      if (log) controls.push(r.last);
      r.position += groupLength(control) * 8;
      r.skipTo(r.index + GROUP_VALUES);
    }
    if (controls.length === 0) return;
    const hops = plural(controls.length, 'group');
    log?.step(`A control byte gives the length of its group: hop over ${hops}.`, controls);
  },
  bulk: bulkVarintGb,
});

/** `input.count` values in the groups of FastPFor and PISA, from any byte. */
export function openVarintGb(input: CursorInput): Cursor {
  return varintgb.open(input, USUAL_GROUPS);
}
