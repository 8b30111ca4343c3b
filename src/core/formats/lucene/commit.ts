import { readHeader } from './envelope';
import type { Rows } from './rows';

/** What `segments_N` says of one segment. */
export interface CommittedSegment {
  readonly name: string;
  readonly id: string;
  /** The name of its `.liv` file, if documents have been deleted. */
  readonly liveFile: string | undefined;
  readonly deleted: number;
  /** Documents that a doc-values field marks as deleted, as Elasticsearch's are. */
  readonly softDeleted: number;
  /** The files of later changes to its doc values. */
  readonly updateFiles: readonly string[];
}

export interface Commit {
  readonly release: string;
  readonly segments: readonly CommittedSegment[];
}

/** Generations are written in base 36 in the names of files. */
export const GENERATION_BASE = 36;
const VERSION_WITH_UPDATE_RECORDS = 11;

/** Three numbers, such as "10.6.0". */
export function readRelease(read: (name: string) => number): string {
  return ['major', 'minor', 'patch'].map((name) => read(name)).join('.');
}

export function readCommit(rows: Rows): Commit {
  const { version } = readHeader(rows, { segments: [10, VERSION_WITH_UPDATE_RECORDS] });
  rows.heading('the release that wrote this commit');
  const release = readRelease((name) => rows.leb(name));
  rows.heading('index');
  rows.leb('major release that created it');
  rows.bigEndian(64, 'changes');
  rows.leb('segment names used');
  const count = rows.bigEndian(32, 'segments');
  if (count > 0) {
    rows.heading('the release of the oldest segment');
    readRelease((name) => rows.leb(name));
  }
  const segments = rows.repeat(count, (number) => readSegment(rows, number, version));
  rows.heading("the application's own data");
  rows.map('key');
  return { release, segments };
}

function readSegment(rows: Rows, number: number, version: number): CommittedSegment {
  rows.heading(`segment ${number}`);
  const name = rows.string('segment name');
  const id = rows.id('segment id');
  rows.string('codec name');
  const generation = rows.generation('generation of deletions');
  const deleted = rows.bigEndian(32, 'deleted documents');
  rows.generation('generation of fields');
  rows.generation('generation of doc values');
  const softDeleted = rows.bigEndian(32, 'soft-deleted documents');
  if (rows.flag('has a state id')) rows.id('state id');
  const fieldFiles = rows.strings('field file');
  const valueFiles = rows.repeat(rows.bigEndian(32, 'updated fields'), () => {
    rows.bigEndian(32, 'field');
    return rows.strings('doc-values file');
  });
  if (version >= VERSION_WITH_UPDATE_RECORDS) {
    rows.repeat(rows.bigEndian(32, 'update records'), () => {
      rows.bigEndian(32, 'field');
      rows.generation('generation');
      rows.repeat(rows.bigEndian(32, 'further generations'), () => rows.generation('generation'));
    });
  }
  const liveFile =
    generation === undefined ? undefined : `${name}_${generation.toString(GENERATION_BASE)}.liv`;
  return { name, id, liveFile, deleted, softDeleted, updateFiles: [...fieldFiles, ...valueFiles.flat()] };
}
