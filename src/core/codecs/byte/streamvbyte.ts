import type { Cursor, CursorInput } from '../../decode/cursor';
import type { Reader } from '../../decode/reader';
import { MAX_UINT32 } from '../../integers';
import { formatInt, plural } from '../../wording';
import { defineCodec } from '../codec';
import {
  GROUP_LENGTHS,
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
import { bulkStreamVByte } from './varintgb-bulk';

export interface StreamVByteState {
  /** At the next control byte, while the decoder's own reader is at the next data byte. */
  readonly controls: Reader;
  readonly dataStart: number;
}

/** The size that a count implies grows with it, so at most one count fills the data. */
function recoverCount(r: Reader, { order }: GroupDialect): number {
  const controls = r.raw.fork();
  const available = Math.floor(controls.remaining / 8);
  const least = available - (r.maxPadding >>> 3);
  let count = 0;
  let size = 0;
  while (size < least) {
    const control = controls.read(8);
    size++;
    if (size + MAX_GROUP_BYTES <= least) {
      size += groupLength(control);
      count += GROUP_VALUES;
      continue;
    }
    for (let place = 0; place < GROUP_VALUES && (place === 0 || size < least); place++, count++) {
      size += lengthAt(control, place, order);
    }
  }
  if (size <= available) return count;
  const message =
    'No number of values makes the control bytes and their data end where the data does. Give the count.';
  throw r.damage('count', message, {
    expected: `${plural(size, 'byte')} for ${plural(count, 'value')}`,
    found: plural(available, 'byte'),
    span: controls.span(r.position),
  });
}

/**
 * Stream VByte (Lemire, Kurz and Rupp, 2018) is group varint with all control bytes in front:
 *
 *     00 00 01 00   00 00 00 00  …    00000101   00000011 00111000   00000001  …
 *     └ values 3..0 └ values 7..4     └ value 0  └ value 1           └ value 2
 */
export const streamvbyte = defineCodec({
  id: 'streamvbyte',
  title: 'Stream VByte',
  family: 'byte',
  summary: 'The 2-bit lengths of all values, then their bytes. The defaults are the StreamVByte library’s.',
  traits: { hasSeparateArrays: true },
  options: { ...GROUP_OPTIONS, lengths: GROUP_LENGTHS },
  domain: () => ({ min: 0, max: MAX_UINT32, order: 'any' }),
  // Unused codes look like zeros where those take no bytes.
  countSource: ({ lengths }) => (lengths === '0124' ? 'needed' : 'implied'),
  encode(values, out, dialect) {
    const numbers = values.numbers();
    for (const write of [writeControl, writeGroupData]) {
      for (let first = 0; first < numbers.length; first += GROUP_VALUES) write(out, numbers, first, dialect);
    }
  },
  joinsSteps: true,
  start(r, dialect): StreamVByteState {
    r.count ??= recoverCount(r, dialect);
    const controls = r.at(r.position, { lane: 'control' });
    const controlBits = Math.ceil(r.count / GROUP_VALUES) * 8;
    r.need(controlBits, 'the control bytes');
    r.skip(controlBits);
    return { controls, dataStart: r.position };
  },
  unit(r, { controls }, dialect) {
    nameGroup(r);
    readGroup(r, controls.word(8, 'big'), Math.min(GROUP_VALUES, r.left), dialect, 'data');
  },
  seek(r, { controls }, dialect, target, log) {
    if (target.kind !== 'index') return;
    const [controlsFrom, dataFrom] = [controls.position, r.position];
    const last = Math.min(target.index, r.index + r.left) - GROUP_VALUES;
    while (r.index <= last && r.remaining >= MAX_GROUP_BYTES * 8) {
      r.position += groupLength(controls.bits(8, 'control'), dialect) * 8;
      r.skipTo(r.index + GROUP_VALUES);
    }
    if (controls.position === controlsFrom) return;
    const summed = plural((controls.position - controlsFrom) / 8, 'control byte');
    const skipped = plural((r.position - dataFrom) / 8, 'data byte');
    log?.step(`Add up the lengths in ${summed}: skip ${skipped} unread, to value ${formatInt(r.index)}.`, [
      controls.span(controlsFrom),
    ]);
  },
  progress: (r, { controls, dataStart }) => controls.position + r.position - dataStart,
  bulk: bulkStreamVByte,
});

/** `input.count` values as the StreamVByte library and PISA write them, from any byte. */
export function openStreamVByte(input: CursorInput): Cursor {
  return streamvbyte.open(input, USUAL_GROUPS);
}
