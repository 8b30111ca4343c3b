// Where the ranges of a narrowing lie in its picture.
import type { NarrowingStep } from '../../src/core/decode/picture';

/** A range that would take less of the line than this is magnified to all of it. */
const MIN_SHARE = 0.16;

export type Extent = readonly [from: number, to: number];

/** Places are fractions of the line. */
export interface NumberLine {
  readonly step: NarrowingStep;
  readonly range: Extent;
  readonly point: number;
  /** The side of the range above that is not taken, where it is to the same scale. */
  readonly otherSide?: Extent;
  /** Where it is magnified: the extent that it has on the line above. */
  readonly magnifies?: Extent;
}

/** A number takes the stretch up to the next one, so that a range of one number has a width. */
export function numberLinesOf(steps: readonly NarrowingStep[]): NumberLine[] {
  let scale = steps[0];
  const placeOf = (number: number): number => (number - scale.low) / (scale.high + 1 - scale.low);
  const extentOf = (low: number, high: number): Extent => [placeOf(low), placeOf(high + 1)];
  return steps.map((step, level) => {
    const above = steps[level - 1] as NarrowingStep | undefined;
    const range = extentOf(step.low, step.high);
    if (range[1] - range[0] < MIN_SHARE) {
      scale = step;
      return { step, range: [0, 1], point: placeOf(step.point + 0.5), magnifies: range };
    }
    const other =
      above &&
      (step.high <= above.point && step.low === above.low
        ? extentOf(above.point + 1, above.high)
        : extentOf(above.low, above.point - 1));
    return {
      step,
      range,
      point: placeOf(step.point + 0.5),
      otherSide: other && other[1] > other[0] ? other : undefined,
    };
  });
}
