import * as vscode from 'vscode';
import { InputError } from '../core/errors';
import type { FromWorker, ToWorker } from '../document/messages';
import type { PluginRequest, PluginStatus } from '../document/plugins';
import type { WorkerMethods } from '../document/server';
import type { Outcome } from '../protocol';

/** A worker thread under Node.js, or a web worker in a browser. */
export interface WorkerPort {
  post(message: ToWorker): void;
  terminate(): void;
}

type StartWorker = (
  onMessage: (message: FromWorker) => void,
  onFailure: (reason: string) => void,
) => WorkerPort;

export interface CallOptions {
  readonly token?: vscode.CancellationToken;
  readonly onProgress?: (fraction: number) => void;
  readonly onPartial?: (partial: unknown) => void;
}

type Params<Method extends keyof WorkerMethods> =
  Parameters<WorkerMethods[Method]> extends [infer First, ...unknown[]] ? First : object;
export type Result<Method extends keyof WorkerMethods> = Outcome<ReturnType<WorkerMethods[Method]>>;

/** A document that lives in the worker. */
export interface RemoteDocument {
  readonly id: number;
  call<Method extends keyof WorkerMethods>(
    method: Method,
    params: Params<Method>,
    options?: CallOptions,
  ): Promise<Result<Method>>;
  close(): void;
}

/** All reading and decoding happens behind this, so the extension host never blocks. */
export class WorkerClient implements vscode.Disposable {
  private port: WorkerPort | undefined;
  private readonly pending = new Map<number, (message: FromWorker) => void>();
  private nextId = 0;

  constructor(private readonly startWorker: StartWorker) {
    this.port = this.start();
  }

  createDocument(name: string): RemoteDocument {
    const document = this.nextId++;
    this.post({ type: 'create', document, name });
    return {
      id: document,
      call: (method, params, options) =>
        this.ask((id) => ({ type: 'call', id, document, method, params }), options) as never,
      close: () => this.port?.post({ type: 'close', document }),
    };
  }

  /** Resolves to undefined if nothing has changed. */
  updatePlugins(request: PluginRequest): Promise<PluginStatus[] | undefined> {
    return this.ask((id) => ({ type: 'plugins', id, request })) as Promise<PluginStatus[] | undefined>;
  }

  dispose(): void {
    this.port?.terminate();
    this.port = undefined;
  }

  private ask(
    messageWith: (id: number) => ToWorker,
    { token, onProgress, onPartial }: CallOptions = {},
  ): Promise<unknown> {
    if (token?.isCancellationRequested) return Promise.reject(new vscode.CancellationError());
    const id = this.nextId++;
    return new Promise((resolve, reject) => {
      // Work that finished before the worker saw the cancellation still counts: an edit must not go unrecorded.
      const cancellation = token?.onCancellationRequested(() => this.post({ type: 'cancel', id }));
      this.pending.set(id, (message) => {
        if (message.type === 'progress') return onProgress?.(message.fraction);
        if (message.type === 'partial') return onPartial?.(message.partial);
        this.pending.delete(id);
        cancellation?.dispose();
        if (message.type === 'result') resolve(message.result);
        else
          reject(
            token?.isCancellationRequested ? new vscode.CancellationError() : new InputError(message.message),
          );
      });
      this.post(messageWith(id));
    });
  }

  private post(message: ToWorker): void {
    (this.port ??= this.start()).post(message);
  }

  private start(): WorkerPort {
    return this.startWorker(
      (answer) => this.pending.get(answer.id)?.(answer),
      (reason) => this.fail(reason),
    );
  }

  private fail(reason: string): void {
    this.dispose();
    const message = `The decoder stopped (${reason}). Close the file and open it again.`;
    for (const [id, answer] of this.pending) answer({ type: 'error', id, message });
  }
}
