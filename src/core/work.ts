/**
 * Long work that can be paused: it yields the fraction done, often enough to stay cancellable,
 * and returns its result. The CLI runs it to the end; the editor runs it in slices.
 */
export type Work<Result> = Generator<number, Result, undefined>;

export function finish<Result>(work: Work<Result>): Result {
  for (;;) {
    const state = work.next();
    if (state.done) return state.value;
  }
}

/** Runs `work` as the stretch `[from, to]` of a larger one. */
export function* within<Result>(work: Work<Result>, from: number, to: number): Work<Result> {
  try {
    for (;;) {
      const state = work.next();
      if (state.done) return state.value;
      yield from + (to - from) * state.value;
    }
  } finally {
    abandon(work);
  }
}

/** Stops unfinished work, letting it clean up. */
export function abandon(work: Work<unknown>): void {
  work.return(undefined);
}
