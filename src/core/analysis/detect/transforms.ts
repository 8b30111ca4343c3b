import type { OptionValues } from '../../codecs/options';
import { toStored } from '../../decode/transform';
import type { IntList } from '../../int-list';
import { bitLength } from '../../integers';
import { orderOf } from '../../layout/domain';
import { type Layout, withOptions } from '../../layout/spec';
import { transformOf, widthOfLayout } from '../../layout/transform-of';
import type { Variation } from './dialects';

/** A transform, with the first numbers that it would store. */
export interface StoredStart extends Variation {
  readonly numbers: IntList;
}

export const NO_TRANSFORM: OptionValues = { gaps: 'none', zigzag: 'off', signed: 'off', bias: 0 };

/** The transforms that an encoder may have used for a list. Each is rare where the list gives no reason for it. */
export function transformsFor(values: IntList): Variation[] {
  const isSorted = orderOf(values) !== 'any';
  const hasNegatives = values.numbers().some((value) => value < 0);
  const transforms: [gaps: string, sign: OptionValues, rarity: number][] = [
    ['none', {}, 0],
    ['diff', {}, isSorted ? 1 : 4],
    ['diff-1', {}, isSorted ? 4 : 9],
    ['sum', {}, isSorted ? 8 : 4],
    ['diff2', {}, 8],
    ['none', { zigzag: 'on' }, hasNegatives ? 0 : 5],
    ['diff', { zigzag: 'on' }, isSorted && !hasNegatives ? 5 : 2],
    ['diff2', { zigzag: 'on' }, 7],
    ['diff-1', { zigzag: 'on' }, 11],
    ['sum', { zigzag: 'on' }, 11],
  ];
  if (hasNegatives) transforms.push(['none', { signed: 'on' }, 1]);
  if (!isSorted) transforms.push(['diff', { signed: 'on' }, 5], ['diff', { wrap: 32 }, 9]);
  return transforms.map(([gaps, sign, rarity]) => ({ changes: { ...NO_TRANSFORM, gaps, ...sign }, rarity }));
}

/** A bias of 1 lets a code that starts at 1 hold a zero, and one of −1 uses the zero that a gap never is. */
export function rarityOfBias(bias: number, layout: Layout, { gaps, zigzag }: OptionValues): number {
  if (bias === 0) return 0;
  const { min } = layout.codec.domain(layout.options);
  if (bias === 1 && min === 1) return zigzag === 'on' ? 5 : 3;
  if (bias === -1 && min === 0) return gaps === 'diff' ? 5 : 8;
  return 10 + 2 * bitLength(Math.abs(bias));
}

/** The first numbers that each transform would store. They depend on a layout only through its range. */
export class StoredStarts {
  private readonly known = new Map<string, StoredStart[]>();

  constructor(
    private readonly start: IntList,
    readonly transforms: readonly Variation[],
  ) {}

  under(layout: Layout): StoredStart[] {
    const key = `${widthOfLayout(layout)} ${layout.codec.domain(layout.options).min < 0}`;
    const starts =
      this.known.get(key) ??
      this.transforms.map((transform) => ({
        ...transform,
        numbers: toStored(this.start, transformOf(withOptions(layout, transform.changes))),
      }));
    this.known.set(key, starts);
    return starts;
  }
}
