import { lastPassing } from '../../codecs/shared/directory-cursor';
import { Damage, type Problem } from '../../decode/diagnostic';
import { IntList } from '../../int-list';
import { formatInt, hexOf } from '../../wording';
import type { FieldInfo } from './descriptions';
import type { StoredFile } from './files';
import { type Term, TermBlock } from './term-block';
import type { PostingsVersion } from './versions';

const KEPT_BLOCKS = 16;
const MAX_TERM_BYTES = 32_766;
const STRICT_UTF8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

/** The blocks read last. One serves a whole index, so that memory does not grow with its fields. */
export class RecentBlocks {
  private readonly blocks: TermBlock[] = [];

  get(file: StoredFile, offset: number): TermBlock {
    const { blocks } = this;
    for (let at = blocks.length - 1; at >= 0; at--) {
      if (blocks[at].offset === offset && blocks[at].file === file) return blocks[at];
    }
    const block = new TermBlock(file, offset);
    if (blocks.push(block) > KEPT_BLOCKS) blocks.shift();
    return block;
  }
}

/** A block on the way from the root to the next term. */
interface Visit {
  readonly offset: number;
  readonly prefix: string;
  block?: TermBlock;
  /** The entries passed so far, and how many of them were terms. */
  entries: number;
  terms: number;
}

/**
 * The terms of one field, numbered in their order. They are found by walking the tree of blocks, which need not
 * decode a term. All that is kept is where each run of terms lies: those of one block with no child between them.
 */
export class Dictionary {
  /** The number of terms found so far. */
  count = 0;
  /** The damage that ended the walk. */
  problem: Problem | undefined = undefined;
  private readonly path: Visit[];
  /** Children lie before their parent and in order, so no block still to come starts before this. */
  private passedBytes = 0;
  /** Three numbers for each run: its first term's ordinal, its block's offset, and that term's place in the block. */
  private readonly runs = new IntList(0);
  private readonly prefixes: string[] = [];
  private latestRun = 0;

  constructor(
    readonly file: StoredFile,
    private readonly root: number,
    private readonly info: FieldInfo,
    private readonly version: PostingsVersion,
    private readonly recent: RecentBlocks,
  ) {
    this.path = [{ offset: root, prefix: '', entries: 0, terms: 0 }];
  }

  get hasFoundAll(): boolean {
    return this.path.length === 0;
  }

  /** Goes on to the end of a run, or into a child. */
  walkOn(): void {
    const visit = this.path.at(-1);
    try {
      if (visit) this.walkIn(visit, (visit.block ??= new TermBlock(this.file, visit.offset)));
    } catch (error) {
      if (!(error instanceof Damage)) throw error;
      this.problem = error.problem;
      this.path.length = 0;
    }
  }

  /** Whether there is a term of that ordinal, walking on to it where need be. */
  has(ordinal: number): boolean {
    while (ordinal >= this.count && !this.hasFoundAll) this.walkOn();
    return ordinal < this.count;
  }

  /** For a term that has been found. Throws `Damage`. */
  termAt(ordinal: number): Term {
    const run = this.runOf(ordinal);
    return this.blockOf(run).terms(this.info, this.version)[this.placeOf(ordinal, run)];
  }

  /** The term itself, or `hex:` and its bytes where they are not text. Throws `Damage`. */
  textAt(ordinal: number): string {
    const run = this.runOf(ordinal);
    return textOf(this.prefixes[run] + this.blockOf(run).termEntries[this.placeOf(ordinal, run)].suffix);
  }

  /** The offset at which the field's blocks end: the root's come last. Throws `Damage`. */
  findEnd(): number {
    let block = new TermBlock(this.file, this.root);
    while (!block.isLast) block = new TermBlock(this.file, block.end);
    return block.end;
  }

  private walkIn(visit: Visit, block: TermBlock): void {
    const { entryCount, isLeaf } = block;
    let end = isLeaf ? entryCount : visit.entries;
    while (end < entryCount && block.entries[end].child === undefined) end++;
    const terms = end - visit.entries;
    if (terms > 0) {
      for (const number of [this.count, visit.offset, visit.terms]) this.runs.push(number);
      this.prefixes.push(visit.prefix);
      this.count += terms;
      visit.terms += terms;
    }
    visit.entries = end + 1;

    if (end < entryCount) {
      const { suffix, child = 0 } = block.entries[end];
      const prefix = visit.prefix + suffix;
      if (child < this.passedBytes || child >= block.offset || prefix.length > MAX_TERM_BYTES) {
        const expected = `a byte from ${formatInt(this.passedBytes)} to ${formatInt(block.offset - 1)}`;
        throw block.damage('points at a child that cannot be one', { expected, found: child });
      }
      this.path.push({ offset: child, prefix, entries: 0, terms: 0 });
      return;
    }
    this.path.pop();
    if (block.isLast) this.passedBytes = block.end;
    else this.path.push({ offset: block.end, prefix: visit.prefix, entries: 0, terms: 0 });
  }

  private runOf(ordinal: number): number {
    const { data } = this.runs;
    const last = this.prefixes.length - 1;
    const run = this.latestRun;
    if (data[3 * run] <= ordinal && (run === last || ordinal < data[3 * run + 3])) return run;
    return (this.latestRun = lastPassing(0, last, (other) => data[3 * other] <= ordinal));
  }

  private blockOf(run: number): TermBlock {
    return this.recent.get(this.file, this.runs.data[3 * run + 1]);
  }

  private placeOf(ordinal: number, run: number): number {
    return ordinal - this.runs.data[3 * run] + this.runs.data[3 * run + 2];
  }
}

/** `term` has a character for each byte. */
function textOf(term: string): string {
  const mayBeText = /^[ -~\x80-\xff]+$/.test(term) && !term.startsWith('hex:');
  if (mayBeText && !/[\x80-\xff]/.test(term)) return term;
  const bytes = Uint8Array.from(term, (character) => character.charCodeAt(0));
  try {
    if (mayBeText) return STRICT_UTF8.decode(bytes);
  } catch {
    // It is not UTF-8.
  }
  return `hex:${hexOf(bytes)}`;
}
