// What the Layout pane shows of a raw file that holds many lists.
import { type PostingsDetection, detectPostings } from '../core/analysis/detect-postings';
import { isError } from '../core/decode/diagnostic';
import { decodeStream } from '../core/decode/stream';
import { InputError } from '../core/errors';
import type { Companion } from '../core/formats/companions';
import type { FileInput, IndexFile } from '../core/formats/format';
import { HomeMadeIndex, type IndexChoice } from '../core/formats/home-made';
import { FORMS } from '../core/formats/home-made/form';
import { MEANINGS } from '../core/formats/home-made/lexicon/columns';
import { lexiconsBeside } from '../core/formats/home-made/lexicon/find';
import { readLexicon } from '../core/formats/home-made/lexicon/read';
import type { Work } from '../core/work';
import type { Call } from './method';

const PREVIEWED_LISTS = 4;
const PREVIEWED_VALUES = 4;
/** The preview reads a list to its end, to show whether it ends well, only up to this many values. */
const MAX_CHECKED_VALUES = 2 ** 17;

export interface LexiconOffer {
  readonly lexicon: string;
  /** Undefined where the layout could not be told with its help. */
  readonly guess?: IndexChoice;
}

export interface ListsSetup {
  readonly forms: readonly { readonly id: string; readonly summary: string }[];
  readonly meanings: readonly string[];
  /** The paths of the likely lexicons beside the file. */
  readonly lexicons: readonly string[];
  /** The form with the options that the data showed. */
  readonly postings: string | undefined;
  readonly columns: readonly {
    readonly heading: string;
    readonly example: string;
    readonly meaning?: string;
  }[];
  readonly preview: readonly ListPreview[];
}

export interface ListPreview {
  readonly name: string | undefined;
  readonly count: number | undefined;
  /** The first values of each part. */
  readonly parts: readonly string[];
  readonly problem: string | undefined;
}

export function lexiconAt(input: FileInput, path: string): Companion {
  const source = input.sibling(path);
  if (!source) throw new InputError(`The lexicon ${path} is not there.`);
  return { path, source };
}

/** The layouts and forms that fit the lexicon of a choice, whatever else the choice says. */
export function* detectWith(
  input: FileInput,
  { lexicon = '', columns, offset, bitLength }: Partial<IndexChoice>,
): Work<PostingsDetection> {
  try {
    return yield* detectPostings(input.source, lexiconAt(input, lexicon), { columns, offset, bitLength });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { candidates: [], doubt: error.message };
  }
}

/** The first lexicon beside the file under which a layout is convincing, or else the likeliest. */
export function* offerLexicon(_: unknown, { document: { reading } }: Call): Work<LexiconOffer | undefined> {
  const lexicons = reading.raw ? lexiconsBeside(reading.input) : [];
  for (const lexicon of lexicons) {
    const { candidates, doubt } = yield* detectWith(reading.input, { lexicon });
    if (doubt === undefined)
      return { lexicon, guess: { spec: candidates[0].spec, postings: candidates[0].postings, lexicon } };
  }
  return lexicons.length === 0 ? undefined : { lexicon: lexicons[0] };
}

export function describeLists(_: unknown, { document: { reading } }: Call): ListsSetup {
  const { input, raw, file } = reading;
  const index = file instanceof HomeMadeIndex ? file : undefined;
  const previewed = Math.min(index?.listCount ?? 0, PREVIEWED_LISTS);
  return {
    forms: FORMS.map(({ id, summary }) => ({ id, summary })),
    meanings: MEANINGS,
    lexicons: lexiconsBeside(input),
    postings: index?.choice.postings,
    columns: columnsOf(input, raw?.choice.lexicon, index?.choice.columns ?? raw?.choice.columns),
    preview: index ? Array.from({ length: previewed }, (_, list) => previewOf(index, list)) : [],
  };
}

function columnsOf(input: FileInput, lexicon: string | undefined, meanings = ''): ListsSetup['columns'] {
  try {
    const cells = lexicon === undefined ? undefined : readLexicon(lexiconAt(input, lexicon)).cells;
    return (cells?.headings ?? []).map((heading, column) => ({
      heading,
      example: cells?.text(Math.min(1, cells.rowCount - 1), column) ?? '',
      meaning: meanings.split(',').at(column) || undefined,
    }));
  } catch (error) {
    // The banner says what is wrong with the lexicon.
    if (error instanceof InputError) return [];
    throw error;
  }
}

function previewOf(file: IndexFile, list: number): ListPreview {
  const streams = file.parts.map(({ id }) => file.streamOf(list, id));
  const decoded = streams.map((stream) => decodeStream(stream, { limit: MAX_CHECKED_VALUES }));
  return {
    name: file.nameOf(list),
    count: streams[0].count,
    parts: decoded.map(
      ({ values }) =>
        [...values.slice(0, PREVIEWED_VALUES)].join(' ') + (values.length > PREVIEWED_VALUES ? ' …' : ''),
    ),
    problem: decoded.flatMap(({ diagnostics }) => diagnostics).find(isError)?.message,
  };
}
