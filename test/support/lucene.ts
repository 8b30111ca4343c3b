import assert from 'node:assert/strict';
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { decodeStream } from '../../src/core/decode/stream';
import { entriesOfFolder } from '../../src/core/formats';
import { type IndexFile, countLists, pathOf } from '../../src/core/formats/format';
import { findListNamed } from '../../src/core/formats/names';
import { finish } from '../../src/core/work';
import { openIndex } from './index-checks';

/** From the project's root, where the tests and the fuzzer run. */
export const LUCENE_FIXTURES = 'test/fixtures/lucene';

export interface TrueList {
  readonly path: string[];
  readonly values: number[];
  readonly frequencies: number[];
  readonly positions: number[];
}

/** The files of an index, its commit first. */
export function filesOfIndex(folder: string): Record<string, Uint8Array> {
  const names = readdirSync(folder).filter((name) => !name.includes('.tsv'));
  return Object.fromEntries(
    [...entriesOfFolder(names), ...names].map((name) => [name, readFileSync(join(folder, name))]),
  );
}

export function openCommit(files: Record<string, Uint8Array>): IndexFile {
  return openIndex(Object.keys(files)[0], files);
}

export function listNamed(file: IndexFile, name: string): number {
  return finish(findListNamed(file, name)) ?? assert.fail(`no list is named ${name}`);
}

function rowsOf(text: Buffer): string[][] {
  return text
    .toString()
    .split('\n')
    .slice(1, -1)
    .map((line) => line.split('\t'));
}

const numbersIn = (text = '') => (text === '' ? [] : text.split(/[ ;]/).map(Number));

/** What Lucene's own reader found. Frequencies that are not stored count as ones. */
export function trueLists(folder: string): TrueList[] {
  return rowsOf(gunzipSync(readFileSync(join(folder, 'expected.tsv.gz')))).map((row) => {
    const [values, frequencies, positions] = row.slice(3).map(numbersIn);
    return {
      path: row.slice(0, 3),
      values,
      frequencies: row[4] ? frequencies : values.map(() => 1),
      positions,
    };
  });
}

/** The deleted ids of each segment. */
export function trueDeletions(folder: string): Record<string, number[] | undefined> {
  const path = join(folder, 'expected-deleted.tsv');
  const rows = existsSync(path) ? rowsOf(readFileSync(path)) : [];
  return Object.fromEntries(rows.map(([segment, ids]) => [segment, numbersIn(ids)]));
}

export function assertHolds(
  file: IndexFile,
  lists: readonly TrueList[],
  deleted: ReturnType<typeof trueDeletions>,
): void {
  assert.equal(countLists(file), lists.length);
  lists.forEach((truth, list) => {
    assert.deepEqual(pathOf(file, list), truth.path);
    for (const { id } of file.parts) {
      const stream = file.streamOf(list, id);
      const { values, diagnostics } = decodeStream(stream);
      const wanted = truth[id as 'values'];
      assert.deepEqual(
        [diagnostics, stream.count],
        [[], wanted.length],
        `${truth.path}, ${id}: ${diagnostics[0]?.message}`,
      );
      assert.equal(values.numbers().join(), wanted.join(), `${truth.path}, ${id}`);
    }
    const { deletions } = file.streamOf(list, 'values');
    const gone = deleted[truth.path[0]] ?? [];
    assert.equal(
      truth.values.find((id) => (deletions?.has(id) ?? false) !== gone.includes(id)),
      undefined,
    );
  });
}
