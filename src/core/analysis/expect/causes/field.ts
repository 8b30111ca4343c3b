// Causes that leave every bit right but those of one kind of field.
import { byteRangeOf } from '../../../bits/span';
import type { Int } from '../../../integers';
import { formatInt } from '../../../wording';
import type { Work } from '../../../work';
import { type StreamField, quantityAsRead, quantityInPlace } from '../fields';
import type { Encodings, Mismatch } from '../mismatch';
import { describeNumber } from '../rules';
import type { Finding } from './finding';
import { describeRule, ruleOf } from './numbers';

const RARITY = 10;

/** What else a number in a header may be counting, where it should count something else. */
function otherMeaning(
  number: Int,
  field: StreamField,
  { correct, read }: Encodings,
  count: number,
): string | undefined {
  const after = correct.length - byteRangeOf(field.spans[0]).to;
  const units = new Set(
    read?.correct.fields.filter(({ note }) => note.value !== undefined).map(({ unit }) => unit),
  );
  const meanings: [number, string][] = [
    [count, 'the number of values'],
    [after, 'the length in bytes of what follows'],
    [correct.length, 'the length in bytes of the whole'],
    [after / 4, 'the length in 32-bit words of what follows'],
    [after / 8, 'the length in 64-bit words of what follows'],
    [correct.length / 4, 'the length in 32-bit words of the whole'],
    [count * 4, 'the size in bytes of the values as 32-bit numbers'],
    [count * 8, 'the size in bytes of the values as 64-bit numbers'],
    [units.size, `the number of ${[...units].at(0)?.kind ?? 'unit'}s`],
  ];
  const padding = read?.correct.fields.findLast(({ note }) => note.role === 'padding')?.length ?? 0;
  for (const bits of [after * 8, after * 8 - padding])
    meanings.push([bits, 'the length in bits of what follows']);
  return meanings.find(([meant]) => meant === number && meant > 1)?.[1];
}

/** One field that holds another number, which may also take other bytes. */
function oneFieldCause({ expected, raw }: Mismatch, encodings: Encodings): Finding | undefined {
  const { correct, found, read } = encodings;
  const field = read?.differing.at(0);
  if (!read || !field || field.note.role === 'padding') return undefined;
  const span = field.spans[0];
  const own = read.found.fields.find(
    ({ kind, spans }) => kind === field.kind && spans[0].start === span.start,
  );
  if (own?.spelled === undefined || field.spelled === undefined) return undefined;

  const [end, ownEnd] = [field, own].map(({ spans }) => byteRangeOf(spans[0]).to);
  const isOnlyOne =
    own.length === field.length
      ? read.differing.length === 1 && correct.length === found.length
      : [span.start, field.length, own.length].every((bits) => bits % 8 === 0) &&
        correct.length - end === found.length - ownEnd &&
        correct.every((byte, at) =>
          at < span.start / 8 ? found[at] === byte : at < end || found[at - end + ownEnd] === byte,
        );
  if (!isOnlyOne) return undefined;

  const quantity = quantityAsRead(read, field.kind);
  const [is, shouldBe] = [own.spelled, field.spelled].map((number) => describeNumber(quantity, number));
  const place = `byte ${formatInt((raw?.offset ?? 0) + byteRangeOf(span).from)}`;
  const meaning =
    quantity.expected.length === 1 && otherMeaning(own.spelled, field, encodings, expected.length);
  const text = `Only the field "${field.note.name}" at ${place} is wrong: ${is} in place of ${shouldBe}.`;
  if (!meaning) return { kind: 'field', rarity: 2 * RARITY, text };
  return { kind: 'count-unit', rarity: RARITY, text: `${text} ${formatInt(own.spelled)} is ${meaning}.` };
}

export function* fieldCause(mismatch: Mismatch): Work<Finding | undefined> {
  const { encodings, faults, found, surprise } = mismatch;
  const read = encodings?.read;
  // One wrong value is better told as that, whichever field holds it.
  const isOneValue = faults.count === 1 && faults.excess === 0 && !found.damage;
  if (!encodings || !read || read.differing.length === 0 || isOneValue) return undefined;

  const { kind } = read.differing[0];
  const isOneKind = read.differing.every((field) => field.kind === kind);
  const quantity =
    isOneKind && encodings.correct.length === encodings.found.length && quantityInPlace(read, kind);
  const rule = quantity && read.differing.length > 1 && (yield* ruleOf(quantity, 0, surprise));
  if (!rule) return oneFieldCause(mismatch, encodings);
  return {
    kind: 'field',
    rarity: rule.rarity + 2,
    text: `${describeRule(quantity, rule)} All other bits are right.`,
  };
}
