import { BitReader } from '../../bits/reader';
import { BoundedCursor } from '../../decode/bounded-cursor';
import { openDecoder } from '../../decode/decoder-cursor';
import { unlessDamaged } from '../../decode/diagnostic';
import type { Stream } from '../../decode/stream';
import { describeParts } from '../parts';
import { absentPart } from '../unstored';
import { Body } from './body';
import type { Column } from './chunk';
import { COLUMN, FIRST_PLACE, placeBefore } from './column-decoder';
import { COLUMN_PARTS, COLUMN_VALUES, type ColumnPart } from './parts';

/** In a file this small, a count is taken from the pages, which needs no statistics and cannot be misled by them. */
const MAX_COUNTED_FILE_BYTES = 2 ** 20;
/** Even so, counting gives up after this many decompressed bytes or levels. */
const MAX_COUNTING_WORK = 2 ** 23;

function statedCount({ chunks }: Column, part: ColumnPart): number | undefined {
  const sum = chunks.reduce((total, chunk) => total + (part.countIn?.(chunk) ?? NaN), 0);
  return Number.isSafeInteger(sum) ? sum : undefined;
}

function countInPages({ chunks }: Column, part: ColumnPart): number | undefined {
  let [count, work] = [0, 0];
  for (const chunk of chunks) {
    for (let place = 0, page; (page = chunk.pageAt(place)); place++) {
      if (!part.isInPage(page)) continue;
      if ((work += page.size + page.entries) > MAX_COUNTING_WORK) return undefined;
      count += part.section === 'values' ? new Body(chunk, page).countValues() : page.entries;
    }
  }
  return count;
}

/** "INT32 (DATE), RLE_DICTIONARY + PLAIN, SNAPPY". */
function describeColumn({ type, logicalType, chunks }: Column): string {
  const distinct = (names: string[]): string => [...new Set(names)].join(' + ');
  const encodings = distinct(chunks.flatMap((chunk) => chunk.valueEncodings));
  const compressors = distinct(
    chunks.map((chunk) => chunk.compressor).filter((name) => name !== 'UNCOMPRESSED'),
  );
  return [logicalType ? `${type} (${logicalType})` : type, encodings, compressors].filter(Boolean).join(', ');
}

function absentFrom(column: Column, part: ColumnPart): Stream {
  const others = COLUMN_PARTS.filter((other) => other.isIn(column)).map((other) => other.part);
  const meaning = `${part.absence}${others.length > 0 ? `; this column has ${describeParts(others)}` : ''}`;
  const stream = absentPart(column.source, part.part.many, meaning);
  return part === COLUMN_VALUES ? { ...stream, layout: describeColumn(column) } : stream;
}

export function streamOfColumn(column: Column, part: ColumnPart): Stream {
  if (!part.isIn(column)) return absentFrom(column, part);
  const { source, chunks } = column;
  const isSmall = source.length <= MAX_COUNTED_FILE_BYTES;
  const count =
    (isSmall ? unlessDamaged(() => countInPages(column, part)) : undefined) ?? statedCount(column, part);
  const options = { column, part, count };
  const start = 8 * (chunks.at(0)?.start ?? 0);
  const end = chunks.reduce((last, chunk) => Math.max(last, 8 * chunk.end), start);
  return {
    source,
    layout:
      part === COLUMN_VALUES ? describeColumn(column) : `${part.part.many} of ${describeColumn(column)}`,
    count,
    start,
    end,
    bitLength: chunks.reduce((bits, chunk) => bits + 8 * (chunk.end - chunk.start), 0),
    sizeRemark: 'the whole column, as stored',
    indexNear: (byte) => placeBefore(options, FIRST_PLACE, Infinity, byte).pageFirst,
    open: () =>
      new BoundedCursor(openDecoder(COLUMN, { reader: new BitReader(source, start, end) }, options)),
  };
}
