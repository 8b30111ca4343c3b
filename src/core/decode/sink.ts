import { IntList } from '../int-list';
import type { Diagnostic, Problem } from './diagnostic';
import type { Trace } from './trace';

/** Random bytes can be wrong at every word, and no one reads more than this. */
export const MAX_DIAGNOSTICS = 1000;

/** Where a cursor puts what it decodes. */
export class Sink {
  /** The index, in the whole list, of the next value. */
  index = 0;

  constructor(
    readonly trace: Trace | undefined = undefined,
    readonly values: IntList = new IntList(),
    readonly diagnostics: Diagnostic[] = [],
  ) {}

  clear(): void {
    this.values.truncate(0);
    if (this.diagnostics.length > 0) this.diagnostics.length = 0;
  }

  /** Records a problem that decoding can go on from. */
  report(problem: Problem): void {
    const diagnostic: Diagnostic = { severity: 'error', ...problem, index: this.index };
    if (this.diagnostics.length < MAX_DIAGNOSTICS) this.diagnostics.push(diagnostic);
    // A flood of warnings must not hide that the data is damaged.
    else if (diagnostic.severity === 'error') this.diagnostics[MAX_DIAGNOSTICS - 1] = diagnostic;
  }
}

const SILENT_SINK = new Sink();

/** A sink for reading whose results no one wants, as in a seek. All callers share it, and each call empties it. */
export function silentSink(): Sink {
  SILENT_SINK.clear();
  return SILENT_SINK;
}
