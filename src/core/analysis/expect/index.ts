import { bitOffsetOf } from '../../bits/span';
import { isGuessed } from '../../formats/raw';
import type { IntList } from '../../int-list';
import { parseLayout } from '../../layout/spec';
import { type Work, within } from '../../work';
import type { ListRef } from '../payloads';
import { findCause } from './causes';
import { type Mismatch, mismatchOf, readFound } from './mismatch';
import { patternOf } from './pattern';
import type { Difference, ExpectReport } from './report';
import { bitsAt } from './shown-bits';

export type { Cause, CauseKind, Difference, ExpectReport, Pattern, ShownField } from './report';

/** Finds the first value that is not as expected, the pattern of all that differ, and their cause if one is certain. */
export function* checkExpected(ref: ListRef, expected: IntList): Work<ExpectReport> {
  const found = yield* within(readFound(ref, expected), 0, 0.3);
  const { stream, damage, index } = found;
  const layout = { spec: stream.layout, isGuess: isGuessed(ref.file) };
  const skippedBytes = layout.isGuess ? stream.start / 8 : 0;
  const guessedBias = layout.isGuess ? Number(parseLayout(layout.spec).options.bias) : 0;
  const report = { expectedCount: expected.length, layout, skippedBytes, guessedBias, damage };
  const isEqual = index === expected.length && index === found.values.length;
  if (isEqual && !damage) return report;

  const mismatch = yield* within(mismatchOf(ref, expected, found), 0.3, 0.6);
  const finding = yield* within(findCause(mismatch), 0.8, 0.8);
  const pattern = yield* within(patternOf(mismatch), 0.9, 0.9);
  return {
    ...report,
    difference: isEqual ? undefined : differenceOf(ref, mismatch),
    cause: finding && { kind: finding.kind, text: finding.text, ...(finding.fix && { fix: finding.fix }) },
    pattern: pattern.text === '' ? undefined : pattern,
  };
}

function differenceOf({ resume }: ListRef, { expected, found, payload, correct }: Mismatch): Difference {
  const { stream, values, index, damage } = found;
  const shown = bitsAt(stream, index, resume);
  const end = { start: stream.end, length: 0, order: payload?.order ?? 'msb', swap: 1, origin: 0 };
  const span = (index < values.length ? shown.span : damage?.span) ?? end;
  return {
    index,
    expected: index < expected.length ? String(expected.get(index)) : undefined,
    found: index < values.length ? String(values.get(index)) : undefined,
    span,
    bitOffset: bitOffsetOf(span),
    foundBits: shown.fields,
    ...(typeof correct === 'string'
      ? { expectedBits: [], whyNoExpectedBits: correct }
      : { expectedBits: bitsAt(correct, index - (payload?.first ?? 0)).fields }),
  };
}
