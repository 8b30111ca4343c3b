import { type Diagnostic, isError } from '../../decode/diagnostic';
import { IntList } from '../../int-list';
import type { Work } from '../../work';
import type { Portion } from '../portions';

/** An alignment sees this far ahead on each side. */
const LOOKAHEAD_VALUES = 2 ** 15;

/** The next values of a stream. */
export class Lookahead {
  values = new IntList(0);
  /** Whether `values` reaches the end of the list. */
  isFinal = false;
  /** The number of values dropped so far. */
  passed = 0;
  progress = 0;
  damage: Diagnostic | undefined = undefined;

  constructor(private readonly portions: Iterator<Portion>) {}

  *fill(): Work<void> {
    while (!this.isFinal && this.values.length < LOOKAHEAD_VALUES) {
      const next = this.portions.next();
      if (next.done) {
        this.isFinal = true;
        return;
      }
      const { first, values, diagnostics, progress } = next.value;
      // After values that damage has lost, no index would be right.
      this.isFinal = first !== this.passed + this.values.length;
      if (!this.isFinal) this.values.append(values);
      this.damage ??= diagnostics.find(isError);
      this.progress = progress;
      yield progress;
    }
  }

  drop(count: number): void {
    this.values = this.values.slice(count);
    this.passed += count;
  }
}
