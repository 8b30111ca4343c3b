import { InputError } from '../../errors';
import { joinSpec, splitSpec } from '../../layout/spec-text';
import { quote } from '../../text/problem';
import { FREQUENCIES, IDS, IDS_AND_FREQUENCIES, POSITIONS, type Part } from '../parts';

/** What a list holds. A comma alternates the parts posting by posting, and a plus puts one after the other. */
export const FORMS: readonly Pick<Form, 'id' | 'summary' | 'parts' | 'isInTurn'>[] = [
  { id: 'ids', summary: 'ids only', parts: [IDS] },
  { id: 'ids,freqs', summary: 'each id with its frequency', parts: IDS_AND_FREQUENCIES },
  { id: 'ids+freqs', summary: 'all ids, then all frequencies', parts: IDS_AND_FREQUENCIES, isInTurn: true },
  {
    id: 'ids,freqs,positions',
    summary: 'each id with its frequency and its positions',
    parts: [IDS, FREQUENCIES, POSITIONS],
  },
];

/** The ways in which writers of one form differ, the usual one first. docs/home-made.md says what each means. */
export const FORM_OPTIONS = {
  runs: ['apart', 'aligned', 'joined'],
  count: ['postings', 'numbers', 'first'],
  lists: ['bytes', 'bits'],
  freqs: ['biased', 'plain'],
  positions: ['gaps', 'plain'],
  padding: ['zeros', 'any'],
} as const;

export type FormOptions = {
  readonly [Name in keyof typeof FORM_OPTIONS]?: (typeof FORM_OPTIONS)[Name][number];
};

export interface Form {
  readonly id: string;
  readonly summary: string;
  readonly parts: readonly Part[];
  readonly isInTurn?: boolean;
  /** One that is left out has its usual value, unless the data shows another. */
  readonly options: FormOptions;
}

/** Reads text such as `ids+freqs:runs=joined`. */
export function parseForm(text: string): Form {
  const { id, given } = splitSpec(text.toLowerCase().replace(/\s/g, ''));
  const form = FORMS.find((known) => known.id === id);
  if (!form) {
    const known = FORMS.map((other) => `"${other.id}"`).join(', ');
    throw new InputError(`${quote(text)} is not a form of postings. The forms are ${known}.`);
  }
  const known = Object.entries(FORM_OPTIONS).flatMap(([name, values]) =>
    values.map((value) => `${name}=${value}`),
  );
  for (const pair of given) {
    if (known.includes(pair.join('='))) continue;
    throw new InputError(`${quote(text)} has an option that is none of ${known.join(', ')}.`);
  }
  return { ...form, options: Object.fromEntries(given) };
}

export function formText({ id, options }: Form): string {
  return joinSpec(id, Object.entries(options));
}

export function withFormOptions(form: Form, options: FormOptions): Form {
  return { ...form, options: { ...form.options, ...options } };
}
