import * as vscode from 'vscode';
import { messageOf } from '../core/errors';
import type { CallOptions } from './worker-client';

/** Quicker work shows no progress, which would only flash. */
const PROGRESS_DELAY_MS = 300;

/** VS Code turns `[text](command:…)` in a notification into a link, and `$(name)` in a label into an icon. */
export function asPlainText(text: string): string {
  return text.replaceAll('](', ']\u200b(').replaceAll('$(', '$\u200b(');
}

export function showError(error: unknown): void {
  if (!(error instanceof vscode.CancellationError))
    void vscode.window.showErrorMessage(asPlainText(messageOf(error)));
}

interface ProgressOptions {
  /** Cancels the work as the button does. */
  readonly token?: vscode.CancellationToken;
  /** For work that is mostly waiting: shows nothing until the worker reports that it is busy with it. */
  readonly waitsForReport?: boolean;
}

/** Runs work with a progress bar and a Cancel button, if it takes long enough to need them. */
export async function withProgress<Result>(
  title: string,
  work: (options: CallOptions) => Promise<Result>,
  { token: outerToken, waitsForReport }: ProgressOptions = {},
): Promise<Result> {
  const cancellation = new vscode.CancellationTokenSource();
  const forwarding = outerToken?.onCancellationRequested(() => cancellation.cancel());
  let timer: ReturnType<typeof setTimeout> | undefined;
  const showSoon = (): void => void (timer ??= setTimeout(show, PROGRESS_DELAY_MS));
  let report: (fraction: number) => void = showSoon;
  const running = work({ token: cancellation.token, onProgress: (fraction) => report(fraction) });

  function show(): void {
    const options = {
      location: vscode.ProgressLocation.Notification,
      title: asPlainText(title),
      cancellable: true,
    };
    void vscode.window.withProgress(options, (progress, token) => {
      let shown = 0;
      report = (fraction): void => {
        progress.report({ increment: Math.max(0, fraction - shown) * 100 });
        shown = Math.max(shown, fraction);
      };
      token.onCancellationRequested(() => cancellation.cancel());
      return Promise.allSettled([running]);
    });
  }

  if (!waitsForReport) showSoon();
  try {
    return await running;
  } finally {
    clearTimeout(timer);
    forwarding?.dispose();
    cancellation.dispose();
  }
}

/** What the user picked. Dismissing the question ends the command quietly. */
export function answered<Answer>(answer: Answer | undefined): Answer {
  if (answer === undefined) throw new vscode.CancellationError();
  return answer;
}

/** A quick pick that stays open when a webview takes the focus back, as one does just after the palette closes. */
export async function choose<Item extends vscode.QuickPickItem>(
  items: readonly Item[],
  options: vscode.QuickPickOptions,
): Promise<Item> {
  return answered(await vscode.window.showQuickPick(items, { ...options, ignoreFocusOut: true }));
}
