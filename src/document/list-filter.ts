import type { IndexFile } from '../core/formats/format';
import type { Work } from '../core/work';

const NAMES_PER_SLICE = 2048;
/** Names are kept for quick filtering up to here, and read afresh beyond, to bound memory. */
export const MAX_KEPT_NAMES = 1_000_000;

/** Finds lists by name or number. */
export class ListFilter {
  private readonly names: string[] = [];
  private hasStarted = false;
  private latest: { filter: string; lists: number[] } | undefined = undefined;

  constructor(private readonly file: IndexFile) {}

  /** Finds every list and reads its name, so that the first filter is as quick as the later ones. */
  private *prepare(): Work<void> {
    const { file, names } = this;
    while (file.findMoreLists?.()) yield 0;
    const kept = Math.min(file.listCount, MAX_KEPT_NAMES);
    while (names.length < kept) {
      names.push(this.readName(names.length));
      if (names.length % NAMES_PER_SLICE === 0) yield names.length / kept;
    }
  }

  /** Prepares for at most so long, and returns whether all is ready. The first call returns at once, for the first paint. */
  *prepareFor(milliseconds: number): Work<boolean> {
    const deadline = performance.now() + (this.hasStarted ? milliseconds : 0);
    this.hasStarted = true;
    for (const fraction of this.prepare()) {
      if (performance.now() >= deadline) return false;
      yield fraction;
    }
    return true;
  }

  /** Lists whose name contains the text: the exact name first, then names that start with it, then the rest. */
  *matching(text: string): Work<number[]> {
    const filter = text.trim().toLowerCase();
    if (this.latest?.filter === filter) return this.latest.lists;
    yield* this.prepare();
    const { file, names } = this;
    const number = /^#?\d+$/.test(filter) ? Number(filter.replace('#', '')) : Infinity;
    const exact: number[] = [];
    const starting: number[] = [];
    const containing: number[] = [];
    for (let list = 0; list < file.listCount; list++) {
      const name = list < names.length ? names[list] : this.readName(list);
      const at = name.indexOf(filter);
      if (name === filter || list === number) exact.push(list);
      else if (at >= 0) (at === 0 ? starting : containing).push(list);
      if (list % (NAMES_PER_SLICE * 8) === 0) yield list / file.listCount;
    }
    this.latest = { filter, lists: exact.concat(starting, containing) };
    return this.latest.lists;
  }

  private readName(list: number): string {
    return this.file.nameOf(list)?.toLowerCase() ?? '';
  }
}
