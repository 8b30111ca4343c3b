import { basename } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { FromWorker } from '../../src/document/messages';
import type { PluginStatus } from '../../src/document/plugins';
import { bundled } from './programs';

/** The real worker thread, called as the extension host calls it. */
export class TestWorker {
  private readonly thread = new Worker(bundled('worker'));
  private readonly waiting = new Map<number, (message: FromWorker) => void>();
  private nextId = 0;

  constructor() {
    this.thread.on('message', (message: FromWorker) => this.waiting.get(message.id)?.(message));
  }

  /** Starts to load a file into a new document. */
  create(path: string, preference: object = {}) {
    const document = this.nextId++;
    this.thread.postMessage({ type: 'create', document, name: basename(path) });
    /** `onProgress` gets a function that cancels the call. */
    const call = <Result>(method: string, params: object = {}, onProgress?: (cancel: () => void) => void) =>
      new Promise<Result>((resolve, reject) => {
        const id = this.nextId++;
        this.waiting.set(id, (message) => {
          if (message.type === 'result') resolve(message.result as Result);
          if (message.type === 'error') reject(new Error(message.message));
          if (message.type === 'progress')
            onProgress?.(() => this.thread.postMessage({ type: 'cancel', id }));
        });
        this.thread.postMessage({ type: 'call', id, document, method, params });
      });
    return {
      call,
      load: (onProgress?: (cancel: () => void) => void) =>
        call('load', { origin: { kind: 'disk', path }, revision: 0, preference }, onProgress),
      save: async (target = path) =>
        call<{ warnings: string[] }>('writeToDisk', {
          path: target,
          replacing: await call('fingerprint', { path: target }),
        }),
      /** Values of the first list, as text. */
      values: (from: number, to: number) =>
        call<string>('copy', { ref: { list: 0, part: 'values' }, range: { from, to }, kind: 'values' }),
    };
  }

  async open(path: string, preference?: object) {
    const document = this.create(path, preference);
    await document.load();
    return document;
  }

  /** Loads the plugins that are new or have changed. */
  plugins(...paths: string[]): Promise<PluginStatus[] | undefined> {
    const id = this.nextId++;
    this.thread.postMessage({ type: 'plugins', id, request: { paths, advice: 'Load it.' } });
    return new Promise((resolve) =>
      this.waiting.set(
        id,
        (message) => message.type === 'result' && resolve(message.result as PluginStatus[]),
      ),
    );
  }

  async stop(): Promise<void> {
    await this.thread.terminate();
  }
}
