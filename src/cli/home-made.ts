import { detectPostings } from '../core/analysis/detect-postings';
import type { ByteSource } from '../core/bits/source';
import { InputError } from '../core/errors';
import type { Companion } from '../core/formats/companions';
import { type HomeMadeIndex, type IndexChoice, openHomeMade } from '../core/formats/home-made';
import { UnclearColumnsError } from '../core/formats/home-made/lexicon/columns';
import { nameInMessages, openFile } from './files';
import { noteGuess } from './print';
import { finishWithProgress, tell } from './terminal';

/** The options as a choice, whose layout may be missing. */
type Asked = Partial<IndexChoice>;

/** Reads a raw file as many lists. A lexicon, or the counts of repeated lists, help to detect the layout and the form that are not given. */
export function openIndex(path: string, source: ByteSource, asked: Asked, codecFlag: string): HomeMadeIndex {
  const lexicon = lexiconOf(asked);
  const { spec } = asked;
  const isGuess = lexicon
    ? spec === undefined || asked.postings === undefined
    : spec === undefined && asked.repeat === true;
  return askingForColumns(() => {
    const choice = isGuess ? guess(path, source, lexicon, asked, codecFlag) : spec && { ...asked, spec };
    if (!choice)
      throw new InputError(
        `Without a lexicon or --repeat, the layout of the postings is not detected. Name it with ${codecFlag}.`,
      );
    const file = openHomeMade(source, choice, lexicon, isGuess);
    const { postings, columns } = file.choice;
    if (isGuess) {
      noteGuess(choice.spec);
      const flags = spec === undefined ? `${codecFlag} ${choice.spec} ` : '';
      const what = spec === undefined ? 'layout' : 'form of the postings';
      tell(`${nameInMessages(path)}: The ${what} is a guess: ${flags}--postings ${postings}`);
    } else if (postings?.includes(':') && postings !== asked.postings) {
      tell(`${nameInMessages(path)}: The data shows that the lists are --postings ${postings}`);
    }
    if (asked.columns === undefined && file.hasTestedColumns)
      tell(`${lexicon?.path}: The data shows that the columns are --lexicon-columns ${columns}`);
    return file;
  });
}

export function lexiconOf({ lexicon: path }: Asked): Companion | undefined {
  return path === undefined ? undefined : { path, source: openFile(path).source };
}

export function askingForColumns<Result>(open: () => Result): Result {
  try {
    return open();
  } catch (error) {
    if (!(error instanceof UnclearColumnsError)) throw error;
    throw new InputError(
      `${error.message} Name the columns in order, as in --lexicon-columns name,offset,count.`,
    );
  }
}

function guess(
  path: string,
  source: ByteSource,
  lexicon: Companion | undefined,
  asked: Asked,
  codecFlag: string,
): IndexChoice {
  const { candidates, doubt } = finishWithProgress(
    'Detecting the layout',
    detectPostings(source, lexicon, asked),
  );
  if (doubt !== undefined) {
    const missing = [
      asked.spec === undefined && codecFlag,
      asked.postings === undefined && '--postings',
    ].filter(Boolean);
    throw new InputError(
      `Cannot tell how ${nameInMessages(path)} is written. ${doubt} Give ${missing.join(' and ')}.`,
    );
  }
  const { spec, postings, columns } = candidates[0];
  return { ...asked, spec, postings, columns };
}
