import type { Scope } from '../../convert/scope';
import type { Resume } from '../../decode/stream';
import { InputError } from '../../errors';
import type { IndexFile } from '../../formats/format';
import { MAIN_PART, type PartId, requirePart } from '../../formats/parts';
import { type Layout, parseLayout } from '../../layout/spec';
import { formatInt, formatSize } from '../../wording';
import { type Work, within } from '../../work';
import { breakDown } from './breakdown';
import { EFFORTS, type Effort, inLongStretches, lesserEffort } from './effort';
import { layoutsFor, namesOf } from './layouts';
import {
  type Comparison,
  type ComparisonRow,
  type SizedRow,
  type Summary,
  bestOfEach,
  bySize,
  isSized,
} from './report';
import { type Sample, countPopulation, sampleAndSummarise, takeSample } from './sample';
import { type Size, sizeKnownAs, sizeUnder } from './size';
import { timeDecoding } from './timing';

export { EFFORTS } from './effort';
export { comparedLayouts } from './layouts';
export * from './report';

/** The most encoded bytes of one row that are held until every size is known. */
const MAX_RETAINED_BYTES = 2 ** 21;

/** A decoder is compiled in the background after it first runs, so each row is timed again after the others. */
const RETIMINGS = 2;

interface Measured {
  row: ComparisonRow;
  /** Set while the row's details are still to be measured, or may be measured again. */
  readonly size?: Size;
}

export interface CompareOptions {
  readonly scope?: Scope;
  readonly part?: PartId;
  /** For a scope of one list. */
  readonly resume?: Resume;
  /** `EFFORTS.quick` by default. */
  readonly effort?: Effort;
  /** Leaves out the decoding time and the breakdown. */
  readonly sizesOnly?: boolean;
  /** Every codec and named layout by default. */
  readonly specs?: readonly string[];
  /** Called once, before the first row. */
  readonly onSummary?: (summary: Summary) => void;
  /** Called with each row as soon as its size is known. */
  readonly onRow?: (row: ComparisonRow) => void;
  /** Called with a row again once it has a breakdown and a first decoding time, and with each better time. */
  readonly onDetails?: (row: ComparisonRow) => void;
}

/** The size of a scope under each codec, as a container would store it. Throws where the scope is damaged. */
export function* compareCodecs(file: IndexFile, options: CompareOptions = {}): Work<Comparison> {
  const { scope = {}, part = MAIN_PART, resume, effort = EFFORTS.quick } = options;
  const asked = options.specs?.map(parseLayout);
  const counting = countPopulation({ file, scope, part: requirePart(file, part), resume });
  const population = yield* within(counting, 0, 0.03);
  const [sample, summary] = yield* within(sampleAndSummarise(population, effort), 0.03, 0.1);
  options.onSummary?.(summary);

  // All sizes come first, since they take a fraction of the time that the rest does.
  const layouts = asked ?? layoutsFor(sample);
  const measured: Measured[] = [];
  let longSample: Sample | undefined;
  for (const layout of layouts) {
    const [from, to] = [measured.length, measured.length + 1].map(
      (done) => 0.1 + (0.3 * done) / layouts.length,
    );
    const twin = asked
      ? undefined
      : measured.find((_, at) => layouts[at].codec.id === layout.codec.sizedAs)?.row;
    if (layout.codec.traits?.hasLargeUnits && sample.hasPartialPieces)
      longSample ??= yield* within(takeSample(population, inLongStretches(effort)), from, from);
    const own = (layout.codec.traits?.hasLargeUnits && longSample) || sample;
    const sizing =
      twin && isSized(twin)
        ? sizeKnownAs(twin.bits, layout, own, effort.explainedInFull)
        : sizeUnder(layout, own);
    const latest = yield* within(
      measureRow(layout, sizing, sample, options.sizesOnly ? undefined : effort),
      from,
      to,
    );
    measured.push(latest);
    options.onRow?.(latest.row);
    yield to;
  }

  measured.sort((left, right) => bySize(left.row, right.row));
  const best = bestOfEach(measured.map(({ row }) => row));
  const leading = measured.filter(({ row }) => asked ?? best.includes(row));
  const inTurn = [...leading, ...measured.filter((one) => !leading.includes(one))];
  for (let pass = 0; pass <= RETIMINGS; pass++) {
    for (const [done, one] of inTurn.entries()) {
      if (!one.size || !isSized(one.row)) continue;
      const fraction = 0.4 + (0.6 * (pass + done / measured.length)) / (1 + RETIMINGS);
      const own = done < leading.length ? effort : lesserEffort(effort);
      const improved =
        pass === 0
          ? withDetails(one.row, one.size, own)
          : withBetterTime(one.row, one.size, own.milliseconds / RETIMINGS);
      one.row = yield* within(improved, fraction, fraction);
      options.onDetails?.(one.row);
    }
  }
  return { ...summary, rows: measured.map(({ row }) => row) };
}

function* measureRow(
  layout: Layout,
  sizing: Work<Size>,
  sample: Sample,
  effort: Effort | undefined,
): Work<Measured> {
  const named = namesOf(layout);
  try {
    const size = yield* within(sizing, 0, 0.8);
    const { bits, storedAs, kept } = size;
    const row = { ...named, storedAs, bits, bitsPerValue: bits / Math.max(1, sample.values) };
    if (size.isHuge) {
      const growth = `${formatSize(Math.ceil(bits / 8))}, ${formatInt(Math.round(row.bitsPerValue))} bits a value`;
      return { row: { ...row, warning: `This would grow to ${growth}.` } };
    }
    if (!effort || kept.length === 0) return { row };
    const keptBytes = kept.reduce((sum, { encoded }) => sum + encoded.bytes.length, 0);
    return keptBytes <= MAX_RETAINED_BYTES
      ? { row, size }
      : { row: yield* within(withFinalDetails(row, size, effort), 0.8, 1) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { row: { ...named, refusal: error.message } };
  }
}

function* withDetails(row: SizedRow, size: Size, effort: Effort): Work<SizedRow> {
  return yield* withBetterTime({ ...row, breakdown: yield* breakDown(size, effort) }, size, 0);
}

/** For a row whose bytes are too many to hold until its turn. */
function* withFinalDetails(row: SizedRow, size: Size, effort: Effort): Work<SizedRow> {
  return yield* withBetterTime(yield* withDetails(row, size, effort), size, effort.milliseconds);
}

function* withBetterTime(row: SizedRow, size: Size, milliseconds: number): Work<SizedRow> {
  const time = yield* timeDecoding(size.kept, milliseconds);
  return time === undefined
    ? row
    : { ...row, decodeNsPerValue: Math.min(time, row.decodeNsPerValue ?? time) };
}
