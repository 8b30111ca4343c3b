// Finds the layout of a home-made index and the form of its postings, with the help of its lexicon or its counts.
// docs/home-made.md gives the method.
import { type ByteSource, readBytes } from '../../bits/source';
import type { Companion } from '../../formats/companions';
import { type IndexChoice, areaOf } from '../../formats/home-made';
import { Code } from '../../formats/home-made/code';
import type { Directory } from '../../formats/home-made/directory';
import { faultShare } from '../../formats/home-made/fit';
import { FORMS, formText, parseForm } from '../../formats/home-made/form';
import { Lexicon } from '../../formats/home-made/lexicon';
import { readLexicon } from '../../formats/home-made/lexicon/read';
import { lexiconsOf } from '../../formats/home-made/settle';
import { type Stored, doubtAboutFrequencies, storedIn } from '../../formats/home-made/stored';
import { PLAIN_BYTES_SPEC } from '../../codecs/fallbacks';
import { parseLayout } from '../../layout/spec';
import { formatInt, formatSize, plural } from '../../wording';
import { type Work, within } from '../../work';
import { type Candidate, type Evidence, MAX_CANDIDATES } from '../detect/candidate';
import { plausibilityOf, rateAsPlainBytes } from '../detect/plausibility';
import { acceptsAnyBytes } from '../detect/traits';
import { type Contender, contendersOfAny, contendersUnder } from './contenders';
import { SAMPLE_BYTES, repeatedContenders } from './repeated';

/** What a list that does not fit costs, in bits, beyond its own. */
const FAULT_BITS = 24;
/** A rival must cost this many bits more, and more again where many values differ, since each adds some noise. */
const LEAST_MARGIN = 8;
/** Ending this many lists at their counts is not chance. With fewer, the values themselves must be convincing. */
const LISTS_TO_PROVE = 8;
const LISTS_PER_FAULT = 10;
const LEAST_SAVED_BITS = 24;
/** Values may cost this much more to describe than the bytes do, or must cost this much less where any bytes decode. */
const [TOLERANCE, ANY_BYTES_TOLERANCE] = [1.15, 0.9];
const MAX_WEIGHED_CONTENDERS = 64;
const NO_CHAIN = `The first ${formatSize(SAMPLE_BYTES)} do not hold several lists in a common layout, each behind a count of 4 or 8 bytes.`;

export interface PostingsCandidate extends Candidate {
  readonly postings: string;
  /** Of the lexicon, if there is one. */
  readonly columns?: string;
}

export interface PostingsDetection {
  /** Best first. No two give the same values. */
  readonly candidates: PostingsCandidate[];
  /** Why the first is not to be trusted; undefined if it is. */
  readonly doubt: string | undefined;
}

interface Weighed extends Contender {
  readonly stored: Stored;
  /** The bits that it takes to describe the sampled lists this way. */
  readonly cost: number;
}

/**
 * Detects what `known` leaves out. Without a lexicon, that must include the layout, and the lists must follow each other.
 * Throws an `InputError` for a lexicon that cannot be read.
 */
export function* detectPostings(
  source: ByteSource,
  lexicon: Companion | undefined,
  known: Partial<IndexChoice> = {},
): Work<PostingsDetection> {
  const layout = known.spec === undefined ? undefined : parseLayout(known.spec);
  const forms = (known.postings === undefined ? FORMS.map(({ id }) => id) : [known.postings]).map(parseForm);
  const area = areaOf(source, known);
  const all = lexicon ? lexiconsOf(area, readLexicon(lexicon), known.columns).all : [];
  const contenders = layout
    ? contendersUnder(layout, forms, all)
    : yield* within(
        lexicon ? contendersOfAny(forms, likeliest(all)) : repeatedContenders(forms, area),
        0,
        0.9,
      );

  const weighed: Weighed[] = [];
  const byMerit = contenders.sort(
    (left, right) =>
      faultShare(left) - faultShare(right) ||
      Number(right.directory.hasCounts === true) - Number(left.directory.hasCounts === true) ||
      left.rarity - right.rarity,
  );
  for (const contender of byMerit) {
    if (weighed.length === MAX_WEIGHED_CONTENDERS) break;
    const isNew = !weighed.some((other) => other.digest === contender.digest || outranks(other, contender));
    if (isNew) weighed.push(weigh(contender));
    yield 0.9;
  }
  weighed.sort((left, right) => left.cost - right.cost);
  const doubt = weighed.length > 0 || lexicon ? doubtAbout(weighed, layout !== undefined) : NO_CHAIN;
  const candidates = weighed
    .slice(0, MAX_CANDIDATES)
    .map((each, place) => candidateOf(each, layout !== undefined, place === 0 && !doubt));
  return { candidates, doubt };
}

