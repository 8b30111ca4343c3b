import type { Span } from '../../bits/span';
import { mismatch } from '../../decode/diagnostic';
import type { Sink } from '../../decode/sink';
import type { Int } from '../../integers';

export { mismatch, unlessDamaged } from '../../decode/diagnostic';

export function checkStoredCount(given: number | undefined, stored: number, span: Span, out: Sink): void {
  if (given === undefined || given === stored) return;
  const message = 'The stored count disagrees with the count that was given.';
  out.report(mismatch('count', message, { expected: given, found: stored }, span));
}

/** A number that a header or a directory states, and its bits. */
export interface Stated {
  readonly value: Int;
  readonly span: Span;
}

/** `last` is undefined where the value was skipped. */
export function checkLastValue(stated: Stated, last: Int | undefined, out: Sink): void {
  if (last === undefined || last === stated.value) return;
  const message = 'The last value decoded disagrees with the one that is stored as the maximum.';
  out.report(mismatch('block-maximum', message, { expected: stated.value, found: last }, stated.span));
}

/** `actual` is where the part before the pointer's target really ends, counted as the pointer counts. */
export function checkPointer(stated: Stated, actual: number, out: Sink): void {
  if (actual === stated.value) return;
  const message = 'A skip pointer disagrees with where the data before its target ends.';
  out.report(mismatch('skip-pointer', message, { expected: actual, found: stated.value }, stated.span));
}
