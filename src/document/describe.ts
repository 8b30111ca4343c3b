import { aliasesOf } from '../core/codecs/aliases';
import type { OptionValue } from '../core/codecs/options';
import { knownCodecs } from '../core/codecs/registry';
import type { Diagnostic } from '../core/decode/diagnostic';
import type { ForeignKind } from '../core/formats/foreign';
import type { Heading } from '../core/formats/format';
import { MAIN_PART, type Part } from '../core/formats/parts';
import { describeValues, optionsOf, parseLayout } from '../core/layout/spec';
import type { Work } from '../core/work';
import type { ParamsOf } from './requests';
import { MAX_KEPT_NAMES } from './list-filter';
import type { Call } from './method';
import type { RawReading } from './reading';

/** One request searches for more lists for this long, so that the pane fills as they are found. */
const SEARCH_MS = 100;
/** With more headings than this, the filter is the better way to a list. */
const MAX_HEADINGS = 5000;

export interface DocumentSummary {
  readonly name: string;
  readonly size: number;
  readonly title: string;
  readonly format?: string;
  /** The lists found so far. */
  readonly listCount: number;
  readonly hasListPane: boolean;
  readonly parts: readonly Part[];
  readonly isNative: boolean;
  readonly hasHeader: boolean;
  /** For a format whose lists are named by a separate file: that file, once there is one. */
  readonly terms?: { readonly path: string | undefined };
  readonly isEditable: boolean;
  readonly diagnostics: readonly Diagnostic[];
  readonly foreign?: ForeignKind;
  readonly refusal?: string;
  readonly raw?: RawReading;
}

export function describeDocument(_: unknown, { document }: Call): DocumentSummary {
  const { file, foreign, refusal, raw, isEditable } = document.reading;
  const listCount = file?.listCount ?? 0;
  return {
    name: document.name,
    size: document.source.length,
    title: file?.title ?? '',
    format: file?.format,
    listCount,
    hasListPane:
      listCount > 1 ||
      file?.findMoreLists !== undefined ||
      (listCount === 1 && file?.nameOf(0) !== undefined),
    parts: file?.parts ?? [],
    isNative: file?.isNative ?? false,
    hasHeader: file?.header !== undefined,
    terms: file?.terms && { path: file.terms.path },
    isEditable,
    diagnostics: file?.diagnostics ?? [],
    foreign,
    refusal,
    raw,
  };
}

export interface ListPage {
  readonly filter: string;
  readonly total: number;
  /** The position of the first row among the lists that match. */
  readonly from: number;
  readonly rows: { readonly list: number; readonly name?: string; readonly count?: number }[];
  /** Empty where the lists stand under none. */
  readonly headings: readonly Heading[];
  /** Whether every list has been found and named. Until then, asking again finds more. */
  readonly isComplete: boolean;
  /** Damage that the search for lists has met. */
  readonly diagnostics: readonly Diagnostic[];
  /** A sign that the names belong to another index. Looked for only where every name has been read anyway. */
  readonly namesProblem?: Diagnostic;
}

export function* pageOfLists({ filter, from, count }: ParamsOf<'lists'>, { document }: Call): Work<ListPage> {
  const { reading } = document;
  const file = reading.requireFile();
  const matches = filter.trim() === '' ? undefined : yield* reading.lists.matching(filter);
  const isComplete = yield* reading.lists.prepareFor(SEARCH_MS);
  const total = matches?.length ?? file.listCount;
  const rows = Array.from({ length: Math.max(0, Math.min(count, total - from)) }, (_, row) => {
    const list = matches ? matches[from + row] : from + row;
    return { list, name: file.nameOf(list), count: file.streamOf(list, MAIN_PART).count };
  });
  const namesProblem =
    isComplete && file.listCount <= MAX_KEPT_NAMES ? file.terms?.check(file.listCount).at(0) : undefined;
  const all = file.headings?.() ?? [];
  const headings = all.length <= MAX_HEADINGS ? all : [];
  return { filter, total, from, rows, headings, isComplete, diagnostics: file.diagnostics, namesProblem };
}

export interface CodecDescription {
  readonly id: string;
  readonly title: string;
  readonly algorithm: string;
  readonly aliases: readonly { readonly name: string; readonly spec: string }[];
  readonly family: string;
  readonly summary: string;
  readonly options: {
    readonly name: string;
    readonly summary: string;
    readonly default: OptionValue;
    readonly choices: readonly OptionValue[];
    /** Its values in words. */
    readonly takes: string;
    /** Whether it also takes numbers that are not among the choices. */
    readonly isFree: boolean;
  }[];
}

export function describeCodecs(): CodecDescription[] {
  return knownCodecs().map((codec) => ({
    id: codec.id,
    title: codec.title,
    algorithm: codec.algorithm,
    aliases: aliasesOf(codec.id).map((name) => ({ name, spec: parseLayout(name).spec })),
    family: codec.family,
    summary: codec.summary,
    options: Object.entries(optionsOf(codec)).map(([name, option]) => ({
      name,
      summary: option.summary,
      default: option.default,
      choices: option.choices,
      takes: describeValues(option),
      isFree: option.range !== undefined,
    })),
  }));
}
