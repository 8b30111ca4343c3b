import { InputError } from '../errors';

/** The id of a part, as `--part` takes it. */
export type PartId = string;

/** One of the sequences that every list of a file has. Parts may differ in length, and lie in different files. */
export interface Part {
  readonly id: PartId;
  /** The name of its tab. */
  readonly title: string;
  /** What a sentence calls one entry, and several. */
  readonly one: string;
  readonly many: string;
  /** If set, entries that are in order count as a set and are stored as gaps. Otherwise they are stored as they are. */
  readonly mayBeSorted: boolean;
  /** Whether it must have exactly one entry for each value of the main part. */
  readonly isPerValue: boolean;
  /** Set where it only says how other data is stored, so that equal lists may differ in it. */
  readonly isOfEncoding?: boolean;
}

/** The id of every file's first part, which is meant wherever no part is named. */
export const MAIN_PART: PartId = 'values';

export const VALUES: Part = {
  id: MAIN_PART,
  title: 'Values',
  one: 'value',
  many: 'values',
  mayBeSorted: true,
  isPerValue: true,
};

export const IDS: Part = { ...VALUES, title: 'Ids' };

export const FREQUENCIES: Part = {
  id: 'frequencies',
  title: 'Frequencies',
  one: 'frequency',
  many: 'frequencies',
  mayBeSorted: false,
  isPerValue: true,
};

/** Those of each document in turn, so they rise only within a document. */
export const POSITIONS: Part = {
  id: 'positions',
  title: 'Positions',
  one: 'position',
  many: 'positions',
  mayBeSorted: false,
  isPerValue: false,
};

export const VALUES_ONLY: readonly Part[] = [VALUES];
export const IDS_AND_FREQUENCIES: readonly Part[] = [IDS, FREQUENCIES];

interface HasParts {
  readonly parts: readonly Part[];
}

export function findPart({ parts }: HasParts, id: PartId): Part | undefined {
  return parts.find((part) => part.id === id);
}

export function requirePart(file: HasParts, id: PartId): Part {
  const part = findPart(file, id);
  if (part) return part;
  const ids = file.parts.map((other) => other.id);
  const known = ids.length === 1 ? `only part is ${ids[0]}` : `parts are ${joinWithAnd(ids)}`;
  throw new InputError(`The file holds no ${id}. Its ${known}.`);
}

/** "frequencies and positions". */
export function describeParts(parts: readonly Part[]): string {
  return joinWithAnd(parts.map(({ many }) => many));
}

export function joinWithAnd(words: readonly string[]): string {
  return words.length < 2 ? words.join('') : `${words.slice(0, -1).join(', ')} and ${words.at(-1)}`;
}
