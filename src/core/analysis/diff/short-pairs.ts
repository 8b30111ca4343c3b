import { readBytes } from '../../bits/source';
import { Sink } from '../../decode/sink';
import { type Stream, decodeIfShort } from '../../decode/stream';
import type { IndexFile } from '../../formats/format';
import { type PartId, findPart } from '../../formats/parts';
import { finish } from '../../work';
import { payloadsOf } from '../payloads';
import { type PayloadBits, differingBits } from './bits';
import type { Verdict } from './lists';

function hasSameBytes(left: Stream, right: Stream): boolean {
  const [start, bits] = [left.start / 8, left.end - left.start];
  if (bits !== right.end - right.start || (left.start | left.end | right.start) % 8 !== 0) return false;
  const [one, other] = [
    readBytes(left.source, start, bits / 8),
    readBytes(right.source, right.start / 8, bits / 8),
  ];
  return one.every((byte, at) => byte === other[at]);
}

/** Settles the usual pair of lists, short and with equal values, without the aligning that any other needs. */
export class ShortPairs {
  private readonly parts: PartId[];
  private readonly leftList = new Sink();
  private readonly rightList = new Sink();

  constructor(
    private readonly left: IndexFile,
    private readonly right: IndexFile,
  ) {
    this.parts = left.parts.map(({ id }) => id).filter((id) => findPart(right, id));
  }

  /** Undefined where a list is missing, long, damaged or not decoded, or the values differ. */
  verdictOn(leftList: number | undefined, rightList: number | undefined): Verdict | undefined {
    const { left, right } = this;
    if (leftList === undefined || rightList === undefined || left.isText || right.isText) return undefined;
    if (left.isUndecoded?.(leftList) || right.isUndecoded?.(rightList)) return undefined;
    let verdict: Verdict = 'identical';
    for (const part of this.parts) {
      const [one, other] = [left.streamOf(leftList, part), right.streamOf(rightList, part)];
      const isRead = decodeIfShort(one, this.leftList) && decodeIfShort(other, this.rightList);
      if (!isRead || this.leftList.values.firstDifference(this.rightList.values) >= 0) return undefined;
      if (verdict !== 'identical' || (left.format === right.format && hasSameBytes(one, other))) continue;
      // A container knows its payload to the bit, so another size settles it.
      const isOtherSize = left.isNative && right.isNative && Math.abs(one.bitLength - other.bitLength) >= 8;
      const bitsOf = (file: IndexFile, list: number, stream: Stream): PayloadBits => ({
        source: stream.source,
        payloads: payloadsOf({ file, list, part }, stream),
      });
      if (
        isOtherSize ||
        finish(differingBits(bitsOf(left, leftList, one), bitsOf(right, rightList, other), 1)).length > 0
      )
        verdict = 'same-values';
    }
    return verdict;
  }
}
