import { InputError, messageOf } from '../core/errors';
import type { Work } from '../core/work';
import { EDIT_METHODS } from './edit-methods';
import type { FromWorker, ToWorker } from './messages';
import type { Call } from './method';
import { OpenDocument } from './open-document';
import { OUTPUT_METHODS } from './output-methods';
import type { Platform } from './platform';
import { NO_PLUGINS, type PluginLoader, rereadIfUsingPlugins } from './plugins';
import { type Task, runInSlices } from './scheduler';
import { TEXT_METHODS } from './text-methods';
import { VIEW_METHODS } from './view-methods';

export const METHODS = { ...VIEW_METHODS, ...EDIT_METHODS, ...OUTPUT_METHODS, ...TEXT_METHODS };
export type WorkerMethods = typeof METHODS;

/** Holds the open documents and answers the host's calls on them. */
export class DocumentServer {
  private readonly documents = new Map<number, OpenDocument>();
  private readonly tasks = new Map<number, { task: Task; document: number }>();

  constructor(
    private readonly platform: Platform,
    private readonly post: (message: FromWorker) => void,
  ) {}

  receive(message: ToWorker): void {
    if (message.type === 'create')
      this.documents.set(message.document, new OpenDocument(message.name, this.platform));
    else if (message.type === 'close') this.close(message.document);
    else if (message.type === 'cancel') this.cancel(message.id);
    else if (message.type === 'plugins') this.updatePlugins(message);
    else this.start(message);
  }

  private get plugins(): PluginLoader {
    return this.platform.plugins ?? NO_PLUGINS;
  }

  private updatePlugins({ id, request }: Extract<ToWorker, { type: 'plugins' }>): void {
    const result = this.plugins.update(request);
    if (result) this.documents.forEach(rereadIfUsingPlugins);
    this.post({ type: 'result', id, result });
  }

  private start({ id, document, method, params }: Extract<ToWorker, { type: 'call' }>): void {
    const settle = (answer: FromWorker): void => {
      this.tasks.delete(id);
      this.post(answer);
    };
    const task = runInSlices(
      this.invoke(id, document, method, params),
      {
        done: (result) => settle({ type: 'result', id, result }),
        failed: (error) => settle({ type: 'error', id, message: messageOf(error) }),
        progress: (fraction) => this.post({ type: 'progress', id, fraction }),
      },
      this.platform.defer,
      (slice) => this.plugins.contain(slice),
    );
    this.tasks.set(id, { task, document });
  }

  private *invoke(id: number, documentId: number, method: string, params: unknown): Work<unknown> {
    const call: Call = {
      document: this.documentOf(documentId),
      other: (other) => this.documentOf(other),
      report: (partial) => this.post({ type: 'partial', id, partial }),
    };
    const run = METHODS[method as keyof WorkerMethods] as (params: unknown, call: Call) => unknown;
    const result = run(params, call);
    return isWork(result) ? yield* result : result;
  }

  private documentOf(id: number): OpenDocument {
    const document = this.documents.get(id);
    if (!document) throw new InputError('The file has been closed.');
    return document;
  }

  private cancel(id: number): void {
    const running = this.tasks.get(id);
    if (!running) return;
    running.task.cancel();
    this.tasks.delete(id);
    this.post({ type: 'error', id, message: 'Cancelled.' });
  }

  private close(document: number): void {
    for (const [id, running] of this.tasks) if (running.document === document) this.cancel(id);
    this.documents.get(document)?.close();
    this.documents.delete(document);
  }
}

export function isWork(result: unknown): result is Work<unknown> {
  return Object.prototype.toString.call(result) === '[object Generator]';
}
