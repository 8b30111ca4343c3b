import type { Resume, Stream } from '../decode/stream';
import type { IndexFile, Payload } from '../formats/format';
import { MAIN_PART, type PartId } from '../formats/parts';
import { parseLayout } from '../layout/spec';

/** One part of one list of a file: the values of list 0 unless stated. */
export interface ListRef {
  readonly file: IndexFile;
  readonly list?: number;
  readonly part?: PartId;
  readonly resume?: Resume;
}

export function streamAt({ file, list = 0, part = MAIN_PART }: ListRef): Stream {
  return file.streamOf(list, part);
}

export function isUndecoded({ file, list = 0, part = MAIN_PART }: ListRef): boolean {
  return part === MAIN_PART && (file.isUndecoded?.(list) ?? false);
}

/** A list is one payload, unless its format divides it. */
export function payloadsOf({ file, list = 0, part = MAIN_PART }: ListRef, stream: Stream): Payload[] {
  if (file.payloadsOf) return file.payloadsOf(list, part);
  const layout = file.isRaw ? parseLayout(stream.layout) : undefined;
  const { order } = stream.open().reader.packing;
  return [{ start: stream.start, end: stream.end, order, layout, first: 0, base: 0 }];
}
