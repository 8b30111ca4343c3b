import { type ByteSource, memorySource, readBytes } from '../bits/source';
import { IntList } from '../int-list';
import { decodeText } from '../text/decode-text';
import { type FileInput, findSibling } from './format';

const LINE_FEED = 0x0a;
const CARRIAGE_RETURN = 0x0d;
/** A longer name is cut here, so that a file that is not a list of names cannot flood the view. */
export const MAX_NAME_BYTES = 4096;

const utf8 = new TextDecoder();

/** The names in a `.terms` file beside the input: line t names list t. Lines are found as they are asked for. */
export function termNames(input: FileInput): (list: number) => string | undefined {
  const found = findSibling(input, 'terms');
  if (!found) return () => undefined;
  const source = asUtf8(found);
  const lineStarts = IntList.from([0]);

  return (list) => {
    while (lineStarts.length <= list + 1) {
      const start = lineStarts.data[lineStarts.length - 1];
      if (start >= source.length) return undefined;
      lineStarts.push(endOfLine(source, start) + 1);
    }
    const start = lineStarts.data[list];
    const length = Math.min(lineStarts.data[list + 1] - 1 - start, MAX_NAME_BYTES);
    const line = utf8.decode(readBytes(source, start, length));
    return line.endsWith('\r') ? line.slice(0, -1) : line;
  };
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
  return memorySource(new TextEncoder().encode(decodeText(readBytes(source, 0, source.length))));
}
