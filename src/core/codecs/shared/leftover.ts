import type { Reader } from '../../decode/reader';
import { plural } from '../../wording';

/** Passes padding that real writers do not clear, so that ones in it are no fault. */
export function skipLeftover(r: Reader, length: number, name: string, lane?: string): void {
  r.need(length, `the ${name}`);
  r.skip(length, name, () => {
    const isZero = r.raw.at(r.last).countOnes(length) === 0;
    const remark = isZero ? '' : ' that the writer did not clear, which readers ignore';
    return { role: 'padding', label: '', meaning: plural(length, 'unused bit') + remark, lane };
  });
}
