import type { Span } from '../../bits/span';
import type { FieldReader } from '../../decode/field-reader';
import type { Int } from '../../integers';

/** A number that a header or a directory states, and its bits. */
export interface Stated<Value extends Int = Int> {
  readonly value: Value;
  readonly span: Span;
}

/** `last` is undefined where a seek passed the last value. */
export function checkLastValue(r: FieldReader, { value, span }: Stated, last: Int | undefined): void {
  if (last === undefined || last === value) return;
  const message = 'The last value decoded disagrees with the one that is stored as the maximum.';
  r.report('block-maximum', message, { expected: value, found: last, span });
}

/** `actual` is where the data before the pointer's target really ends, counted as the pointer counts. */
export function checkPointer(r: FieldReader, { value, span }: Stated, actual: number): void {
  if (actual === value) return;
  const message = 'A skip pointer disagrees with where the data before its target ends.';
  r.report('skip-pointer', message, { expected: actual, found: value, span });
}
