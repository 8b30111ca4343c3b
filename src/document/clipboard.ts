import { sourceAt } from '../core/bits/decompressed';
import { readBytes } from '../core/bits/source';
import { byteRangeOf } from '../core/bits/span';
import type { Field } from '../core/decode/recorder';
import { decodeStream } from '../core/decode/stream';
import { windowsOf } from '../core/decode/window';
import { InputError } from '../core/errors';
import { formatBytes } from '../core/text/format-bytes';
import { bitsOf } from '../core/bits/reader';
import { formatInt } from '../core/wording';
import type { Work } from '../core/work';
import type { ValueRange } from './requests';
import type { StreamIndex } from './stream-index';

export type CopyKind = 'values' | 'hex' | 'bits';

const MAX_COPIED_VALUES = 1_000_000;
const MAX_COPIED_BITS = 2 ** 23;

/** The values of a range, or the bytes or bits of the fields that hold them. */
export function* textToCopy(index: StreamIndex, range: ValueRange | undefined, kind: CopyKind): Work<string> {
  const { stream } = index;
  if (!range && stream.count === undefined) yield* index.complete();
  const { from, to } = range ?? { from: 0, to: index.estimatedCount };
  if (to - from > MAX_COPIED_VALUES) throw tooMuch(`${formatInt(MAX_COPIED_VALUES)} values`);
  const resume = yield* index.approachWindow(from);
  if (kind === 'values')
    return [...decodeStream(stream, { from, limit: to - from, resume }).values].join('\n');

  const fields: Field[] = [];
  let bits = 0;
  for (const window of windowsOf(stream, from, to, resume)) {
    for (const unit of window.units) {
      const taken = unit.fields.filter(
        (field) => !field.echo && field.length > 0 && (!range || touches(field, range)),
      );
      if (unit.shape === 'word') taken.sort((left, right) => left.spans[0].start - right.spans[0].start);
      fields.push(...taken);
      bits += taken.reduce((sum, field) => sum + field.length, 0);
    }
    if (bits > MAX_COPIED_BITS) throw tooMuch(`${formatInt(MAX_COPIED_BITS)} bits`);
    yield (window.end - from) / (to - from || 1);
  }
  if (kind === 'bits')
    return fields
      .map(({ spans }) => spans.map((span) => bitsOf(sourceAt(stream.source, span.start / 8), span)).join(''))
      .join(' ');

  const offsets = new Set<number>();
  for (const { from: first, to: end } of fields.flatMap(({ spans }) => spans.map(byteRangeOf))) {
    for (let offset = first; offset < end; offset++) offsets.add(offset);
  }
  const inFileOrder = Float64Array.from(offsets).sort();
  return formatBytes(
    Uint8Array.from(inFileOrder, (offset) => readBytes(sourceAt(stream.source, offset), offset, 1)[0]),
    'hex',
  );
}

function touches({ value, governs }: Field, { from, to }: ValueRange): boolean {
  if (value !== undefined) return value >= from && value < to;
  return governs !== undefined && governs.first < to && governs.first + governs.count > from;
}

function tooMuch(limit: string): InputError {
  return new InputError(`The clipboard takes up to ${limit}. Select less, or export the values to a file.`);
}
