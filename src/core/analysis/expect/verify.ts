import type { ByteSource } from '../../bits/source';
import { type Diagnostic, isError } from '../../decode/diagnostic';
import type { Stream } from '../../decode/stream';
import type { RawChoice } from '../../formats/raw';
import type { IntList } from '../../int-list';
import { countSourceOf, rawStream } from '../../layout/layout';
import type { Layout } from '../../layout/spec';
import type { Work } from '../../work';
import { equalRun } from '../diff/edit-script';
import { portionsOf } from '../portions';

const FEW_VALUES = 8;

/** Bytes under one layout: a raw stream, or the only segment of a container's list. */
export interface RawBytes {
  readonly source: ByteSource;
  readonly layout: Layout;
  readonly offset: number;
  /** The bit at which the bytes end. */
  readonly end: number;
}

/** The choice under which the bytes decode to exactly `values` with no error, if there is one. */
export function* choiceThatGives(raw: RawBytes, values: IntList): Work<RawChoice | undefined> {
  const { source, layout, offset, end } = raw;
  const countSource = countSourceOf(layout);
  // Where padding can read as values, only a count makes the choice right for other data too.
  const counts =
    countSource === 'stored' || countSource === 'implied' ? [undefined, values.length] : [values.length];
  for (const count of counts) {
    const choice: RawChoice = {
      spec: layout.spec,
      ...(count !== undefined && { count }),
      ...(offset > 0 && { offset }),
      ...(end < source.length * 8 && { bitLength: end - offset * 8 }),
    };
    if (yield* decodesTo(rawStream(layout, source, choice), values)) return choice;
  }
  return undefined;
}

function* decodesTo(stream: Stream, values: IntList): Work<boolean> {
  // A few values can come out right by chance, and then stray bits beside them give that away.
  const isAgainst = (problem: Diagnostic): boolean =>
    isError(problem) || (values.length < FEW_VALUES && problem.kind === 'padding');
  let seen = 0;
  for (const portion of portionsOf(stream)) {
    const isEqual =
      portion.first === seen && equalRun(portion.values, 0, values, seen) === portion.values.length;
    if (!isEqual || portion.diagnostics.some(isAgainst)) return false;
    seen += portion.values.length;
    yield portion.progress;
  }
  return seen === values.length;
}
