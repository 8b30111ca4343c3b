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
  return expected && (yield* checkUnderAnyLayout(reading.listAt(ref), expected));
}
