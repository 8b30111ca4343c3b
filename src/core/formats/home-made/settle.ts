// Settles against the data what a choice leaves open: the columns of the lexicon, and the options of the form.
import { InputError } from '../../errors';
import { type Layout, withOptions } from '../../layout/spec';
import { Code } from './code';
import { type Area, RepeatedLists, loneList } from './directory';
import { type Fit, bestFit, faultShare, variantsOf } from './fit';
import { formText } from './form';
import { Lexicon } from './lexicon';
import { UnclearColumnsError, parseColumns, possibleColumns } from './lexicon/columns';
import type { LexiconTable } from './lexicon/table';

/** With more faults than this, the data does not speak for a reading. */
export const MAX_FAULT_SHARE = 2 / 3;
const COUNT_HEADERS = ['u32', 'u32be', 'u64', 'varint'];

/** The ways in which a lexicon can be meant, the likeliest first. */
export interface Lexicons {
  readonly table: LexiconTable;
  readonly all: readonly Lexicon[];
  /** Whether the first stands unless the data fits another. */
  readonly isNamed: boolean;
}

export function lexiconsOf(area: Area, table: LexiconTable, given?: string): Lexicons {
  const { all, isNamed } =
    given === undefined ? possibleColumns(table) : { all: [parseColumns(given, table)], isNamed: true };
  const lexicons = all.map((columns) => new Lexicon(area, table, columns));
  // Offsets that lie within the file only as bits are likelier to be bits.
  const isCut = (lexicon: Lexicon): number => Number(lexicon.diagnostics.length > 0);
  return { table, isNamed, all: lexicons.sort((left, right) => isCut(left) - isCut(right)) };
}

/** Why a code cannot be read without a count, if it cannot. */
function lackOfCount(code: Code): string | undefined {
  return code.needsCount && !code.hasHeader
    ? `${code.layout.spec} does not store how many values a list holds`
    : undefined;
}

export function canRead(code: Code, lexicon: Lexicon): boolean {
  return lexicon.hasCounts || lackOfCount(code) === undefined;
}

export function settleLexicon(code: Code, { table, all, isNamed }: Lexicons): Fit {
  const usable = all.filter((lexicon) => canRead(code, lexicon));
  if (usable.length === 0)
    throw new InputError(`${lackOfCount(code)}, and ${table.name} has no column of counts.`);
  const fits = usable.map((lexicon) =>
    bestFit(variantsOf(code, { counts: lexicon.hasCounts, repeats: false }), () => lexicon),
  );
  const [best, ...others] = fits.toSorted((left, right) => faultShare(left) - faultShare(right));
  if (faultShare(best) > MAX_FAULT_SHARE) {
    if (isNamed) return fits[0];
    throw new UnclearColumnsError(
      `${table.name} does not say what its columns mean, and no meaning agrees with the data as "${formText(code.form)}" in ${code.layout.spec}. The layout or the form may be wrong.`,
    );
  }
  const tied = [best, ...others.filter((other) => faultShare(other) === faultShare(best))];
  const rival = tied.find((other) => other.digest !== best.digest);
  if (rival && !(isNamed && best === fits[0])) {
    const [one, other] = [best, rival].map(({ directory }) => (directory as Lexicon).columns.join());
    throw new UnclearColumnsError(
      `The columns of ${table.name} agree with the data both as ${one} and as ${other}.`,
    );
  }
  // A count can be checked against the data, so a column is rather that than a length or a name.
  return (
    tied.find(({ directory, digest }) => (directory as Lexicon).hasCounts && digest === best.digest) ?? best
  );
}

export function settleRepeated(code: Code, area: Area): Fit {
  const fitUnder = (tried: Code): Fit =>
    bestFit(
      variantsOf(tried, { counts: false, repeats: true }),
      (variant) => new RepeatedLists(area, variant),
    );
  if (code.hasHeader || code.storesCount) return fitUnder(code);
  const fits = (layout: Layout): boolean => {
    const fit = fitUnder(new Code(layout, code.form));
    return fit.faults === 0 && fit.tried > 1;
  };
  const likely = COUNT_HEADERS.map((header) => withOptions(code.layout, { header })).find(fits);
  const otherwise =
    code.layout.codec.family === 'plugin'
      ? "If its header reads the count, give the codec the member count: 'stored'."
      : 'Add an option such as header=u32.';
  const advice = likely ? `The first lists can be read as ${likely.spec}.` : otherwise;
  throw new InputError(
    `Lists that follow each other need their counts, and ${code.layout.spec} stores none. ${advice} Where the count is a list's first number, the form is "${code.form.id}:count=first".`,
  );
}

export function settleLoneList(code: Code, area: Area, count: number | undefined): Fit {
  const lack = count === undefined ? lackOfCount(code) : undefined;
  if (lack) throw new InputError(`${lack}. Give the count.`);
  const directory = loneList(area, count);
  return bestFit(variantsOf(code, { counts: false, repeats: false }), () => directory);
}
