import { InputError } from '../../src/core/errors';
import { type Work, abandon } from '../../src/core/work';
import type { Caps } from './case';

export class TooSlow extends Error {}

/** Unlike the clock, this stands still while a busy machine runs something else. */
export function processorMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** Runs calls into the product, and holds each stretch of work to its cap. */
export class Meter {
  constructor(private readonly caps: Caps) {}

  /** The result, or undefined after a refusal. Any other error is a finding. */
  attempt<Result>(label: string, call: () => Result): Result | undefined {
    const [clockBefore, processorBefore] = [performance.now(), processorMs()];
    let result: Result | undefined;
    try {
      result = call();
    } catch (error) {
      if (!(error instanceof InputError)) throw new Error(`${label} threw`, { cause: error });
    }
    // Processor time also counts the threads that compile and collect garbage meanwhile.
    const taken = Math.min(performance.now() - clockBefore, processorMs() - processorBefore);
    if (taken > this.caps.stretchMs)
      throw new TooSlow(`${label} ran for ${Math.round(taken)} ms without a pause`);
    return result;
  }

  /** Runs work to its end, or cancels it after `maxPauses`. */
  drain<Result>(label: string, work: Work<Result>, maxPauses: number): Result | undefined {
    for (let pauses = 0; pauses < maxPauses; pauses++) {
      const state = this.attempt(label, () => work.next());
      if (!state || state.done) return state?.value;
    }
    this.attempt(`cancelling ${label}`, () => abandon(work));
    return undefined;
  }
}
