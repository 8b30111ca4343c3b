// What the columns of a lexicon may mean, by their headings. The data then decides among the possibilities.
import { InputError } from '../../../errors';
import { quote } from '../../../text/problem';
import { type LexiconTable, isNumeric } from './table';

export const MEANINGS = [
  'name',
  'offset',
  'bit-offset',
  'count',
  'length',
  'bit-length',
  'end',
  'bit-end',
  '-',
] as const;
export type Meaning = (typeof MEANINGS)[number];
/** One meaning for each column. */
export type Columns = readonly Meaning[];

/** With more columns of unknown meaning than this, there are too many possibilities to test. */
const MAX_UNKNOWN_COLUMNS = 5;

type Kind = 'name' | 'offset' | 'end' | 'count' | 'length' | 'size' | 'other';

/** Tried in this order on a heading's words. A `size` may count bytes, bits or postings. */
const HEADINGS: readonly (readonly [Kind, RegExp])[] = [
  ['offset', /^first (byte|bit)$/],
  [
    'other',
    /\b(cf|ctf|ttf|tf|idf|max|min|sum|total(?! (bytes|bits|docs|documents)$)|collection|occurrences|checksum|crc|first|last)\b/,
  ],
  ['other', /^doc(ument)? ?id$/],
  ['end', /\b(end|stop)\b/],
  ['offset', /\b(offsets?|offs?|start|begin|pos|position|ptr|pointer|addr|address|location)\b|offset$/],
  ['length', /\bn?(bytes?|bits?)\b|^(byte|bit)(len|length|size|count)$/],
  ['count', /\b(df|docfreq|doccount|ndocs|numdocs|docs?|documents?)\b/],
  ['size', /\b(len|lengths?|sizes?)\b/],
  ['count', /\b(counts?|n|num|postings|entries)\b/],
  ['name', /\b(terms?|words?|tokens?|names?|key|lexeme)\b/],
];

interface Column {
  readonly index: number;
  readonly words: string;
  readonly kind: Kind | undefined;
  readonly holdsNumbers: boolean;
  readonly isDistinct: boolean;
}

/** A lexicon whose columns must be named by the user. */
export class UnclearColumnsError extends InputError {
  override name = 'UnclearColumnsError';
}

export function parseColumns(text: string, table: LexiconTable): Columns {
  const columns = text.split(',').map((word) => word.trim().toLowerCase() || '-') as Meaning[];
  const wrong = columns.find((meaning) => !MEANINGS.includes(meaning));
  if (wrong !== undefined)
    throw new InputError(`A column cannot be ${quote(wrong)}. It is one of ${MEANINGS.join(', ')}.`);
  const { length } = table.cells.headings;
  if (columns.length !== length)
    throw new InputError(`${table.name} has ${length} columns, and ${quote(text)} names ${columns.length}.`);
  const counts = [/offset/, /name/, /count/, /length|end/].map(
    (kind) => columns.filter((meaning) => kind.test(meaning)).length,
  );
  if (counts[0] === 0 || counts.some((count) => count > 1))
    throw new InputError(
      'The columns must be one offset, and at most one name, one count, and one length or end.',
    );
  return columns;
}

function describe(table: LexiconTable, heading: string, index: number): Column {
  const sample = table.sample(index);
  const words = heading
    .replace(/(?<=[a-z])(?=[A-Z])|[\W_]+/g, ' ')
    .toLowerCase()
    .trim();
  return {
    index,
    words,
    kind: HEADINGS.find(([, pattern]) => pattern.test(words))?.[0],
    holdsNumbers: 2 * sample.filter(isNumeric).length > sample.length,
    isDistinct: new Set(sample).size === sample.length,
  };
}

/** The column of names: by its heading, or as the only text that never repeats. */
function nameColumn(table: LexiconTable, columns: readonly Column[]): Column | undefined {
  const texts = columns.filter(
    ({ holdsNumbers, index }) => !holdsNumbers && table.sample(index).some(Boolean),
  );
  const named = [...texts, ...columns].find(({ kind }) => kind === 'name');
  if (named && (!named.holdsNumbers || texts.length === 0 || !/\bid\b/.test(named.words))) return named;
  const distinct = texts.length === 1 ? texts : texts.filter(({ isDistinct }) => isDistinct);
  if (distinct.length === 1 || texts.length === 0) return distinct.at(0);
  throw new UnclearColumnsError(
    `${table.name} has several columns of text, and does not say which holds the names.`,
  );
}

