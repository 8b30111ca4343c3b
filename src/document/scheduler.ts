import { type Work, abandon } from '../core/work';

/** A request for a window waits at most about this long behind long work. */
const SLICE_MS = 6;
const PROGRESS_INTERVAL_MS = 100;

export interface TaskObserver<Result> {
  done(result: Result): void;
  failed(error: unknown): void;
  progress?(fraction: number): void;
}

export interface Task {
  cancel(): void;
}

/** Runs work in short slices, so that the worker stays free to answer the view and to be cancelled. */
export function runInSlices<Result>(
  work: Work<Result>,
  observer: TaskObserver<Result>,
  defer: (callback: () => void) => void,
  /** Runs each slice, and may end it by throwing. */
  contain: (slice: () => void) => void = (slice) => slice(),
): Task {
  let isCancelled = false;
  let reportedAt = performance.now();

  function runSlice(): void {
    if (isCancelled) return;
    const deadline = performance.now() + SLICE_MS;
    try {
      let state!: IteratorResult<number, Result>;
      contain(() => {
        do state = work.next();
        while (!state.done && performance.now() < deadline);
      });
      if (state.done) {
        observer.done(state.value);
        return;
      }
      if (deadline - reportedAt > PROGRESS_INTERVAL_MS) {
        reportedAt = deadline;
        observer.progress?.(state.value);
      }
      defer(runSlice);
    } catch (error) {
      observer.failed(error);
    }
  }

  defer(runSlice);
  return {
    cancel(): void {
      isCancelled = true;
      abandon(work);
    },
  };
}
