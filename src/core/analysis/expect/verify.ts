import type { ByteSource } from '../../bits/source';
import { isError } from '../../decode/diagnostic';
import type { Stream } from '../../decode/stream';
import type { RawChoice } from '../../formats/raw';
import type { IntList } from '../../int-list';
import { countSourceOf, rawStream } from '../../layout/layout';
import type { Layout } from '../../layout/spec';
import type { Work } from '../../work';
import { equalRun } from '../diff/edit-script';
import { runsOf } from '../runs';

/** Bytes under one layout: a raw stream, or the only segment of a container's list. */
export interface RawView {
  readonly source: ByteSource;
  readonly layout: Layout;
  readonly offset: number;
  /** The bit at which the bytes end. */
  readonly end: number;
}

/** The choice under which the view decodes to exactly `values` with no error, if there is one. */
export function* choiceThatGives(view: RawView, values: IntList): Work<RawChoice | undefined> {
  const { source, layout, offset, end } = view;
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
  let seen = 0;
  for (const run of runsOf(stream)) {
    const isEqual = run.first === seen && equalRun(run.values, 0, values, seen) === run.values.length;
    if (!isEqual || run.diagnostics.some(isError)) return false;
    seen += run.values.length;
    yield run.progress;
  }
  return seen === values.length;
}