/** In bytes and in bits, unless the heading says which. */
function unitsOf({ words }: Column, meaning: 'offset' | 'length' | 'end'): Meaning[] {
  if (/byte/.test(words)) return [meaning];
  return /\bn?bit/.test(words) ? [`bit-${meaning}`] : [meaning, `bit-${meaning}`];
}

export interface Possibilities {
  /** The likeliest first. */
  readonly all: readonly Columns[];
  /** Whether headings give every column of the first its meaning, so that it stands unless the data fits another. */
  readonly isNamed: boolean;
}

export function possibleColumns(table: LexiconTable): Possibilities {
  const columns = table.cells.headings.map((heading, index) => describe(table, heading, index));
  const name = nameColumn(table, columns);
  // A column whose heading is clear is used even if its cells are not numbers, so that they are reported.
  const ofKind = (...kinds: (Kind | undefined)[]): Column[] => {
    const found = columns.filter((column) => column !== name && kinds.includes(column.kind));
    const numeric = found.filter(({ holdsNumbers }) => holdsNumbers);
    return numeric.length > 0 || kinds.includes(undefined) || kinds.includes('offset') ? numeric : found;
  };
  const [named, counts, lengths, sizes] = [
    ofKind('offset'),
    ofKind('count'),
    ofKind('length', 'end'),
    ofKind('size'),
  ];
  const isNamed = named.length === 1 && counts.length + lengths.length + sizes.length > 0;
  const unknown = ofKind(undefined);
  const offsets = named.length > 0 ? named : unknown;
  if (offsets.length === 0)
    throw new InputError(`${table.name} is not a lexicon: it has no column of offsets.`);
  if (!isNamed && unknown.length > MAX_UNKNOWN_COLUMNS)
    throw new UnclearColumnsError(
      `${table.name} has many columns of numbers, and does not say what they mean.`,
    );

  const open = isNamed ? [] : unknown;
  const countColumns =
    counts.length > 0 ? counts : [undefined, ...sizes, ...unknown.slice(0, MAX_UNKNOWN_COLUMNS)];
  const lengthColumns = lengths.length > 0 ? lengths : [...sizes, undefined, ...open];
  const all: Meaning[][] = [];
  for (const offset of offsets) {
    for (const count of countColumns) {
      for (const length of lengthColumns) {
        const used = [offset, count, length].filter((column) => column !== undefined);
        const left = [...sizes, ...open].filter((column) => !used.includes(column));
        const numbered =
          name ??
          (unknown.find((column) => !used.includes(column) && column.isDistinct) as Column | undefined);
        // To pass over a column that may be the count or the length would hide that it disagrees with the data.
        const hidesColumn = (!count || !length) && left.some((column) => column !== numbered);
        if (new Set(used).size < used.length || hidesColumn) continue;
        all.push(...withUnits(columns.length, { name: numbered, offset, count, length }));
      }
    }
  }
  if (all.length === 0) throw new UnclearColumnsError(`${table.name} does not say what its columns mean.`);
  return { all, isNamed };
}

/** Whether the headings alone would give the columns these meanings. */
export function areAsHeaded(table: LexiconTable, columns: Columns): boolean {
  const { all, isNamed } = possibleColumns(table);
  return isNamed && all[0].join() === columns.join();
}

type Choice = Partial<Record<'name' | 'count' | 'length', Column>> & { readonly offset: Column };

function withUnits(width: number, { name, offset, count, length }: Choice): Meaning[][] {
  const lengthUnits = length ? unitsOf(length, length.kind === 'end' ? 'end' : 'length') : ['-' as const];
  return unitsOf(offset, 'offset').flatMap((offsetUnit) =>
    lengthUnits
      // Lists that start at any bit do not have whole bytes, and an end counts as its offset does.
      .filter(
        (unit) =>
          unit === '-' ||
          unit.startsWith('bit') === offsetUnit.startsWith('bit') ||
          unit === 'bit-length' ||
          lengthUnits.length === 1,
      )
      .map((lengthUnit) => {
        const meanings = Array<Meaning>(width).fill('-');
        if (name) meanings[name.index] = 'name';
        if (count) meanings[count.index] = 'count';
        if (length) meanings[length.index] = lengthUnit;
        meanings[offset.index] = offsetUnit;
        return meanings;
      }),
  );
}
