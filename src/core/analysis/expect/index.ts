import { bitOffsetOf } from '../../bits/span';
import { type Diagnostic, isError } from '../../decode/diagnostic';
import { type Stream, decodeStream } from '../../decode/stream';
import { InputError } from '../../errors';
import type { Payload } from '../../formats/format';
import { MAIN_PART } from '../../formats/parts';
import { type RawChoice, rawFile } from '../../formats/raw';
import { IntList } from '../../int-list';
import { subtract } from '../../integers';
import { encodeValues, encodedStream } from '../../layout/layout';
import { plural } from '../../wording';
import { type Work, within } from '../../work';
import { equalRun } from '../diff/edit-script';
import { type ListRef, payloadsOf, streamAt } from '../payloads';
import { portionsOf } from '../portions';
import { headerCause, optionCause, reorderingCause } from './layout-causes';
import type { Cause, Difference, ExpectReport } from './report';
import { bitsAt } from './shown-bits';
import { findSlip } from './slip';
import {
  MAX_DROPPED_OR_ADDED,
  type Mismatch,
  dropOrRepeatCause,
  ruleCause,
  singleFaultCause,
} from './value-causes';
import { type RawBytes, choiceThatGives } from './verify';

export type { Cause, CauseKind, Difference, ExpectReport, ShownField } from './report';

/** Encoding cannot pause, so the bits of a correct encoder are worked out only for lists up to this long. */
const MAX_ENCODED_VALUES = 2 ** 21;
const MAX_ENCODED_BYTES = 2 ** 26;

interface Found {
  readonly values: IntList;
  readonly isWhole: boolean;
  readonly damage: Diagnostic | undefined;
}

/** Finds the first value that is not as expected, and the one change that explains the rest, if any does. */
export function* checkExpected(ref: ListRef, expected: IntList): Work<ExpectReport> {
  const stream = streamAt(ref);
  const found = yield* within(readFound(stream, expected.length + 2 * MAX_DROPPED_OR_ADDED), 0, 0.5);
  const report = { expectedCount: expected.length, damage: found.damage };
  const index = equalRun(found.values, 0, expected, 0);
  if (index === expected.length && index === found.values.length) return report;

  const payloads = payloadsOf(ref, stream);
  const position = payloads.findLastIndex(({ first }) => first <= index);
  const payload = payloads.at(position);
  const correct = correctStream(payload, expected, payloads.at(position + 1)?.first);
  yield 0.5;

  const shown = bitsAt(stream, index, ref.resume);
  const end = { start: stream.end, length: 0, order: payload?.order ?? 'msb', swap: 1, origin: 0 };
  const span = (index < found.values.length ? shown.span : found.damage?.span) ?? end;
  const difference: Difference = {
    index,
    expected: index < expected.length ? String(expected.get(index)) : undefined,
    found: index < found.values.length ? String(found.values.get(index)) : undefined,
    span,
    bitOffset: bitOffsetOf(span),
    foundBits: shown.fields,
    ...(typeof correct === 'string'
      ? { expectedBits: [], whyNoExpectedBits: correct }
      : { expectedBits: bitsAt(correct, index - (payload?.first ?? 0)).fields }),
  };

  const raw = payloads.length === 1 ? rawBytesOf(stream, payloads[0]) : undefined;
  const mismatch = { expected, found: found.values, isFoundWhole: found.isWhole, index, raw };
  const search = findCause(
    mismatch,
    typeof correct === 'string' ? undefined : correct,
    ref.file.isRaw ?? false,
  );
  return { ...report, difference, cause: yield* within(search, 0.75, 0.75) };
}

function* readFound(stream: Stream, limit: number): Work<Found> {
  const values = new IntList();
  let damage: Diagnostic | undefined;
  for (const portion of portionsOf(stream)) {
    if (portion.first !== values.length || values.length > limit) return { values, isWhole: false, damage };
    values.append(portion.values);
    damage ??= portion.diagnostics.find(isError);
    yield Math.min(1, values.length / limit);
  }
  return { values, isWhole: true, damage };
}

/** What a correct encoder writes for the expected values of one payload, or why that cannot be shown. */
function correctStream(payload: Payload | undefined, expected: IntList, end?: number): Stream | string {
  if (!payload?.layout) return 'This format is only read here, so there is no encoder to compare with.';
  const values = expected.slice(payload.first, end);
  if (values.length > MAX_ENCODED_VALUES) return 'The list is too long to encode for comparison.';
  for (let at = 0; at < values.length; at++) values.set(at, subtract(values.get(at), payload.base));
  try {
    return encodedStream(
      payload.layout,
      encodeValues(payload.layout, values, MAX_ENCODED_BYTES),
      values.length,
    );
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return `${payload.layout.spec} cannot hold the expected values. ${error.message}`;
  }
}

function rawBytesOf({ source }: Stream, { layout, base, start, end }: Payload): RawBytes | undefined {
  return layout && base === 0 && start <= end ? { source, layout, offset: start / 8, end } : undefined;
}

/** Several causes can be true of the same bytes, so the more telling ones are tried first. */
function* findCause(
  mismatch: Mismatch,
  correct: Stream | undefined,
  isRaw: boolean,
): Work<Cause | undefined> {
  const { raw, expected } = mismatch;
  const recount = raw && (yield* choiceThatGives(raw, expected));
  // If another count alone mends it, skip the layout causes: an option with no effect here would seem to be the fix.
  const suspect = recount ? undefined : raw;
  const cause =
    (recount && countCause(mismatch, raw, recount)) ??
    (suspect && (yield* optionCause(suspect, expected))) ??
    (yield* ruleCause(mismatch)) ??
    (yield* dropOrRepeatCause(mismatch)) ??
    (suspect && isRaw ? yield* headerCause(suspect, expected) : undefined) ??
    (suspect && (yield* reorderingCause(suspect, expected)));
  if (cause) return cause;

  // In a byte code an extra value is also a slip of whole bytes, and the extra value is the better answer.
  const slip = raw && correct && (yield* findSlip(raw, correct));
  if (slip && slip.bits % 8 !== 0) return slip.cause;
  return (yield* singleFaultCause(mismatch)) ?? slip?.cause;
}

/** The bytes are right, and only the number of values is not. */
function countCause({ expected, found }: Mismatch, raw: RawBytes, fix: RawChoice): Cause | undefined {
  const count = plural(expected.length, 'value');
  if (found.length <= expected.length) {
    return { kind: 'count', text: `The count is wrong. Read as ${count}, every one is as expected.`, fix };
  }
  // If the slots past the count are not zero, they held real values and are not spare.
  const { diagnostics } = decodeStream(rawFile(raw.source, fix).streamOf(0, MAIN_PART), {
    from: expected.length,
  });
  if (diagnostics.some(({ kind, index }) => kind === 'padding' && index >= expected.length)) return undefined;
  const text = `Spare slots at the end were counted as values. Read as ${count}, every one is as expected.`;
  return { kind: 'spare-slots', text, fix };
}
