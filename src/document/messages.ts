// The messages between the extension host and the worker.
import type { PluginRequest } from './plugins';

export type ToWorker =
  | {
      readonly type: 'call';
      readonly id: number;
      readonly document: number;
      readonly method: string;
      readonly params: unknown;
    }
  | { readonly type: 'plugins'; readonly id: number; readonly request: PluginRequest }
  | { readonly type: 'cancel'; readonly id: number }
  | { readonly type: 'create'; readonly document: number; readonly name: string }
  | { readonly type: 'close'; readonly document: number };

export type FromWorker =
  | { readonly type: 'result'; readonly id: number; readonly result: unknown }
  | { readonly type: 'error'; readonly id: number; readonly message: string }
  | { readonly type: 'progress'; readonly id: number; readonly fraction: number }
  | { readonly type: 'partial'; readonly id: number; readonly partial: unknown };
