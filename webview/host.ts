import type { ParamsOf, ViewMethod } from '../src/document/requests';
import type { HostMessage, ResultOf, ViewMessage } from '../src/protocol';
import { afterPaint } from './after-paint';

/** Which document a request is for. Only a diff has a second one. */
export type DocumentSide = 0 | 1;

export interface RequestOptions {
  readonly side?: DocumentSide;
  readonly signal?: AbortSignal;
  readonly onProgress?: (fraction: number) => void;
  readonly onPartial?: (partial: unknown) => void;
}

interface Pending {
  resolve(result: unknown): void;
  reject(error: Error): void;
  readonly options: RequestOptions;
  readonly question: string;
}

const api = acquireVsCodeApi<unknown>();
const pending = new Map<number, Pending>();
const listeners: ((message: HostMessage) => void)[] = [];
let nextId = 0;
/** Requests that are not yet sent. Undefined when none are held back. */
let held: Map<number, ViewMessage> | undefined;

self.addEventListener('message', ({ data: message }: MessageEvent<HostMessage>) => {
  if (message.type === 'progress') {
    pending.get(message.id)?.options.onProgress?.(message.fraction);
  } else if (message.type === 'partial') {
    pending.get(message.id)?.options.onPartial?.(message.partial);
  } else if (message.type === 'early-answer') {
    const question = JSON.stringify([message.method, message.params]);
    for (const [id, request] of pending)
      if (request.question === question && withdraw(id)) request.resolve(message.result);
  } else if (message.type === 'result' || message.type === 'error') {
    const request = pending.get(message.id);
    pending.delete(message.id);
    if (message.type === 'result') request?.resolve(message.result);
    else request?.reject(new Error(message.message));
  } else {
    for (const listener of listeners) listener(message);
  }
});

export function post(message: ViewMessage): void {
  api.postMessage(message);
}

/** Returns whether the request was still waiting. */
function withdraw(id: number): boolean {
  if (!pending.delete(id)) return false;
  if (!held?.delete(id)) post({ type: 'cancel', id });
  return true;
}

export function onHostMessage(listener: (message: HostMessage) => void): void {
  listeners.push(listener);
}

/** An aborted request never settles, so the code that waits for it simply stops. */
export function request<Method extends ViewMethod>(
  method: Method,
  params: ParamsOf<Method>,
  options: RequestOptions = {},
): Promise<ResultOf<Method>> {
  const { side = 0, signal } = options;
  const id = nextId++;
  return new Promise((resolve, reject) => {
    if (signal?.aborted) return;
    pending.set(id, { resolve, reject, options, question: JSON.stringify([method, params]) });
    signal?.addEventListener('abort', () => withdraw(id), {
      once: true,
    });
    const message: ViewMessage = { type: 'request', id, side, method, params };
    if (held) held.set(id, message);
    else post(message);
  });
}

/** The host sends what the first paint needs unasked. Requests wait until then, so that their work cannot slow it. */
export function holdRequestsUntilPainted(): void {
  held = new Map();
  afterPaint(() => {
    held?.forEach(post);
    held = undefined;
  });
}

/** What VS Code keeps while the view is hidden, and across a reload of the workbench. */
export function savedState<State>(): State | undefined {
  return api.getState() as State | undefined;
}

/** Keeps what was saved under other names. */
export function saveState(state: object): void {
  api.setState({ ...savedState<object>(), ...state });
}
