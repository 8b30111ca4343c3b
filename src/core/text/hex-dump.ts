// The output of xxd, hexdump -C, od -t x1, Wireshark and gdb's x/b.
import { type BitString, pushHexPairs, wholeBytes } from './plain-bytes';
import { problemWith, type Token, tokensIn } from './problem';

/** A `*` line can stand for any number of bytes. */
const MAX_DUMP_BYTES = 16 * 2 ** 20;

const OFFSET = /^\s*(?:0x)?([\da-f]{4,16})(?: <[^>]*>)?(:?)(?=\s|$)/i;
const GROUP = /(\s+)(?:0x)?((?:[\da-f]{2})+)(?=\s|$)/iy;
const SHELL_PROMPT = /^\s*(?:\S*[$%>]|\(gdb\)) /;

interface DumpLine {
  readonly line: Token;
  readonly offset: string;
  readonly groups: string[];
  /** The column that shows the same bytes as characters. */
  readonly characters: string;
  readonly followsRepeat: boolean;
}

function linesOf(text: string): Token[] {
  return tokensIn({ text, offset: 0 }, /[^\n]+/g).filter(
    (line) => /\S/.test(line.text) && !SHELL_PROMPT.test(line.text),
  );
}

export function looksLikeDump(text: string): boolean {
  const start = linesOf(text.slice(0, 2000)).at(0)?.text.trim() ?? '';
  if (/^(?:0x)?[\da-f]{4,16}(?: <[^>]*>)?:\s+(?:0x)?[\da-f]{2}/i.test(start)) return true;
  // od and plain hexdump start at offset zero, and end with a line that holds only the length.
  if (/^0{6,7} [\da-f]{2}/i.test(start) && /\n[\da-f]{6,7}\s*$/i.test(text.slice(-40))) return true;
  const isBitString = !/[^01\s]/.test(text);
  return !isBitString && /^[\da-f]{4,16} {2,3}[\da-f]{2}(?: |$)/i.test(start);
}

function splitLine(line: Token, followsRepeat: boolean): DumpLine {
  const start = OFFSET.exec(line.text);
  if (!start) throw problemWith(line, 'does not start with an offset, as the lines of a dump do.');
  const groups: string[] = [];
  let end = start[0].length;
  for (;;) {
    GROUP.lastIndex = end;
    const match = GROUP.exec(line.text);
    if (!match) break;
    // A wide gap starts the characters, except for the one that hexdump -C leaves after eight bytes.
    const isMiddleGap = match[1].length === 2 && groups.length % 8 === 0 && match[2].length === 2;
    if (groups.length > 0 && match[1].length > 1 && !isMiddleGap) break;
    groups.push(match[2]);
    end = GROUP.lastIndex;
  }

  const rest = line.text.slice(end);
  if (/^\s\S/.test(rest) && !/^\s[|>]/.test(rest)) {
    throw problemWith(
      { text: rest.trim().split(' ')[0], offset: line.offset + end + 1 },
      'is not hexadecimal bytes.',
    );
  }
  const parsed = { line, offset: start[1], groups, characters: rest.trim(), followsRepeat };
  const areWords =
    groups.some((group) => group.length > 2) && (start[2] === '' || /\s0x/.test(line.text.slice(1, end)));
  if (areWords || showsSwappedBytes(parsed)) {
    throw problemWith(line, 'shows words, not bytes in file order. Dump with plain xxd or hexdump -C.');
  }
  return parsed;
}

/** xxd -e reverses each group, which shows in the characters beside them. */
function showsSwappedBytes({ groups, characters }: DumpLine): boolean {
  const show = (order: (bytes: number[]) => number[]): string => {
    const bytes = groups.flatMap((group) =>
      order((group.match(/../g) ?? []).map((pair) => parseInt(pair, 16))),
    );
    return bytes
      .map((byte) => (byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : '.'))
      .join('')
      .trim();
  };
  return characters !== show((bytes) => bytes) && characters === show((bytes) => bytes.reverse());
}

function splitLines(text: string): DumpLine[] {
  const lines = linesOf(text);
  const isRepeat = (line?: Token): boolean => line?.text.trim() === '*';
  const last = lines.at(-1);
  if (last && isRepeat(last)) throw problemWith(last, 'needs the offset on the next line to say how often.');
  return lines.flatMap((line, index) =>
    isRepeat(line) ? [] : [splitLine(line, isRepeat(lines[index - 1]))],
  );
}

/** xxd -b writes a byte as eight digits, as xxd -g4 does four bytes. */
function isBinaryDump(lines: DumpLine[]): boolean {
  if (!lines.every(({ groups }) => groups.every((group) => /^[01]{8}$/.test(group)))) return false;
  const [first, second] = [lines[0], lines.at(1)];
  if (!second) return first.characters.length <= first.groups.length;
  return parseInt(second.offset, 16) - parseInt(first.offset, 16) === first.groups.length;
}

/** od counts in octal unless told otherwise, and pads octal offsets to seven digits. */
function radixOfOffsets(lines: DumpLine[]): number {
  return lines.every(({ offset }) => /^[0-7]{7}$/.test(offset)) ? 8 : 16;
}

export function readDump(text: string): BitString {
  const lines = splitLines(text);
  if (lines.length === 0) return wholeBytes([]);
  const isBinary = isBinaryDump(lines);
  const prefix = radixOfOffsets(lines) === 8 ? '0o' : '0x';
  // Addresses from a debugger can pass 2^53.
  const firstOffset = BigInt(prefix + lines[0].offset);

  const bytes: number[] = [];
  let previousRow: number[] = [];
  for (const { line, offset, groups, followsRepeat } of lines) {
    const position = Number(BigInt(prefix + offset) - firstOffset);
    if (position > MAX_DUMP_BYTES) {
      throw problemWith(
        line,
        `lies past ${MAX_DUMP_BYTES / 2 ** 20} MiB, the most that is read from a dump.`,
      );
    }
    while (followsRepeat && previousRow.length > 0 && bytes.length < position) bytes.push(...previousRow);
    if (position !== bytes.length) {
      throw problemWith(
        line,
        `is at byte ${position}, but the lines above hold ${bytes.length}. Is one missing?`,
      );
    }
    previousRow = [];
    for (const group of groups) {
      if (isBinary) previousRow.push(parseInt(group, 2));
      else pushHexPairs(group, previousRow);
    }
    for (const byte of previousRow) bytes.push(byte);
  }
  return wholeBytes(bytes);
}
