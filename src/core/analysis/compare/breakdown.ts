import type { Span } from '../../bits/span';
import { Sink } from '../../decode/sink';
import { skipUntil } from '../../decode/stream';
import type { FieldNote } from '../../decode/trace';
import { withoutGaps } from '../../layout/domain';
import { encodedStream } from '../../layout/layout';
import type { Work } from '../../work';
import { fieldListener } from '../field-listener';
import { SHARE_OF_ROLE, type Share } from '../roles';
import type { Effort } from './effort';
import type { Breakdown, TagBar } from './report';
import { type KeptPiece, type Size, thinned } from './size';

/** Explaining is some hundred times slower than decoding, so a long piece is explained in this many places. */
const PLACES = 8;
const LEAST_VALUES_AT_A_PLACE = 64;
/** Each piece costs at least a whole block to explain, so of many only some are taken. */
const LEAST_PIECES = 12;
const VALUES_OF_A_BLOCK = 128;
const STEPS_PER_YIELD = 64;
const MAX_LABEL_LENGTH = 24;

/** Adds up fields by role and by tag. */
class Tally {
  /** In a sample, how many fields of the whole scope each added field stands for. */
  weight = 1;
  readonly shares: Record<Share, number> = {
    payload: 0,
    selectors: 0,
    exceptions: 0,
    padding: 0,
    headers: 0,
  };
  /** The bars of each kind of tagged field. */
  readonly histograms = new Map<string, Map<number, TagBar>>();

  add(bits: number, { role, name, label, tag, echo }: FieldNote): void {
    if (echo) return;
    this.shares[SHARE_OF_ROLE[role]] += bits * this.weight;
    if (tag === undefined) return;
    const kind = role === 'header' ? name.replace(/\s*\d.*/, '') : role;
    const bars = this.barsOf(kind);
    const bar = bars.get(tag);
    // A label names a bar only if it is short and the same on every field with that tag.
    const isLabelOfTag = label && label.length <= MAX_LABEL_LENGTH && (!bar || bar.label === label);
    bars.set(tag, { tag, label: isLabelOfTag ? label : String(tag), count: (bar?.count ?? 0) + this.weight });
  }

  absorb(other: Tally, weight: number): void {
    for (const share of Object.keys(other.shares) as Share[])
      this.shares[share] += other.shares[share] * weight;
    for (const [kind, bars] of other.histograms) {
      const own = this.barsOf(kind);
      for (const bar of bars.values()) {
        own.set(bar.tag, { ...bar, count: (own.get(bar.tag)?.count ?? 0) + bar.count * weight });
      }
    }
  }

  private barsOf(kind: string): Map<number, TagBar> {
    const bars = this.histograms.get(kind) ?? new Map<number, TagBar>();
    this.histograms.set(kind, bars);
    return bars;
  }
}

/** Where the bits go, from the roles of the fields of all values, or of some. */
export function* breakDown(size: Size, { explainedInFull, explainedValues }: Effort): Work<Breakdown> {
  const pieces = size.isAllKept
    ? size.kept
    : thinned(size.kept, Math.max(LEAST_PIECES, explainedValues / VALUES_OF_A_BLOCK));
  const total = pieces.reduce((sum, { count }) => sum + count, 0);
  const budget = size.isAllKept && total <= explainedInFull ? total : explainedValues;
  const tally = new Tally();
  let isEstimate = !size.isAllKept;
  for (const piece of pieces) {
    const wanted = Math.max(LEAST_VALUES_AT_A_PLACE, (piece.count * budget) / total);
    isEstimate ||= wanted < piece.count || piece.weight !== 1;
    yield* tallyPiece(piece, wanted, tally);
  }

  // The fields include the zeros that fill a last byte, and `size.bits` does not. An estimate is scaled to fit instead.
  const { shares } = tally;
  const counted = Object.values(shares).reduce((sum, bits) => sum + bits);
  if (!isEstimate) shares.padding = Math.max(0, shares.padding - (counted - size.bits));
  for (const share of Object.keys(shares) as Share[]) {
    shares[share] = Math.round(shares[share] * (isEstimate && counted > 0 ? size.bits / counted : 1));
  }
  const largest = (Object.keys(shares) as Share[]).reduce((best, share) =>
    shares[share] > shares[best] ? share : best,
  );
  shares[largest] += size.bits - Object.values(shares).reduce((sum, bits) => sum + bits);
  return { shares, ...mostCommonHistogram(tally), isEstimate };
}

/**
 * Explains `wanted` values of a piece, at places spread over it. The fields up to the first value occur once,
 * since the list's header is among them; the others stand for all that were passed over.
 */
function* tallyPiece(
  { layout, encoded, count, weight }: KeptPiece,
  wanted: number,
  whole: Tally,
): Work<void> {
  const places =
    wanted >= count ? 1 : Math.max(1, Math.min(PLACES, Math.floor(wanted / LEAST_VALUES_AT_A_PLACE)));
  // The same bits with their gaps left unsummed have the same fields, and explain much faster.
  const cursor = encodedStream(withoutGaps(layout), encoded, count).open();
  const repeated = new Tally();
  const fields: { bits: number; note: FieldNote }[] = [];
  const out = new Sink(fieldListener((spans, note) => fields.push({ bits: bitsIn(spans), note })));
  whole.weight = weight;
  let opening = 0;
  let explained = 0;
  for (let place = 0, steps = 1; place < places && !cursor.done; place++) {
    skipUntil(cursor, Math.floor((place * count) / places));
    const stop = wanted >= count ? Infinity : cursor.index + wanted / places;
    for (; !cursor.done && (cursor.index < stop || explained === 0); steps++) {
      const first = (out.index = cursor.index);
      out.values.truncate(0);
      cursor.step(out);
      if (first === 0) opening = cursor.index;
      else explained += cursor.index - first;
      const tally = first === 0 ? whole : repeated;
      fields.forEach(({ bits, note }) => tally.add(bits, note));
      fields.length = 0;
      if (steps % STEPS_PER_YIELD === 0) yield 0;
    }
    yield 0;
  }
  whole.absorb(repeated, explained === 0 ? weight : (weight * (count - opening)) / explained);
}

function bitsIn(spans: readonly Span[]): number {
  return spans.reduce((sum, { length }) => sum + length, 0);
}

function mostCommonHistogram({ histograms }: Tally): Pick<Breakdown, 'histogram' | 'histogramOf'> {
  const totalOf = (bars: Map<number, TagBar>): number =>
    [...bars.values()].reduce((sum, bar) => sum + bar.count, 0);
  const best = [...histograms].sort((left, right) => totalOf(right[1]) - totalOf(left[1])).at(0);
  if (!best) return { histogram: [] };
  const bars = [...best[1].values()].map((bar) => ({ ...bar, count: Math.round(bar.count) }));
  return { histogramOf: best[0], histogram: bars.sort((left, right) => left.tag - right.tag) };
}
