import type { ExpectReport } from '../core/analysis/expect';
import { checkUnderAnyLayout } from '../core/analysis/expect/other-layout';
import type { Work } from '../core/work';
import type { Call } from './method';
import type { ParamsOf } from './requests';

/** Checks a list against the document's expected values. */
export function* expectation(
  { ref }: ParamsOf<'expectation'>,
  { document }: Call,
): Work<ExpectReport | undefined> {
  const { reading, expected } = document;
  const report = expected && (yield* checkUnderAnyLayout(reading.listAt(ref), expected));
  const { cause } = report ?? {};
  if (!report || !cause?.fix || !reading.raw?.isIndex) return report;
  // A fix reads one list alone. In an index only its spec can be applied, and a count is the lexicon's to mend.
  const fix = cause.kind === 'count' ? undefined : { ...reading.raw.choice, spec: cause.fix.spec };
  return { ...report, cause: { ...cause, fix } };
}
