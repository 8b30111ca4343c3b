// The messages between the extension host and a webview. What the webview sends is checked on arrival.
import * as v from 'valibot';
import type { ViewMethods } from './document/view-methods';
import type { Work } from './core/work';

export const natural = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const text = v.pipe(v.string(), v.maxLength(4096));
const direction = v.picklist([1, -1]);

/** One part of a list, or the file's header. With the header, `list` is the one to return to. */
const streamRef = v.union([
  v.object({ list: natural, part: text, isHeader: v.optional(v.never()) }),
  v.object({ list: natural, part: v.optional(v.never()), isHeader: v.literal(true) }),
]);
const range = v.object({ from: natural, to: natural });
const scope = v.object({
  lists: v.optional(v.array(natural)),
  from: v.optional(natural),
  to: v.optional(natural),
});
const bitAddress = v.object({ byte: natural, bit: v.pipe(natural, v.maxValue(7)) });

export const RAW_CHOICE = v.object({
  spec: text,
  offset: v.optional(natural),
  bitLength: v.optional(natural),
  count: v.optional(natural),
});

/** What a view may ask of its document. None of it changes anything. */
const VIEW_REQUESTS = {
  summary: v.object({}),
  codecs: v.object({}),
  candidates: v.object({}),
  lists: v.object({ filter: text, from: natural, count: v.pipe(natural, v.maxValue(1000)) }),
  stream: v.object({ ref: streamRef }),
  windows: v.object({ ref: streamRef, index: natural, direction: v.picklist([1, 0, -1]) }),
  overview: v.object({ ref: streamRef }),
  locate: v.object({ ref: streamRef, query: text }),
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

/** Where the user is in a view. Commands act on it. */
const viewState = v.object({
  ref: streamRef,
  selection: v.optional(range),
  bit: v.optional(bitAddress),
  /** The value that the focused bit is part of. */
  index: v.optional(natural),
  markedLists: v.array(natural),
});

/** The commands that a view's own buttons run. */
const viewCommand = v.picklist([
  'reencode',
  'checkExpected',
  'chooseTerms',
  'copyValues',
  'flipBit',
  'openAsText',
  'openAsHex',
]);

const requests = Object.entries(VIEW_REQUESTS).map(([method, params]) =>
  v.object({
    type: v.literal('request'),
    id: natural,
    side: v.picklist([0, 1]),
    method: v.literal(method),
    params,
  }),
);

export const VIEW_MESSAGE = v.variant('type', [
  v.variant('method', requests),
  v.object({ type: v.literal('ready') }),
  v.object({ type: v.literal('cancel'), id: natural }),
  v.object({ type: v.literal('state'), state: viewState, isByUser: v.boolean() }),
  v.object({ type: v.literal('hover'), index: v.optional(natural) }),
  v.object({
    type: v.literal('command'),
    command: viewCommand,
    spec: v.optional(text),
    scope: v.optional(scope),
  }),
  v.object({ type: v.literal('chooseLayout'), choice: v.optional(RAW_CHOICE) }),
  v.object({ type: v.literal('inspectAnyway') }),
  v.object({ type: v.literal('svg'), svg: v.pipe(v.string(), v.maxLength(2 ** 24)) }),
]);

export type StreamRef = v.InferOutput<typeof streamRef>;
export type ValueRange = v.InferOutput<typeof range>;
export type ViewState = v.InferOutput<typeof viewState>;
export type ViewMessage = v.InferOutput<typeof VIEW_MESSAGE>;

export type ViewMethod = keyof typeof VIEW_REQUESTS;
export type ParamsOf<Method extends ViewMethod> = v.InferOutput<(typeof VIEW_REQUESTS)[Method]>;
export type Outcome<Returned> = Returned extends Work<infer Result> ? Result : Returned;
export type ResultOf<Method extends ViewMethod> = Outcome<ReturnType<ViewMethods[Method]>>;

export type Pane = 'details' | 'problems' | 'find' | 'layout' | 'compare' | 'query' | 'expected';

/** What a command asks a view to do. */
export type ViewAction =
  | { readonly name: 'goTo' | 'find' | 'query'; readonly text?: string }
  | { readonly name: 'stepProblem'; readonly direction: 1 | -1 }
  | { readonly name: 'showPane'; readonly pane: Pane }
  | { readonly name: 'exportSvg' }
  | { readonly name: 'linkHover'; readonly list: number; readonly index?: number }
  | { readonly name: 'linkSelection'; readonly ref: StreamRef; readonly selection?: ValueRange };

export type HostMessage =
  | { readonly type: 'result'; readonly id: number; readonly result: unknown }
  | { readonly type: 'error'; readonly id: number; readonly message: string }
  | { readonly type: 'progress'; readonly id: number; readonly fraction: number }
  | { readonly type: 'partial'; readonly id: number; readonly partial: unknown }
  /** The answer to a request that every new view makes, sent before it asks. */
  | {
      readonly type: 'foreseen';
      readonly method: ViewMethod;
      readonly params: unknown;
      readonly result: unknown;
    }
  | { readonly type: 'changed'; readonly what: 'bytes' | 'layout' }
  /** A line about the file's state on disk; none clears it. */
  | { readonly type: 'notice'; readonly text?: string }
  | { readonly type: 'action'; readonly action: ViewAction };
