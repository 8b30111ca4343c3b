// Home-made indexes with damage in the lists or in the lexicon, and lexicons that are any text.
import type { Random } from '../../scripts/detection/random';
import { CODECS } from '../../src/core/codecs/registry';
import { FORMS, FORM_OPTIONS } from '../../src/core/formats/home-made/form';
import { type Row, inventTerms, tsvOf, writeIndex } from '../support/home-made-writer';
import type { Case, Target } from './case';
import { driveDocument } from './drive';
import { mutateBytes, mutateText } from './mutate';
import { Session } from './session';

const BIT_SPECS = ['gamma', 'delta:unary=ones', 'rice:order=lsb'];
const SPECS = [...BIT_SPECS, 'leb128', 'simple9', 'streamvbyte', 'optpfor', 'gamma:word=32', 'plain'];

function anyLexicon(rows: Row[], random: Random): string {
  return random.pick([
    () => tsvOf(rows),
    () => tsvOf(rows, { word: 'name', size: 'length', start: 'offset' }),
    () =>
      rows.map(({ name, offset, count, length }) => `"${name}",${offset},${length},${count}`).join('\r\n'),
    () => JSON.stringify(Object.fromEntries(rows.map(({ name, ...row }) => [name, row]))),
    () => rows.map((row) => JSON.stringify(Object.values(row))).join('\n'),
  ])();
}

function homeMadeCase(random: Random): Case {
  const repeat = random.below(4) === 0;
  const written = random.pick(SPECS);
  const spec = `${written}${written.includes(':') ? ',' : ':'}gaps=diff`;
  const { id: postings } = random.pick(FORMS);
  const inBits = !repeat && BIT_SPECS.includes(written) && random.below(2) === 0;
  const terms = inventTerms(1 + random.below(6), random.below(1000), 1 + random.below(120));
  const { bytes, rows } = writeIndex(terms, { spec, postings, inBits, count: repeat ? 'u32' : undefined });
  const lexicon = anyLexicon(rows, random);
  const sound = { 'a.bin': bytes, 'a.lex': Buffer.from(lexicon) };
  const files = random.pick([
    () => ({ ...sound, 'a.bin': mutateBytes(bytes, random) }),
    () => ({ ...sound, 'a.lex': Buffer.from(mutateText(lexicon, random)) }),
  ])();

  const right = repeat
    ? { spec: `${spec},header=u32`, postings, repeat }
    : { spec, postings, lexicon: 'a.lex' };
  const [option, values] = random.pick(Object.entries(FORM_OPTIONS));
  const choice = random.pick([
    right,
    right,
    {
      ...right,
      spec: `${random.pick(CODECS).id}${repeat ? ':header=u32' : ''}`,
      postings: random.pick(FORMS).id,
    },
    { ...right, postings: `${postings}:${option}=${random.pick<string>(values)}` },
  ]);
  return {
    files,
    note: JSON.stringify(choice),
    run(meter) {
      const session = new Session(meter, files, random.pick([7, 65_536])).load({ choice });
      session.call('listsSetup', {});
      // Detection tries hundreds of layouts, and would take most of the fuzzer's time.
      if (random.below(64) === 0) session.call('lexiconOffer', {});
      driveDocument(session, new Session(meter, sound).load({ choice: right }), random);
    },
  };
}

export const HOME_MADE_TARGETS: Record<string, Target> = { 'home-made': homeMadeCase };
