import { type ByteSource, memorySource, readBytes } from '../bits/source';
import { byteSpan } from '../bits/span';
import type { Diagnostic } from '../decode/diagnostic';
import { textOfSource } from '../text/decode-text';
import { formatInt, plural } from '../wording';
import { findCompanion } from './companions';
import type { FileInput } from './format';
import { Offsets } from './offsets';
import { type Region, divide } from './regions';

const LINE_FEED = 0x0a;
const CARRIAGE_RETURN = 0x0d;
/** A longer name is cut here, so that a file that is not a list of names cannot flood the view. */
export const MAX_NAME_BYTES = 4096;

const utf8 = new TextDecoder();

/** The names in a `.terms` file: line t names list t. Lines are found as they are asked for. */
export class TermNames {
  /** Undefined while no such file is found or chosen. */
  readonly path: string | undefined;
  readonly regions: readonly Region[];
  private readonly source: ByteSource;
  private readonly lineStarts = new Offsets(0);
  /** A list whose name was found not to be UTF-8. */
  private garbled: number | undefined = undefined;

  constructor(input: FileInput) {
    const found = input.terms ?? findCompanion(input, 'terms');
    this.path = found?.path;
    this.regions = found ? divide(found, [['names', found.source.length]]) : [];
    this.source = found ? asUtf8(found.source) : memorySource(new Uint8Array(0));
  }

  nameOf(list: number): string | undefined {
    const { source, lineStarts } = this;
    while (lineStarts.length <= list + 1) {
      const start = lineStarts.last;
      if (start >= source.length) return undefined;
      lineStarts.push(endOfLine(source, start) + 1);
    }
    const start = lineStarts.at(list);
    const length = Math.min(lineStarts.at(list + 1) - 1 - start, MAX_NAME_BYTES);
    const line = utf8.decode(readBytes(source, start, length));
    if (length < MAX_NAME_BYTES && line.includes('\ufffd')) this.garbled ??= list;
    return line.endsWith('\r') ? line.slice(0, -1) : line;
  }

  /** Warns of a number of names that is not the number of lists, and of garbled names among those read so far. */
  check(listCount: number): Diagnostic[] {
    if (this.path === undefined) return [];
    const hasMore = Boolean(this.nameOf(listCount) || this.nameOf(listCount + 1));
    const lines = this.lineStarts.length - 1;
    const place = { severity: 'warning', span: byteSpan(0, 0), index: 0 } as const;
    const warnings: Diagnostic[] = [];
    if (hasMore || lines < listCount) {
      const message = `${this.path} does not have one name for each list, so it may belong to another index.`;
      const found = hasMore ? 'more' : plural(lines, 'name');
      warnings.push({ kind: 'count', message, expected: plural(listCount, 'name'), found, ...place });
    }
    if (this.garbled !== undefined) {
      const message = `Line ${formatInt(this.garbled + 1)} of ${this.path} cannot be read whole. Save that file as UTF-8.`;
      warnings.push({ kind: 'header', message, expected: 'UTF-8', found: 'other bytes', ...place });
    }
    return warnings;
  }
}

function endOfLine(source: ByteSource, from: number): number {
  for (let offset = from; offset < source.length;) {
    const { start, bytes } = source.page(offset);
    const at = bytes.indexOf(LINE_FEED, offset - start);
    if (at >= 0) return start + at;
    offset = start + bytes.length;
  }
  return source.length;
}

/** A file in UTF-16, or with carriage returns alone between its lines, is converted whole. */
function asUtf8(source: ByteSource): ByteSource {
  const start = readBytes(source, 0, 2 * MAX_NAME_BYTES);
  const isUtf16 = start[0] + start[1] === 0xff + 0xfe;
  const hasReturnsAlone = start.includes(CARRIAGE_RETURN) && !start.includes(LINE_FEED);
  if (!isUtf16 && !hasReturnsAlone) return source;
  return memorySource(new TextEncoder().encode(textOfSource(source)));
}
