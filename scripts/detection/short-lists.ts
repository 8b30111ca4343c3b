import { choiceOf, closestLayout } from '../../src/core/analysis/detect';
import { readFound } from '../../src/core/analysis/expect/mismatch';
import { memorySource } from '../../src/core/bits/source';
import { InputError } from '../../src/core/errors';
import { rawFile } from '../../src/core/formats/raw';
import { IntList } from '../../src/core/int-list';
import { encodeValues } from '../../src/core/layout/layout';
import { parseLayout } from '../../src/core/layout/spec';
import { finish } from '../../src/core/work';
import type { Random } from './random';

/** The layouts of the few bytes that people quote in bug reports and exercises. */
export const COMMON_SPECS = [
  ...[
    'leb128',
    'leb128:gaps=diff',
    'leb128:zigzag=on',
    'leb128:signed=on',
    'leb128:header=varint',
    'sleb128',
  ],
  ...['vbyte:stop=1', 'vbyte:groups=high-first', 'vbyte:groups=high-first,stop=1,gaps=diff'],
  ...['plain', 'plain:order=lsb', 'gamma', 'gamma:unary=ones', 'gamma:gaps=diff', 'delta'],
  ...['simple9', 'simple9:gaps=diff', 'simple16', 'simple8b', 'varintgb', 'streamvbyte'],
];

export interface ShortList {
  readonly values: IntList;
  readonly sound: Uint8Array;
  /** The bytes of the list with the value at `index` changed. */
  readonly changed: Uint8Array;
  readonly index: number;
}

/** Values of 1 to 16 bits. The change is by one, by a flipped bit, or to another such value. */
export function drawShortList(spec: string, length: number, random: Random): ShortList {
  const layout = parseLayout(spec);
  const { gaps, zigzag, signed } = layout.options;
  const isSigned = zigzag === 'on' || signed === 'on' || layout.codec.domain(layout.options).min < 0;
  const draw = (): number =>
    (1 + random.below(2 ** (1 + random.below(16)))) * (isSigned ? random.pick([1, -1]) : 1);
  for (;;) {
    let sum = 0;
    const values = Array.from({ length }, () => (gaps === 'none' ? draw() : (sum += draw())));
    const index = random.below(length);
    const value = values[index];
    const other = random.pick([value + random.pick([1, -1]), value ^ (1 << random.below(10)), draw()]);
    if (other === value) continue;
    try {
      const [sound, changed] = [values, values.with(index, other)].map(
        (list) => encodeValues(layout, IntList.from(list)).bytes,
      );
      return { values: IntList.from(values), sound, changed, index };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
}

/** What `check --expect` says without a codec: a pass, the first wrong index, or neither where it cannot tell. */
export function verdictOn(
  bytes: Uint8Array,
  expected: IntList,
): { isPass: boolean; index?: number; spec?: string } {
  const source = memorySource(bytes);
  const closest = finish(closestLayout(source, expected, {}));
  if (!closest) return { isPass: false };
  const { index, values, damage } = finish(
    readFound({ file: rawFile(source, choiceOf(closest, {})) }, expected),
  );
  const isEqual = index === expected.length && index === values.length;
  return { isPass: isEqual && !damage, index: isEqual ? undefined : index, spec: closest.spec };
}
