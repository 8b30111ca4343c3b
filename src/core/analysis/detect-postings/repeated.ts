// Without a lexicon, the evidence is a chain: each count leads to the next. Only counts that chance rarely gives prove
// anything, so those in a varint or in the code itself, which any bytes spell, are not tried.
import { BitReader } from '../../bits/reader';
import { Code } from '../../formats/home-made/code';
import { type Area, RepeatedLists } from '../../formats/home-made/directory';
import { fitOf, soundValues, variantsOf } from '../../formats/home-made/fit';
import { FORMS, type Form, parseForm } from '../../formats/home-made/form';
import { List } from '../../formats/home-made/list';
import { ID } from '../../formats/home-made/walk';
import type { Work } from '../../work';
import { dialectsUpTo, layoutOfDialect, withHeaders } from '../detect/dialects';
import { Subject } from '../detect/subject';
import { type Contender, MAX_VALUES_PER_BIT, rarityOf } from './contenders';

/** Thousands of readings are tried, so only on this much. */
export const SAMPLE_BYTES = 16_000;
/** Small numbers in whole words make short chains by chance, so a reading that passes must hold for most of this too. */
const PROOF_BYTES = 128_000;
const MAX_RARITY = 6.5;
const LEAST_LISTS = 2;
const MAX_BITS_PER_POSTING = 1024;
/** A word above this is taken for chance, as nearly every word of other data is. */
const MAX_COUNT = 2 ** 24;

/** The layouts and forms under which the first lists follow each other without a fault. */
export function* repeatedContenders(forms: readonly Form[], whole: Area): Work<Contender[]> {
  const [area, proof] = [SAMPLE_BYTES, PROOF_BYTES].map((bytes) => ({
    ...whole,
    end: Math.min(whole.end, whole.start + 8 * bytes),
  }));
  const headers = new Subject(area.source, area.start / 8, area.end)
    .headers((count) => count <= MAX_COUNT)
    .filter(({ changes }) => changes.header !== 'varint');
  const dialects = withHeaders(dialectsUpTo(MAX_RARITY), headers, Infinity);
  const found: Contender[] = [];
  for (const [tried, dialect] of dialects.entries()) {
    const codes = forms
      .map((form) => new Code(layoutOfDialect(dialect), form))
      .filter((code) => (code.hasHeader || code.storesCount) && code.objection === undefined)
      .flatMap((code) => variantsOf(code, { counts: false, repeats: false }));
    for (const code of codes) {
      const end = endOfChain(code, area, area.end < whole.end);
      const fit = end === undefined ? undefined : fitOf(code, new RepeatedLists({ ...area, end }, code), 0);
      if (!fit || fit.faults > 0 || fit.tried < LEAST_LISTS) continue;
      const reach = proof.end === area.end ? end : endOfChain(code, proof, proof.end < whole.end);
      if (reach === undefined || reach - proof.start < proof.end - reach) continue;
      found.push({ ...fit, rarity: dialect.rarity + rarityOf(code) });
    }
    yield tried / dialects.length;
  }
  // Costs can be compared only over the same bits, so those that a sample falls short of count as they are.
  const endOf = ({ directory, tried }: Contender): number => directory.placeOf(tried - 1).end;
  const furthest = Math.max(...found.map(endOf));
  return found.map((each) => ({ ...each, rarity: each.rarity + furthest - endOf(each) }));
}

/** Where the whole lists of the area end. Undefined at the first count that cannot be one, or if most are blank. */
function endOfChain(code: Code, area: Area, isCut: boolean): number | undefined {
  const counter = new Code(code.layout, parseForm(FORMS[0].id));
  let [start, balance] = [area.start, 0];
  const listUnder = (reading: Code, end: number): List =>
    new List(area.source, reading, { start, end, count: undefined, bound: 'file', alignment: 8 });
  while (start < area.end) {
    const count = listUnder(counter, area.end).countOf(ID) ?? 0;
    if (count > MAX_COUNT) return undefined;
    // A wrong layout would otherwise decode all the rest for each list.
    const end = Math.min(area.end, start + (count + 1) * MAX_BITS_PER_POSTING);
    const list = count <= (end - start) * MAX_VALUES_PER_BIT ? listUnder(code, end) : undefined;
    const next = list?.measure()?.paddedEnd;
    if (next === undefined || next <= start || next > end) {
      if (isCut && end === area.end) break;
      return undefined;
    }
    if (!soundValues(listUnder(code, next), code.form.parts.length - 1)) return undefined;
    const isBlank = count === 0 || new BitReader(area.source, start, next).countOnes(next - start) === 0;
    balance += isBlank ? -1 : 1;
    start = next;
  }
  return balance > 0 ? start : undefined;
}
