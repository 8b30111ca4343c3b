// The messages between the extension host and a webview. What the webview sends is checked on arrival.
import * as v from 'valibot';
import type { Work } from './core/work';
import {
  RAW_CHOICE,
  type StreamRef,
  VIEW_REQUESTS,
  type ValueRange,
  type ViewMethod,
  bitAddress,
  natural,
  range,
  scope,
  streamRef,
  text,
} from './document/requests';
import type { ViewMethods } from './document/view-methods';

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
  'chooseLexicon',
  'saveLayout',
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
  v.object({ type: v.literal('zoom'), zoom: natural }),
  v.object({
    type: v.literal('showSource'),
    source: v.object({ path: text, line: v.pipe(natural, v.minValue(1)) }),
  }),
  v.object({ type: v.literal('svg'), svg: v.pipe(v.string(), v.maxLength(2 ** 24)) }),
]);

export type ViewState = v.InferOutput<typeof viewState>;
export type ViewMessage = v.InferOutput<typeof VIEW_MESSAGE>;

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
      readonly type: 'early-answer';
      readonly method: ViewMethod;
      readonly params: unknown;
      readonly result: unknown;
    }
  | { readonly type: 'changed'; readonly what: 'bytes' | 'layout' }
  /** A line about the file's state on disk; none clears it. */
  | { readonly type: 'notice'; readonly text?: string }
  | { readonly type: 'action'; readonly action: ViewAction };
