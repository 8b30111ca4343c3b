import assert from 'node:assert/strict';
import { memorySource } from '../../src/core/bits/source';
import { decodeStream } from '../../src/core/decode/stream';
import { explainWindow } from '../../src/core/decode/window';
import { InputError } from '../../src/core/errors';
import {
  type FileInput,
  type IndexFile,
  checkStructure,
  countLists,
  pathOf,
} from '../../src/core/formats/format';
import { recognise } from '../../src/core/formats/open';
import { finish } from '../../src/core/work';
import type { Random } from '../../scripts/detection/random';
import type { Region } from '../../src/core/formats/regions';

/** The file `name`, with the other files as its siblings. */
export function inputOf(name: string, files: Record<string, Uint8Array>): FileInput {
  return {
    name,
    source: memorySource(files[name]),
    sibling: (other) => (other in files ? memorySource(files[other]) : undefined),
    siblingNames: () => Object.keys(files),
  };
}

export function openIndex(name: string, files: Record<string, Uint8Array>): IndexFile {
  const recognised = recognise(inputOf(name, files));
  assert.equal(recognised.kind, 'index');
  return recognised.file;
}

/** The kinds of the diagnostics on a file's own structure. */
export function structureProblemsOf(file: IndexFile): string[] {
  countLists(file);
  return finish(checkStructure(file)).map(({ kind }) => kind);
}

/** The regions of each source follow each other from its first byte to its last. */
export function assertTiled(regions: Region[]): void {
  for (const source of new Set(regions.map((region) => region.source))) {
    const own = regions.filter((region) => region.source === source);
    assert.deepEqual([...own.map(({ from }) => from), source.length], [0, ...own.map(({ to }) => to)]);
  }
}

/** A copy with a few bytes changed, and sometimes cut short. */
export function mutated(bytes: Uint8Array, random: Random): Uint8Array {
  const copy = Uint8Array.from(bytes);
  for (let changes = 1 + random.below(4); changes > 0; changes--) {
    // Headers and footers are small, and are where a change matters most.
    const nearEdge = random.below(Math.min(copy.length, 200));
    const at = random.pick([random.below(copy.length), nearEdge, copy.length - 1 - nearEdge]);
    copy[at] = random.pick([0, 0xff, random.below(256), copy[at] ^ (1 << random.below(8))]);
  }
  return random.below(5) === 0 ? copy.subarray(0, random.below(copy.length)) : copy;
}

/** Does all that the editor would with a damaged file. Only opening it may throw, and only an `InputError`. */
export function assertSurvives(input: FileInput, random: Random): void {
  let file: IndexFile;
  try {
    const recognised = recognise(input);
    if (recognised.kind !== 'index') return;
    file = recognised.file;
  } catch (error) {
    assert.ok(error instanceof InputError, String((error as Error).stack));
    return;
  }
  structureProblemsOf(file);
  assertTiled(file.regions());
  if (file.header) explainWindow(file.header(), 0);
  for (let list = 0; list < file.listCount; list++) {
    file.nameOf(list);
    pathOf(file, list);
    for (const { id: part } of file.parts) {
      const stream = file.streamOf(list, part);
      const { values } = decodeStream(stream);
      assert.ok(stream.start <= stream.end && stream.end <= stream.source.length * 8);
      if (random.below(file.listCount) < 3) explainWindow(stream, random.below(values.length + 1));
    }
  }
}
