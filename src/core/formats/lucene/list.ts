import type { FieldInfo } from './descriptions';
import type { StoredFile } from './files';
import type { Term } from './term-block';
import type { PostingsVersion } from './versions';

/** The files that hold the lists of some fields of a segment, in one format. */
export interface PostingsFiles {
  readonly version: PostingsVersion;
  /** The segment's number of documents; Infinity without its `.si` file. */
  readonly documents: number;
  readonly tim: StoredFile;
  readonly doc: StoredFile;
  readonly pos: StoredFile | undefined;
  readonly pay: StoredFile | undefined;
}

/** All that the decoders need to know of one term's list. */
export interface List {
  readonly files: PostingsFiles;
  readonly info: FieldInfo;
  readonly term: Term;
}

/** One reading of a list. */
export interface ListOptions {
  readonly list: List;
  /** False where the next term is damaged, so that the reader reaches to the end of the file. */
  readonly isEndKnown: boolean;
  /**
   * Ids and frequencies lie between each other, and each reading steps over the other. `frequencies alone` checks
   * nothing against them, and `size` only finds how many bits they take.
   */
  readonly wanted: 'ids' | 'frequencies' | 'frequencies alone' | 'size' | 'positions';
}
