import { batch, signal } from '@preact/signals';
import { messageOf } from '../../src/core/errors';
import type { RequestOptions } from '../host';

/** One piece of work at a time, with its progress and outcome. Starting another cancels the one before. */
export class Job<Result> {
  readonly result = signal<Result | undefined>(undefined);
  readonly error = signal<string | undefined>(undefined);
  /** The fraction done while it runs, else undefined. */
  readonly progress = signal<number | undefined>(undefined);
  private controller: AbortController | undefined = undefined;

  get isRunning(): boolean {
    return this.progress.peek() !== undefined;
  }

  /** Resolves to undefined when the work fails, and never when it is cancelled. */
  async run(work: (options: RequestOptions) => Promise<Result>): Promise<Result | undefined> {
    this.controller?.abort();
    const { signal: abortSignal } = (this.controller = new AbortController());
    batch(() => {
      this.error.value = undefined;
      this.progress.value = 0;
    });
    try {
      const result = await work({
        signal: abortSignal,
        onProgress: (fraction) => (this.progress.value = fraction),
      });
      this.settle(result, undefined);
      return result;
    } catch (error) {
      this.settle(undefined, messageOf(error));
      return undefined;
    }
  }

  cancel(): void {
    this.controller?.abort();
    this.progress.value = undefined;
  }

  reset(): void {
    this.cancel();
    this.settle(undefined, undefined);
  }

  private settle(result: Result | undefined, error: string | undefined): void {
    batch(() => {
      this.result.value = result;
      this.error.value = error;
      this.progress.value = undefined;
    });
  }
}
