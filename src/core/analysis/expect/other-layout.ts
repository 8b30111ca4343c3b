import { isRawFile, rawFile } from '../../formats/raw';
import type { IntList } from '../../int-list';
import { formatInt } from '../../wording';
import { type Work, within } from '../../work';
import { checkExpected } from '.';
import { choiceOf, closestLayout } from '../detect';
import type { ListRef } from '../payloads';
import type { ExpectReport } from './report';

/** In a list this short, a cause under the wrong layout may be a coincidence. */
const SHORT_LIST = 8;

/** Checks as `checkExpected` does, and then asks detection, so that naming a layout never gives a worse answer. */
export function* checkUnderAnyLayout(ref: ListRef, expected: IntList): Work<ExpectReport> {
  const { file } = ref;
  const report = yield* within(checkExpected(ref, expected), 0, 0.5);
  const { difference, cause, pattern } = report;
  const isSettled = cause && (cause.fix || expected.length > SHORT_LIST);
  if (!isRawFile(file) || !(difference ?? report.damage) || isSettled) return report;

  const { source } = file.streamOf(0, file.parts[0].id);
  const extent = { offset: file.choice.offset, bitLength: file.choice.bitLength };
  const closest = yield* within(closestLayout(source, expected, extent), 0.5, 0.9);
  if (!closest) return report;
  const choice = choiceOf(closest, extent);
  if (choice.spec === report.layout.spec && (choice.offset ?? 0) === (extent.offset ?? 0)) return report;

  const other = yield* within(checkExpected({ file: rawFile(source, choice, true) }, expected), 0.9, 1);
  const reading = `Read as ${choice.spec}${choice.offset ? ` from byte ${formatInt(choice.offset)}` : ''}`;
  if (!other.difference && !other.damage) {
    const text = `${reading}, every value is as expected.`;
    // A mistake that reproduces the bytes under the given layout stays true, and so is told first.
    const isVague =
      !cause ||
      ['one-value', 'extra-value', 'goes-on', 'dropped-value', 'repeated-value'].includes(cause.kind);
    if (!isVague) return { ...report, closer: { choice, text } };
    return {
      ...report,
      cause: { kind: 'option', text: `The data is in another layout. ${text}`, fix: choice },
    };
  }
  const reachOf = ({ difference: first }: ExpectReport): number => first?.index ?? Infinity;
  const isCloser =
    reachOf(other) > reachOf(report) && (other.pattern?.differing ?? 0) <= (pattern?.differing ?? 0);
  if (!isCloser && (cause ?? !other.cause)) return report;
  const text = `${reading}, the bytes come closer. ${other.cause?.text ?? other.pattern?.text ?? ''}`;
  if (cause || !other.cause) return { ...report, closer: { choice, text } };
  return {
    ...report,
    closer: { choice, text: `${reading}, the bytes come closer.` },
    cause: { kind: other.cause.kind, text: `If the layout is ${choice.spec}: ${other.cause.text}` },
  };
}
