import * as v from 'valibot';
import * as vscode from 'vscode';
import { messageOf } from '../core/errors';
import type { ParamsOf, ViewMethod } from '../document/requests';
import { type HostMessage, VIEW_MESSAGE, type ViewMessage } from '../protocol';
import { showError } from './feedback';
import type { InspectorDocument } from './inspector-document';
import type { Services } from './services';

type Request = Extract<ViewMessage, { type: 'request' }>;
export type Notification = Exclude<ViewMessage, { type: 'request' | 'cancel' | 'showSource' | 'zoom' }>;

/** The line to one webview. It checks every message, answers requests from the worker, and hands on the rest. */
export class ViewChannel implements vscode.Disposable {
  private readonly running = new Map<number, vscode.CancellationTokenSource>();
  private readonly subscriptions: vscode.Disposable[];
  private isDisposed = false;

  constructor(
    private readonly panel: vscode.WebviewPanel,
    /** One document, or the two sides of a diff. */
    private readonly documents: readonly InspectorDocument[],
    private readonly services: Services,
    private readonly onNotification: (message: Notification) => void,
  ) {
    this.subscriptions = [
      panel.webview.onDidReceiveMessage((message: unknown) => this.receive(message)),
      // A hidden webview is torn down, and its work must stop with it.
      panel.onDidChangeViewState(() => panel.visible || this.cancelAll()),
      // As with new bytes, the values that now differ are marked.
      services.plugins.onDidChange(() => this.post({ type: 'changed', what: 'bytes' })),
      ...documents.map((document) =>
        document.onDidChange(
          (what) => (what === 'bytes' || what === 'layout') && this.post({ type: 'changed', what }),
        ),
      ),
    ];
  }

  post(message: HostMessage): void {
    if (!this.isDisposed) void this.panel.webview.postMessage(message);
  }

  /** Works out an answer while the page is still loading, which saves its first paint a round trip. */
  async answerEarly<Method extends ViewMethod>(method: Method, params: ParamsOf<Method>): Promise<void> {
    const [document] = this.documents;
    try {
      await document.ready;
      this.post({
        type: 'early-answer',
        method,
        params,
        result: await document.remote.call<ViewMethod>(method, params),
      });
    } catch {
      // The view's own request meets the same failure, and shows it.
    }
  }

  dispose(): void {
    this.isDisposed = true;
    this.cancelAll();
    for (const subscription of this.subscriptions) subscription.dispose();
  }

  private receive(unchecked: unknown): void {
    const parsed = v.safeParse(VIEW_MESSAGE, unchecked);
    if (!parsed.success) {
      const { id } = Object(unchecked) as { id?: unknown };
      if (typeof id === 'number')
        this.post({ type: 'error', id, message: `The request is not valid: ${parsed.issues[0].message}.` });
      return;
    }
    const message = parsed.output;
    if (message.type === 'request') void this.answer(message);
    else if (message.type === 'cancel') this.running.get(message.id)?.cancel();
    else if (message.type === 'showSource') void this.services.plugins.show(message.source).catch(showError);
    else if (message.type === 'zoom') void this.services.pages.rememberZoom(message.zoom).catch(showError);
    else this.onNotification(message);
  }

  private async answer({ id, side, method, params }: Request): Promise<void> {
    const cancellation = new vscode.CancellationTokenSource();
    const { token } = cancellation;
    this.running.set(id, cancellation);
    try {
      await Promise.all(this.documents.map(({ ready }) => ready));
      const onProgress = (fraction: number): void => this.post({ type: 'progress', id, fraction });
      const onPartial = (partial: unknown): void => this.post({ type: 'partial', id, partial });
      const result = await this.documents[side].remote.call(method as ViewMethod, params, {
        token,
        onProgress,
        onPartial,
      });
      if (!token.isCancellationRequested) this.post({ type: 'result', id, result });
    } catch (error) {
      if (!token.isCancellationRequested) this.post({ type: 'error', id, message: messageOf(error) });
    } finally {
      if (this.running.get(id) === cancellation) this.running.delete(id);
      cancellation.dispose();
    }
  }

  private cancelAll(): void {
    for (const cancellation of this.running.values()) cancellation.cancel();
  }
}
