import type { ByteSource } from '../../bits/source';
import { lastPassing } from '../../codecs/shared/directory-cursor';
import type { Stream } from '../../decode/stream';
import type { Part } from '../../formats/parts';
import { type Region, UNCLAIMED } from '../../formats/regions';
import type { ByteMap, ByteShare, RegionFigures } from './report';
import { groupBy } from '../group-by';

/** The bits that one part has in one region, and the list that has the most of them. */
interface PartTally {
  bits: number;
  most: number;
  list: number;
}

interface RegionTally {
  readonly region: Region;
  readonly number: number;
  readonly parts: (PartTally | undefined)[];
}

/** Gives the bits of each stream to the region that it lies in. */
export class ByteTally {
  private readonly tallies: RegionTally[];
  private readonly bySource: Map<ByteSource, RegionTally[]>;

  constructor(
    readonly regions: readonly Region[],
    private readonly parts: readonly Part[],
  ) {
    this.tallies = regions.map((region, number) => ({ region, number, parts: [] }));
    this.bySource = groupBy(this.tallies, ({ region }) => region.source);
  }

  /** `place` is that of the stream's part. A stream that lies in no one region is left out. */
  add({ source, start, end }: Stream, bits: number, list: number, place: number): void {
    const own = this.bySource.get(source);
    if (!own) return;
    const { region, parts } = own[lastPassing(0, own.length - 1, (at) => own[at].region.from * 8 <= start)];
    if (region.parts.length === 0 || end > region.to * 8) return;
    const tally = (parts[place] ??= { bits: 0, most: 0, list });
    tally.bits += bits;
    if (bits <= tally.most) return;
    tally.most = bits;
    tally.list = list;
  }

  /** `names` are those of the parts. */
  describe(names: readonly string[], isComplete: boolean): ByteMap[] {
    const layers = groupBy(this.tallies, ({ region }) => region.isDecompressed === true);
    return [false, true].flatMap((isDecompressed) => {
      const tallies = layers.get(isDecompressed);
      if (!tallies) return [];
      const named = [...groupBy(tallies, ({ region }) => region.name)].map(([name, own]) => {
        const hasParts = own.some(({ parts }) => parts.length > 0);
        const suffix = hasParts ? (isComplete ? ', the rest' : ', not yet measured') : '';
        return { name, own, shares: own.flatMap((tally) => this.sharesOf(tally, names, suffix)) };
      });
      const regions = named.map(({ name, own, shares }): RegionFigures => {
        const paths = [...new Set(own.flatMap(({ region }) => region.path ?? []))];
        return { name, bytes: sumOf(shares), paths, shares: merged(shares) };
      });
      regions.sort((left, right) => right.bytes - left.bytes);
      const shares = merged(named.flatMap((each) => each.shares));
      return [{ isDecompressed, bytes: sumOf(regions), shares, regions }];
    });
  }

  private sharesOf(
    { region, number, parts }: RegionTally,
    names: readonly string[],
    suffix: string,
  ): ByteShare[] {
    const shares: ByteShare[] = [];
    let left = region.to - region.from;
    for (const [place, tally] of parts.entries()) {
      if (!tally) continue;
      // Damaged offsets can make lists overlap, and claim more than there is.
      const bytes = Math.min(left, Math.round(tally.bits / 8));
      const largest = { list: tally.list, part: this.parts[place].id };
      shares.push({ name: names[place], bytes, kind: 'part', place, largest });
      left -= bytes;
    }
    const isOfLists = suffix === '' && region.parts.length > 0;
    const kind = region.name === UNCLAIMED ? 'unclaimed' : isOfLists ? 'lists' : 'bookkeeping';
    shares.push({ name: region.name + suffix, bytes: left, kind, largest: { region: number } });
    return shares.filter(({ bytes }) => bytes > 0);
  }
}

function sumOf(figures: readonly { bytes: number }[]): number {
  return figures.reduce((sum, { bytes }) => sum + bytes, 0);
}

/** One share for each name: the parts in their order, and then the others by size. */
function merged(shares: readonly ByteShare[]): ByteShare[] {
  const rankOf = ({ place }: ByteShare): number => place ?? Number.MAX_SAFE_INTEGER;
  return [...groupBy(shares, ({ name, place }) => place ?? name).values()]
    .map((alike) => ({
      ...alike.reduce((largest, share) => (share.bytes > largest.bytes ? share : largest)),
      bytes: sumOf(alike),
    }))
    .sort((left, right) => rankOf(left) - rankOf(right) || right.bytes - left.bytes);
}