/** Narrows the meanings of the columns by what holds under any layout, wherever that leaves some. */
function likeliest(lexicons: readonly Lexicon[]): readonly Lexicon[] {
  const anyCode = new Code(parseLayout(PLAIN_BYTES_SPEC), parseForm(FORMS[0].id));
  const holdsForMost = (lexicon: Lexicon, test: (list: number) => boolean): boolean =>
    4 * lexicon.sample().filter(test).length >= 3 * lexicon.sample().length;
  const tests: ((lexicon: Lexicon) => boolean)[] = [
    ({ diagnostics }) => diagnostics.length === 0,
    (lexicon) => holdsForMost(lexicon, (list) => !lexicon.isOutOfPlace(list, anyCode)),
    (lexicon) =>
      holdsForMost(
        lexicon,
        (list) => list === 0 || lexicon.placeOf(list - 1).start < lexicon.placeOf(list).start,
      ),
    // Byte offsets that are taken for bits all lie in the first eighth of the file.
    (lexicon) =>
      lexicon.listCount < LISTS_TO_PROVE ||
      8 * lexicon.placeOf(lexicon.listCount - 1).start > lexicon.area.end,
  ];
  return tests.reduce((left, test) => (left.some(test) ? left.filter(test) : left), lexicons);
}

/** A code that is met only inside one protocol is no rival to a common one of its family that fits as well. */
function outranks(common: Contender, other: Contender): boolean {
  const [{ codec }, { codec: rare }] = [common.code.layout, other.code.layout];
  const isRarer =
    rare.traits?.isSpecialised === true && !codec.traits?.isSpecialised && rare.family === codec.family;
  return isRarer && common.faults === 0 && !acceptsAnyBytes(common.code.layout);
}

function weigh(contender: Contender): Weighed {
  const { directory, code, rarity, faults } = contender;
  const stored = storedIn(contender);
  const valueBits = stored.parts.reduce((sum, numbers) => sum + plausibilityOf(numbers).bits, 0);
  // Where the lexicon does not give the counts, they must be described too.
  const countBits =
    directory.hasCounts || code.hasHeader
      ? 0
      : stored.counts.reduce((sum, count) => sum + Math.log2(count + 1), 0);
  return {
    ...contender,
    stored,
    cost: valueBits + countBits + stored.faultyBits + faults * FAULT_BITS + rarity,
  };
}

function doubtAbout(
  [best, ...rivals]: readonly (Weighed | undefined)[],
  isLayoutGiven: boolean,
): string | undefined {
  if (!best)
    return `No ${isLayoutGiven ? 'form of postings' : 'layout'} makes the lists end where the lexicon says.`;
  const rising = doubtAboutFrequencies(best.code, best.directory);
  if (rising) return rising;
  const rival = rivals.find(
    (other) => other && other.cost - best.cost < LEAST_MARGIN + 2 * Math.sqrt(differing(best, other)),
  );
  if (rival) return `The lists read about as well as ${describe(best)} and as ${describe(rival)}.`;
  if (isLayoutGiven) return undefined;
  if (best.faults * LISTS_PER_FAULT > best.tried)
    return `Even as ${describe(best)}, many lists do not end where the lexicon says.`;

  const { code, directory, stored, cost, tried } = best;
  const bits = stored.soundBits + stored.faultyBits;
  const hasProof = (directory.hasCounts === true || code.hasHeader) && tried >= LISTS_TO_PROVE;
  const tolerance = acceptsAnyBytes(code.layout) ? ANY_BYTES_TOLERANCE : TOLERANCE;
  const isPlausible = cost <= Math.min(bits - LEAST_SAVED_BITS, bits * plainRate(directory) * tolerance);
  return hasProof || isPlausible
    ? undefined
    : `The lists can be read as ${describe(best)}, but that may be chance.`;
}

function plainRate(directory: Directory): number {
  const bytes = directory.sample().flatMap((list) => {
    const { start, end } = directory.placeOf(list);
    return [...readBytes(directory.area.source, Math.floor(start / 8), Math.ceil((end - start) / 8))];
  });
  return rateAsPlainBytes(Uint8Array.from(bytes));
}

/** How many of the numbers differ. */
function differing(left: Weighed, right: Weighed): number {
  const [ours, theirs] = [left, right].map(({ stored }) =>
    stored.parts.flatMap((part) => [...part.numbers()]),
  );
  return ours.filter((number, at) => number !== theirs[at]).length;
}

function describe({ code }: Weighed): string {
  return `"${formText(code.form)}" in ${code.layout.spec}`;
}

function candidateOf(weighed: Weighed, isLayoutGiven: boolean, isTrusted: boolean): PostingsCandidate {
  const { directory, stored, cost, tried, faults } = weighed;
  const { layout, form, transform } = isLayoutGiven ? weighed.code : stored.likelyCode;
  const bits = stored.soundBits + stored.faultyBits;
  const sound = stored.counts.length;
  const columns = directory instanceof Lexicon ? directory.columns.join() : undefined;
  const evidence: Evidence[] = [
    {
      text: `${formatInt(sound)} of ${plural(tried, 'sampled list')} end where ${columns ? 'the lexicon says' : 'the next one starts'}.`,
      supports: faults === 0,
    },
    {
      text: `Their values take ${formatInt(Math.round(cost))} bits to describe, and ${formatInt(bits)} in the file.`,
      supports: cost < bits,
    },
  ];
  if (!isLayoutGiven && transform.gaps !== 'none')
    evidence.push({
      text: 'The bytes cannot show whether a number was added to the first id of each list.',
      supports: false,
    });
  const merit = 1 / (2 + 2 * (cost / Math.max(1, bits)) ** 4);
  const score = Math.floor(1000 * (merit + (isTrusted ? 0.5 : 0))) / 1000;
  return { spec: layout.spec, postings: formText(form), columns, score, evidence };
}
