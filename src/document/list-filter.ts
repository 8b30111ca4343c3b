import type { IndexFile } from '../core/formats/format';
import type { Work } from '../core/work';

const NAMES_PER_SLICE = 2048;
/** Names are kept for quick filtering up to here, and read afresh beyond, to bound memory. */
export const MAX_KEPT_NAMES = 1_000_000;

/** The names of one slice of the lists as a single text, which takes a fraction of the memory of a string for each. */
interface Names {
  readonly text: string;
  readonly ends: Uint32Array;
}

/** Finds lists by name or number. */
export class ListFilter {
  private readonly slices: Names[] = [];
  private hasStarted = false;
  private latest: { filter: string; lists: number[] } | undefined = undefined;

  constructor(private readonly file: IndexFile) {}

  /** Finds every list and reads its name, so that the first filter is as quick as the later ones. */
  private *prepare(): Work<void> {
    const { file, slices } = this;
    while (file.findMoreLists?.()) yield 0;
    const kept = Math.ceil(Math.min(file.listCount, MAX_KEPT_NAMES) / NAMES_PER_SLICE);
    while (slices.length < kept) {
      slices.push(this.readSlice(slices.length));
      if (slices.length < kept) yield slices.length / kept;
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
    const { file, slices } = this;
    const number = /^#?\d+$/.test(filter) ? Number(filter.replace('#', '')) : Infinity;
    const exact: number[] = [];
    const starting: number[] = [];
    const containing: number[] = [];
    for (let first = 0; first < file.listCount; first += NAMES_PER_SLICE) {
      const slice = first / NAMES_PER_SLICE;
      const { text: names, ends } = slices.at(slice) ?? this.readSlice(slice);
      const mayMatch = names.includes(filter) || Math.floor(number / NAMES_PER_SLICE) === slice;
      for (let offset = 0, start = 0; mayMatch && offset < ends.length; start = ends[offset++]) {
        const list = first + offset;
        const name = names.slice(start, ends[offset]);
        const at = name.indexOf(filter);
        if (name === filter || list === number) exact.push(list);
        else if (at >= 0) (at === 0 ? starting : containing).push(list);
      }
      yield first / file.listCount;
    }
    this.latest = { filter, lists: exact.concat(starting, containing) };
    return this.latest.lists;
  }

  private readSlice(slice: number): Names {
    const { file } = this;
    const first = slice * NAMES_PER_SLICE;
    const ends = new Uint32Array(Math.min(NAMES_PER_SLICE, file.listCount - first));
    const names: string[] = [];
    for (let offset = 0, end = 0; offset < ends.length; offset++) {
      names.push(file.nameOf(first + offset)?.toLowerCase() ?? '');
      ends[offset] = end += names[offset].length;
    }
    return { text: names.join(''), ends };
  }
}
