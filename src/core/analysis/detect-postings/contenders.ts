import { BitReader } from '../../bits/reader';
import { MSB_FIRST } from '../../bits/span';
import type { Codec } from '../../codecs/codec';
import { unlessDamaged } from '../../decode/diagnostic';
import { Reader } from '../../decode/reader';
import { Code } from '../../formats/home-made/code';
import {
  type Fit,
  bestFit,
  faultShare,
  fitOf,
  mayStartWithCount,
  variantsOf,
} from '../../formats/home-made/fit';
import type { Form } from '../../formats/home-made/form';
import type { Lexicon } from '../../formats/home-made/lexicon';
import { MAX_FAULT_SHARE, canRead } from '../../formats/home-made/settle';
import { readFrameCount } from '../../layout/frame';
import type { Layout } from '../../layout/spec';
import type { Work } from '../../work';
import { type Dialect, type Variation, dialectsUpTo, layoutOfDialect, withHeaders } from '../detect/dialects';
import { HEADER_RARITIES } from '../detect/subject';
import { acceptsAnyBytes } from '../detect/traits';

/** Rarer dialects are tried in later rounds. The last is only for codes with a divisor, which may be any number. */
const RARITY_LIMITS = [6.5, 9.5, 12.5];
const OPTION_RARITY = 2;
/** Among thousands of layouts some fit many lists by chance, so an unknown one must fit nearly all. */
const MAX_FAULT_SHARE_OF_GUESS = 0.25;
export const MAX_VALUES_PER_BIT = 8;

export interface Contender extends Fit {
  readonly rarity: number;
}

/** The forms in which a known layout fits. */
export function contendersUnder(
  layout: Layout,
  forms: readonly Form[],
  lexicons: readonly Lexicon[],
): Contender[] {
  return lexicons.flatMap((directory) =>
    codesOf(layout, forms, directory)
      .map((code) =>
        bestFit(variantsOf(code, { counts: directory.hasCounts, repeats: false }), () => directory),
      )
      .filter((fit) => faultShare(fit) <= MAX_FAULT_SHARE)
      .map((fit) => ({ ...fit, rarity: rarityOf(fit.code) })),
  );
}

/** The layouts and forms that fit. Once a codec fits every list, only its own rarer dialects are tried. */
export function* contendersOfAny(forms: readonly Form[], lexicons: readonly Lexicon[]): Work<Contender[]> {
  const found: Contender[] = [];
  for (const [round, limit] of RARITY_LIMITS.entries()) {
    const proven = found.filter(({ faults, code }) => faults === 0 && !acceptsAnyBytes(code.layout));
    const algorithms = new Set(found.map(({ code }) => code.layout.codec.algorithm));
    const plain = dialectsUpTo(limit)
      .filter(({ codec }) => proven.length === 0 || algorithms.has(codec.algorithm))
      .filter(({ codec }) => round < RARITY_LIMITS.length - 1 || hasDivisor(codec));
    for (const [done, lexicon] of lexicons.entries()) {
      const dialects = withHeaders(plain, headersIn(lexicon), limit).filter(
        ({ rarity }) => rarity > (RARITY_LIMITS[round - 1] ?? -1),
      );
      for (const [tried, dialect] of dialects.entries()) {
        found.push(...contendersOf(dialect, forms, lexicon));
        yield (round + (done + tried / dialects.length) / lexicons.length) / RARITY_LIMITS.length;
      }
    }
  }
  return found;
}

function contendersOf(dialect: Dialect, forms: readonly Form[], directory: Lexicon): Contender[] {
  const codes = codesOf(layoutOfDialect(dialect), forms, directory).filter(
    ({ frame }) => frame.pad === 1 || frame.pad * 8 <= directory.alignment,
  );
  const counts = codes.length > 0 && mayStartWithCount(codes[0], directory);
  return codes
    .flatMap((code) => variantsOf(code, { counts, repeats: false }))
    .map((variant) => fitOf(variant, directory, MAX_FAULT_SHARE_OF_GUESS))
    .filter((fit) => faultShare(fit) <= MAX_FAULT_SHARE_OF_GUESS)
    .map((fit) => ({ ...fit, rarity: dialect.rarity + rarityOf(fit.code) }));
}

function codesOf(layout: Layout, forms: readonly Form[], lexicon: Lexicon): Code[] {
  return forms
    .map((form) => new Code(layout, form))
    .filter((code) => code.objection === undefined && canRead(code, lexicon));
}

function hasDivisor({ traits }: Codec): boolean {
  return Object.values(traits?.optionKinds ?? {}).some((kind) => kind?.startsWith('divisor'));
}

export function rarityOf({ form }: Code): number {
  return OPTION_RARITY * Object.keys(form.options).length;
}

/** The headers under which most lists start with what could be their count. */
function headersIn(lexicon: Lexicon): Variation[] {
  const places = lexicon.sample().map((list) => lexicon.placeOf(list));
  return HEADER_RARITIES.filter(([header]) => {
    const frame = { header, pad: 1, word: 8, packing: MSB_FIRST };
    const fitting = places.filter(({ start, end, count = 1 }) => {
      const r = Reader.over(new BitReader(lexicon.area.source, start, end));
      const stored = start % 8 === 0 ? unlessDamaged(() => readFrameCount(r, frame)) : undefined;
      return stored !== undefined && stored >= count && stored <= (end - start) * MAX_VALUES_PER_BIT;
    });
    return fitting.length >= (1 - MAX_FAULT_SHARE_OF_GUESS) * places.length;
  }).map(([header, rarity]) => ({ changes: { header }, rarity }));
}
