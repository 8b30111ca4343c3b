import { BLOCK_ENCODINGS } from './block-lists';
import type { Encoding } from './encoding';
import type { Lists } from './lists';
import { SEQUENCE_ENCODINGS } from './sequence-lists';

const MAX_PROBES = 32;
/** An encoding is ruled out once it has this many more faults than the best. One damaged list gives at most two. */
const DECISIVE_FAULTS = 3;
/** Steps of this fraction spread any number of probes evenly. */
const GOLDEN_FRACTION = (Math.sqrt(5) - 1) / 2;

/**
 * A file does not name its encoding, so each is tried on a few lists. Short lists are the same under
 * several encodings; where those are all that the probes meet, the first list that differs decides.
 */
export class EncodingFinder {
  private candidates: readonly Encoding[];

  constructor(private readonly lists: Lists) {
    this.candidates = lists.structure.family === 'sequence' ? SEQUENCE_ENCODINGS : BLOCK_ENCODINGS;
    this.narrow(this.probes());
  }

  /** "block_qmx", or all that are still possible. */
  get description(): string {
    const [{ id }, ...others] = this.candidates;
    if (others.length === 0) return id;
    return `${id} or ${others.length === 1 ? others[0].id : `${others.length} others`}, which read its lists alike`;
  }

  encodingOf(list: number): Encoding {
    if (this.candidates.length > 1) this.narrow([list]);
    return this.candidates[0];
  }

  /** The lists that hold evenly spread bits of the data, so a long list is the likelier to be among them. */
  private *probes(): Generator<number> {
    const section = this.lists.structure.sections.at(0);
    if (!section) return;
    const { start, end } = section.bounds;
    const length = Math.min(end, this.lists.source.length * 8) - start;
    const seen = new Set<number>();
    for (let probe = 1; probe <= MAX_PROBES; probe++) {
      const list = section.listAt(start + ((probe * GOLDEN_FRACTION) % 1) * length);
      if (!seen.has(list)) yield list;
      seen.add(list);
    }
  }

  private narrow(lists: Iterable<number>): void {
    let scores = this.candidates.map((encoding) => ({ encoding, faults: 0 }));
    const fewest = (): number => Math.min(...scores.map(({ faults }) => faults));
    for (const list of lists) {
      const length = this.lists.lengthOf(list);
      const dialects = scores.map(({ encoding }) =>
        length === undefined ? '' : encoding.dialectFor(length),
      );
      if (dialects.every((dialect) => dialect === dialects[0])) continue;
      const faultsOf = new Map<string, number>();
      scores.forEach((score, place) => {
        const faults = faultsOf.get(dialects[place]) ?? this.lists.faultsOf(list, score.encoding);
        faultsOf.set(dialects[place], faults);
        score.faults += faults;
      });
      scores = scores.filter(({ faults }) => faults < fewest() + DECISIVE_FAULTS);
      if (scores.length === 1) break;
    }
    this.candidates = scores.filter(({ faults }) => faults === fewest()).map(({ encoding }) => encoding);
  }
}
