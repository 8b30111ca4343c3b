import { plural } from '../../src/core/wording';
import type { Profile } from '../../src/document/profile';
import { describeRange } from './text';

const ROUND_SCALES = [1, 2, 4, 6, 8, 10, 12, 16, 20, 24, 32, 40, 48, 64, 96, 128];

/** The bits per value of a full bar of the strip. A few costly cells, such as a header, must not flatten the rest. */
export function stripScale(cells: Profile['cells']): number {
  const known = cells.filter((cell) => cell !== null).sort((left, right) => left - right);
  const most = known.at(Math.floor(known.length * 0.97)) ?? 0;
  return ROUND_SCALES.find((scale) => scale >= most) ?? Math.ceil(most);
}

/** What the strip shows at that fraction of its height. */
export function describeStretch({ cells, count, diagnostics }: Profile, fraction: number): string {
  const at = Math.max(0, Math.min(cells.length - 1, Math.floor(fraction * cells.length)));
  const [from, to] = [at, at + 1].map((cell) => Math.floor((cell * count) / Math.max(1, cells.length)));
  const bits = cells.at(at) ?? undefined;
  const problems = diagnostics.filter(
    ({ index, severity }) => severity !== 'note' && index >= from && (index < to || to === count),
  ).length;
  // The bits are known for stretches between checkpoints, which may be longer than a cell.
  const size = bits === undefined ? 'not measured yet' : `about ${bits.toFixed(1)} bits per value`;
  return `Around ${describeRange(from, to)}: ${size}${problems > 0 ? `, ${plural(problems, 'problem')}` : ''}`;
}
