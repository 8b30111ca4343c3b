// The requests that a document answers, as schemas, so that those from a webview can be checked on arrival.
import * as v from 'valibot';
import { SORT_KEYS } from '../core/analysis/overview/report';

export const natural = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
export const text = v.pipe(v.string(), v.maxLength(4096));
const direction = v.picklist([1, -1]);

/** One part of a list, or else the file's header or the plain bytes of a `region`. `list` is then the one to return to. */
export const streamRef = v.union([
  v.object({ list: natural, part: text, isHeader: v.optional(v.never()), region: v.optional(v.never()) }),
  v.object({
    list: natural,
    part: v.optional(v.never()),
    isHeader: v.literal(true),
    region: v.optional(natural),
  }),
]);
export const range = v.object({ from: natural, to: natural });
export const scope = v.object({
  lists: v.optional(v.array(natural)),
  from: v.optional(natural),
  to: v.optional(natural),
});
export const bitAddress = v.object({ byte: natural, bit: v.pipe(natural, v.maxValue(7)) });

export const RAW_CHOICE = v.object({
  spec: text,
  offset: v.optional(natural),
  bitLength: v.optional(natural),
  count: v.optional(natural),
  lexicon: v.optional(text),
  columns: v.optional(text),
  postings: v.optional(text),
  repeat: v.optional(v.boolean()),
});

/** What a view may ask of its document. None of it changes anything. */
export const VIEW_REQUESTS = {
  summary: v.object({}),
  codecs: v.object({}),
  candidates: v.object({}),
  lexiconOffer: v.object({}),
  listsSetup: v.object({}),
  reconsider: v.object({}),
  lists: v.object({ filter: text, from: natural, count: v.pipe(natural, v.maxValue(1000)) }),
  stream: v.object({ ref: streamRef }),
  windows: v.object({ ref: streamRef, index: natural, direction: v.picklist([1, 0, -1]) }),
  profile: v.object({ ref: streamRef }),
  locate: v.object({ ref: streamRef, query: text }),
  locateRegion: v.object({ list: natural, region: natural }),
  picture: v.object({ ref: streamRef, index: natural }),
  fileOverview: v.object({}),
  listTree: v.object({
    order: v.object({ sort: v.picklist(SORT_KEYS), isDescending: v.boolean(), length: v.optional(natural) }),
    toggled: v.array(natural),
    from: natural,
    count: v.pipe(natural, v.maxValue(1000)),
  }),
  check: v.object({}),
  expectation: v.object({ ref: streamRef }),
  find: v.object({ ref: streamRef, query: text, from: v.pipe(v.number(), v.safeInteger()), direction }),
  countMatches: v.object({ ref: streamRef, query: text }),
  compare: v.object({
    scope,
    part: text,
    sizesOnly: v.optional(v.boolean()),
  }),
  query: v.object({ ref: streamRef, query: text }),
  diffFiles: v.object({}),
  diffLists: v.object({ left: streamRef, right: streamRef }),
};

export type StreamRef = v.InferOutput<typeof streamRef>;
export type ValueRange = v.InferOutput<typeof range>;
export type ViewMethod = keyof typeof VIEW_REQUESTS;
export type ParamsOf<Method extends ViewMethod> = v.InferOutput<(typeof VIEW_REQUESTS)[Method]>;
