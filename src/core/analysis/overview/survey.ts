import { Sink } from '../../decode/sink';
import type { Stream } from '../../decode/stream';
import type { Heading, IndexFile } from '../../formats/format';
import { joinWithAnd } from '../../formats/parts';
import type { Work } from '../../work';
import { findAllLists, portionsOf } from '../portions';
import { ByteTally } from './byte-map';
import type { FileOverview, LengthClass } from './report';

const LISTS_PER_YIELD = 64;
/** Some formats walk a list to find its size, so a long one is followed by a pause. */
const LONG_LIST = 1024;

/** The least length of a list's class: 0, 1, 2, 10, 100 and so on. */
export function leastOfClass(count: number): number {
  if (count < 10) return Math.min(count, 2);
  let least = 10;
  while (least * 10 <= count) least *= 10;
  return least;
}

/** What the survey knows of one part. */
interface PartTally {
  count: number;
  bits: number;
  /** The place of an earlier part whose bits it shares, as ids and frequencies do that alternate. */
  sharesWith: number | undefined;
  /** Its stream in the latest list, and that stream's size. */
  latest: Stream | undefined;
  latestBits: number;
}

/**
 * One pass over the lists of a file, which takes their counts and sizes as the file states them, and decodes only
 * where it states no count. It keeps 16 bytes for each list, and can describe what it has at any pause.
 */
export class Survey {
  /** For each list: its number of values, and the size of all its parts. */
  counts = new Float64Array(0);
  bits = new Float64Array(0);
  headings: readonly Heading[] = [];
  measuredLists = 0;
  isComplete = false;
  private fraction = 0;
  /** False where a stream can only give the size of its whole list. */
  private hasSizesOfParts = true;
  private bytes: ByteTally | undefined = undefined;
  private readonly parts: PartTally[];
  private readonly lengths = new Map<number, LengthClass>();
  private readonly out = new Sink();

  constructor(readonly file: IndexFile) {
    this.parts = file.parts.map(() => ({
      count: 0,
      bits: 0,
      sharesWith: undefined,
      latest: undefined,
      latestBits: 0,
    }));
  }

  /** Call it once. */
  *run(): Work<void> {
    const { file, parts } = this;
    const lists = yield* findAllLists(file);
    this.headings = yield* headingsOf(file);
    const bytes = (this.bytes = new ByteTally(file.regions(), file.parts));
    const counts = (this.counts = new Float64Array(lists));
    this.bits = new Float64Array(lists);
    for (let list = 0; list < lists; list++) {
      for (let place = 0; place < parts.length; place++) {
        const stream = file.streamOf(list, file.parts[place].id);
        if (stream.sizeRemark === undefined) {
          const bits = this.ownBitsOf(stream, place);
          if (bits > 0) bytes.add(stream, bits, list, place);
          parts[place].bits += bits;
          this.bits[list] += bits;
        } else {
          this.hasSizesOfParts = false;
          this.bits[list] = Math.max(this.bits[list], stream.bitLength);
        }
        const before = parts[place].count;
        if (stream.count !== undefined) parts[place].count += stream.count;
        else if (place > 0 && file.parts[place].isPerValue) parts[place].count += counts[list];
        else yield* this.countByDecoding(stream, place);
        if (place === 0) counts[list] = stream.count ?? parts[0].count - before;
      }
      this.noteLength(counts[list], this.bits[list]);
      this.measuredLists++;
      if (list % LISTS_PER_YIELD === 0 || counts[list] > LONG_LIST) yield (this.fraction = list / lists);
    }
    this.fraction = 1;
    this.isComplete = true;
  }

  describe(): FileOverview {
    const { file, parts, isComplete, measuredLists, fraction } = this;
    const names = file.parts.map(({ title }) => title.toLowerCase());
    const sharedNames = names.map((_, place) =>
      joinWithAnd(names.filter((__, other) => other === place || parts[other].sharesWith === place)),
    );
    const byteMaps = this.bytes?.describe(sharedNames, isComplete) ?? [];
    const stored = this.bytes?.regions.filter(({ isDecompressed }) => !isDecompressed) ?? [];
    const lengths = this.describeLengths();
    return {
      format: file.format,
      title: file.title,
      isComplete,
      measuredLists,
      fraction,
      documents: file.documents ?? file.universe,
      files: new Set(stored.map(({ path }) => path)).size,
      bytes: byteMaps.find(({ isDecompressed }) => !isDecompressed)?.bytes ?? 0,
      lists: file.listCount,
      count: parts.at(0)?.count ?? 0,
      bits: lengths.reduce((sum, { bits }) => sum + bits, 0),
      parts: parts.map(({ count, bits }, place) => ({
        id: file.parts[place].id,
        name: names[place],
        count,
        bits: this.hasSizesOfParts ? bits : undefined,
      })),
      byteMaps,
      lengths,
      diagnostics: file.diagnostics,
    };
  }

  /** Bits that a stream has in common with an earlier part, or with the list before, count only there. */
  private ownBitsOf(stream: Stream, place: number): number {
    const { parts } = this;
    const bits = Math.max(0, stream.bitLength);
    let isShared = false;
    for (let other = 0; other <= place && !isShared && bits > 0; other++) {
      const { latest, latestBits } = parts[other];
      isShared =
        latestBits === bits &&
        latest?.source === stream.source &&
        latest.start === stream.start &&
        latest.end === stream.end &&
        stream.end - stream.start === bits;
      if (isShared && other < place) parts[place].sharesWith = other;
    }
    parts[place].latest = stream;
    parts[place].latestBits = bits;
    return isShared ? 0 : bits;
  }

  private *countByDecoding(stream: Stream, place: number): Work<void> {
    const { parts, measuredLists, counts } = this;
    for (const { values, progress } of portionsOf(stream, {}, this.out)) {
      parts[place].count += values.length;
      yield (this.fraction = (measuredLists + (place + progress) / parts.length) / counts.length);
    }
  }

  private noteLength(count: number, bits: number): void {
    const min = leastOfClass(count);
    const alike = this.lengths.get(min) ?? emptyClass(min);
    if (alike.lists++ === 0) this.lengths.set(min, alike);
    alike.count += count;
    alike.bits += bits;
  }

  /** From the shortest class that has lists to the longest, without holes. */
  private describeLengths(): LengthClass[] {
    const found = [...this.lengths.keys()];
    const classes: LengthClass[] = [];
    for (let min = Math.min(...found); min <= Math.max(...found); min = leastAbove(min))
      classes.push({ ...(this.lengths.get(min) ?? emptyClass(min)) });
    return classes;
  }
}

function leastAbove(min: number): number {
  return min < 2 ? min + 1 : min === 2 ? 10 : min * 10;
}

function emptyClass(min: number): LengthClass {
  return { min, max: leastAbove(min) - 1, lists: 0, count: 0, bits: 0 };
}

/** Where the format does not state them, they are found from the path of every list. */
function* headingsOf(file: IndexFile): Work<Heading[]> {
  if (file.headings) return file.headings();
  const headings: Heading[] = [];
  for (let list = 0; file.pathOf && list < file.listCount; list++) {
    const path = file.pathOf(list).slice(0, -1);
    const latest = headings.at(-1)?.path;
    if (latest?.length !== path.length || latest.some((name, depth) => name !== path[depth]))
      headings.push({ path, first: list });
    if (list % LISTS_PER_YIELD === 0) yield 0;
  }
  return headings;
}
