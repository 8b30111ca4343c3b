// A Parquet file, whose lists are its leaf columns. docs/parquet.md describes what is read of it.
import { byteSpan } from '../../bits/span';
import { Damage, describeProblem, mismatch } from '../../decode/diagnostic';
import type { Stream } from '../../decode/stream';
import { DamagedInputError, InputError } from '../../errors';
import { formatInt, plural } from '../../wording';
import { type Format, type IndexFile, type Payload, fileError } from '../format';
import { Chunk, type Column } from './chunk';
import {
  ENCRYPTED_MAGIC,
  type Footer,
  MAGIC,
  MAGIC_BYTES,
  footerStream,
  magicAt,
  readFooter,
} from './footer';
import { PageSource } from './page-source';
import { COLUMN_PARTS, COLUMN_VALUES, type ColumnPart } from './parts';
import { regionsOf } from './regions';
import { leavesOf } from './schema';
import { streamOfColumn } from './streams';
import { asStructs, asText } from './thrift';
import { verifyColumns } from './verify';

const FILE_NAME = /\.(parquet|parq|pq)$/i;
/** Others may leave out of a nested column's null count its empty lists, or the nulls above it. */
const COUNTS_NESTED_NULLS = /^parquet-(mr|cpp-arrow) /;
/** The first byte of a page header, and so the fifth of nearly every file. */
const FIRST_FIELD = '\x15';

function readColumns(source: PageSource, footer: Footer): Column[] {
  const { schema, row_groups: groups, created_by: writer } = footer.content;
  const countsNestedNulls = COUNTS_NESTED_NULLS.test(asText(writer) ?? '');
  for (const [name, member] of Object.entries({ schema, 'row groups': groups })) {
    if (Array.isArray(member) && asStructs(member).length === member.length) continue;
    const sides = { expected: 'a list of structs', found: 'none' };
    throw new Damage(mismatch('header', `The footer has no ${name}.`, sides, footer.span));
  }
  const columns = leavesOf(asStructs(schema), footer.span).map((leaf): Column => {
    const isFlat = leaf.path.length === 1 && leaf.maxRepetition === 0;
    return { ...leaf, source, chunks: [], trustsNullCounts: isFlat || countsNestedNulls };
  });
  for (const [number, group] of asStructs(groups).entries()) {
    const chunks = asStructs(group.columns);
    if (chunks.length !== columns.length) {
      const message = `Row group ${formatInt(number)} does not have one chunk for each column.`;
      throw new Damage(
        mismatch('count', message, { expected: columns.length, found: chunks.length }, footer.span),
      );
    }
    columns.forEach((column, at) => column.chunks.push(new Chunk(column, number, chunks[at], footer)));
  }
  return columns;
}

function refuseIfNoneIsRead(columns: readonly Column[]): void {
  const chunks = columns
    .flatMap((column) => column.chunks)
    .filter(({ entries, obstacle }) => entries > 0 || obstacle);
  if (chunks.length === 0 || chunks.some(({ obstacle }) => !obstacle)) return;
  throw new InputError(
    `No column of this Parquet file can be read: the first ${chunks[0].obstacle}. Pages are read if they lie in the file, are not encrypted, and are plain or under Snappy, gzip, zstd or LZ4.`,
  );
}

function partOf(id: string): ColumnPart {
  return COLUMN_PARTS.find(({ part }) => part.id === id) ?? COLUMN_VALUES;
}

function openFile(source: PageSource): IndexFile {
  const footer = readFooter(source);
  const columns = readColumns(source, footer);
  refuseIfNoneIsRead(columns);
  const writer = asText(footer.content.created_by)?.replace(/ \(build .*/s, '');
  const groups = plural(asStructs(footer.content.row_groups).length, 'row group');
  const streams = new Map<string, Stream>();
  const magic = { expected: MAGIC, found: 'other bytes' };
  return {
    format: 'parquet',
    title: `Parquet file of ${groups}${writer ? `, written by ${writer.replace(/\p{C}/gu, ' ').slice(0, 80)}` : ''}`,
    listCount: columns.length,
    parts: COLUMN_PARTS.filter(
      (part) => part === COLUMN_VALUES || columns.some((column) => part.isIn(column)),
    ).map(({ part }) => part),
    repeatsProblems: 'in the file',
    diagnostics:
      magicAt(source, 0) === MAGIC
        ? []
        : [
            fileError(
              'header',
              'The file does not start as a Parquet file does.',
              magic,
              byteSpan(0, MAGIC_BYTES),
            ),
          ],
    nameOf: (list) => columns[list].path.join('.'),
    pathOf: (list) => [...columns[list].path],
    isUndecoded: (list) =>
      columns[list].chunks.some(
        ({ entries, obstacle }) =>
          obstacle !== undefined || (entries > 0 && !COLUMN_VALUES.isIn(columns[list])),
      ),
    listAt(_source, byte) {
      const list = columns.findIndex(({ chunks }) =>
        chunks.some(({ start, end }) => byte >= start && byte < end),
      );
      return list < 0 ? undefined : list;
    },
    streamOf(list, part) {
      const key = `${list} ${part}`;
      const stream = streams.get(key) ?? streamOfColumn(columns[list], partOf(part));
      streams.set(key, stream);
      return stream;
    },
    // A column without values has its bytes compared too, or two that differ would pass for identical.
    payloadsOf: (list, part) =>
      (partOf(part) === COLUMN_VALUES || partOf(part).isIn(columns[list]) ? columns[list].chunks : []).map(
        ({ start, end }): Payload => ({
          start: 8 * start,
          end: 8 * end,
          order: 'lsb',
          layout: undefined,
          first: 0,
          base: 0,
        }),
      ),
    regions: () => regionsOf(source, footer, columns),
    header: () => footerStream(source, footer),
    verify: () => verifyColumns(footer, columns),
  };
}

export const PARQUET_FORMAT: Format = {
  id: 'parquet',
  open({ source, name }) {
    const [head, isNamed] = [magicAt(source, 0), FILE_NAME.test(name)];
    if (head !== MAGIC && head !== ENCRYPTED_MAGIC && !isNamed) return undefined;
    const tail = magicAt(source, source.length - MAGIC_BYTES);
    if (tail === ENCRYPTED_MAGIC)
      throw new InputError('This Parquet file is encrypted, footer and all, so its columns cannot be read.');
    const isCut = head === MAGIC && (isNamed || magicAt(source, MAGIC_BYTES).startsWith(FIRST_FIELD));
    if (tail !== MAGIC && !isCut) return undefined;
    try {
      return openFile(new PageSource(source));
    } catch (error) {
      if (!(error instanceof Damage)) throw error;
      throw new DamagedInputError(`This Parquet file cannot be opened. ${describeProblem(error.problem)}`);
    }
  },
};
