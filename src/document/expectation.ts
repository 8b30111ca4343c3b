import { type ExpectReport, checkExpected } from '../core/analysis/expect';
import { rawFile } from '../core/formats/raw';
import { formatInt } from '../core/wording';
import type { Work } from '../core/work';
import type { ParamsOf } from './requests';
import type { Call } from './method';

/** Checks a list against the document's expected values. Where no single change helps, another layout may. */
export function* expectation(
  { ref }: ParamsOf<'expectation'>,
  { document }: Call,
): Work<ExpectReport | undefined> {
  const { reading, expected } = document;
  if (!expected) return undefined;
  const report = yield* checkExpected(reading.listAt(ref), expected);
  if (!reading.raw || !report.difference || report.cause) return report;

  const fix = yield* reading.closestLayoutTo(expected);
  if (!fix) return report;
  const file = rawFile(reading.input.source, fix);
  const { difference } = yield* checkExpected({ file }, expected);
  if (difference && difference.index <= report.difference.index) return report;
  const outcome = difference ? `the first ${formatInt(difference.index)} values are` : 'every value is';
  return { ...report, cause: { kind: 'option', text: `Read as ${fix.spec}, ${outcome} as expected.`, fix } };
}
