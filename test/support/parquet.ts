import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { IndexFile } from '../../src/core/formats/format';
import { findListNamed } from '../../src/core/formats/names';
import { finish } from '../../src/core/work';
import { openIndex } from './index-checks';

export const PARQUET_FIXTURES = 'test/fixtures/parquet';
export const WORDS = ['ice', 'iceberg', 'icicle', 'água', 'sea'];

export const fixtureBytes = (name: string) => readFileSync(join(PARQUET_FIXTURES, `${name}.parquet`));
export const openParquet = (bytes: Uint8Array) => openIndex('a.parquet', { 'a.parquet': bytes });
export const columnOf = (file: IndexFile, name: string, part = 'values') =>
  file.streamOf(finish(findListNamed(file, name))!, part);

/** What `of` gives for each row of the table that scripts/fixtures/parquet/write.py writes. */
export const overRows = <Entry>(of: (row: number) => Entry | Entry[]) =>
  Array.from({ length: 600 }, (_, row) => row).flatMap(of);

export const FIXTURE_VALUES: Record<string, (number | bigint)[]> = {
  id: overRows((row) => 1000 + 3 * row + (row % 3)),
  wide: overRows((row) => (row % 7 === 3 ? [] : BigInt((row % 5) - 2) * 2n ** 60n + BigInt(row))),
  unsigned: overRows((row) => 2 ** 32 - 1 - (row % 9)),
  huge: overRows((row) => 2n ** 64n - 1n - BigInt(row % 4)),
  sparse: [-249, -499],
  flag: overRows((row) => (row % 11 === 0 ? [] : Number(row % 3 === 0))),
  word: [],
  'items.list.element': overRows((row) => [[], [], [row], [row, -1]][row % 4]),
};

/** Thrift's compact form of a struct by field id. A number is an i32, and an array a list of structs. */
function thrift(struct: object): number[] {
  const varint = (n: number): number[] => (n < 128 ? [n] : [(n % 128) + 128, ...varint(Math.floor(n / 128))]);
  const fields = Object.entries(struct).flatMap(([id, value]: [string, unknown]) => {
    const field = (type: number, payload: number[]) => [type, ...varint(2 * Number(id)), ...payload];
    if (typeof value === 'number') return field(5, varint(value < 0 ? -2 * value - 1 : 2 * value));
    if (typeof value === 'string') return field(8, [value.length, ...Buffer.from(value)]);
    if (Array.isArray(value)) return field(9, [0xfc, ...varint(value.length), ...value.flatMap(thrift)]);
    return value === undefined ? [] : field(12, thrift(value as object));
  });
  return [...fields, 0];
}

export interface CraftedPage {
  body: Uint8Array | number[];
  entries: number;
  /** Before compression. */
  size?: number;
  /** Further members of a version 1 header, by id. */
  header?: object;
}

/** A file of one INT32 column, for what no library at hand writes. The other arguments add members by id. */
export function craftParquet(
  groups: CraftedPage[][],
  { element = {}, metadata = {}, chunk = {} } = {},
): Buffer {
  const pieces = [Buffer.from('PAR1')];
  let [offset, total] = [4, 0];
  const rowGroups = groups.map((pages) => {
    const start = offset;
    for (const { body, entries, size = body.length, header } of pages) {
      const head = thrift({ 1: 0, 2: size, 3: body.length, 5: { 1: entries, 2: 0, 3: 3, 4: 3, ...header } });
      pieces.push(Buffer.from(head), Buffer.from(body));
      offset += head.length + body.length;
    }
    const rows = pages.reduce((sum, { entries }) => sum + entries, 0);
    total += rows;
    return {
      1: [{ 3: { 1: 1, 4: 0, 5: rows, 7: offset - start, 9: start, ...metadata }, ...chunk }],
      3: rows,
    };
  });
  const schema = [
    { 4: 'root', 5: 1 },
    { 1: 1, 3: 0, 4: 'n', ...element },
  ];
  const footer = Buffer.from(thrift({ 2: schema, 3: total, 4: rowGroups }));
  return Buffer.concat([...pieces, footer, words(footer.length), Buffer.from('PAR1')]);
}

export const words = (...values: number[]) => Buffer.from(Int32Array.from(values).buffer);
