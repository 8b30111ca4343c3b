// Files that are named .idx, or pass for a search index, but hold nothing that we read.
import { type ByteSource, readBytes } from '../bits/source';
import { decodeText, looksLikeText } from '../text/decode-text';

export interface ForeignKind {
  id: string;
  /** Completes "This is …". */
  title: string;
  note: string;
  isText: boolean;
}

/** All that is read of a file, however large. */
const HEAD_BYTES = 16_384;

const GIT_FAN_OUT_BYTES = 256 * 4;
/** SHA-1 and SHA-256. */
const GIT_HASH_BYTES = [20, 32];
const GIT_NOTE =
  'It maps object ids to offsets in the .pack file beside it; `git verify-pack -v` lists them.';
const MNIST_ELEMENT_BYTES: Partial<Record<number, number>> = {
  0x08: 1,
  0x09: 1,
  0x0b: 2,
  0x0c: 4,
  0x0d: 4,
  0x0e: 8,
};
const STARDICT_LONGEST_WORD = 255;

/** The first bytes of a file, and its whole size. */
interface Head {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  readonly fileSize: number;
}

function headOf(source: ByteSource): Head {
  const bytes = readBytes(source, 0, HEAD_BYTES);
  return { bytes, view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length), fileSize: source.length };
}

function startsWith({ bytes }: Head, signature: string): boolean {
  return [...signature].every((character, index) => bytes[index] === character.charCodeAt(0));
}

function binaryKind(id: string, title: string, note: string): ForeignKind {
  return { id, title, note, isText: false };
}

function textKind(id: string, title: string, note: string): ForeignKind {
  return { id, title, note, isText: true };
}

function gitWithSignature(head: Head): ForeignKind | undefined {
  if (!startsWith(head, '\xfftOc\0\0\0') || head.bytes.length < 8) return undefined;
  return binaryKind('git-pack', `a Git pack index (version ${head.bytes[7]})`, GIT_NOTE);
}

function megatron(head: Head): ForeignKind | undefined {
  // The second signature is that of the older index, without memory mapping.
  if (!startsWith(head, 'MMIDIDX\0\0') && !startsWith(head, 'TNTIDX\0\0')) return undefined;
  const note = 'It gives the length and offset of each token sequence in the .bin file beside it.';
  return binaryKind('megatron', 'a Megatron-LM or fairseq data set index', note);
}

function vobSub(head: Head): ForeignKind | undefined {
  if (!decodeText(head.bytes.subarray(0, 128)).startsWith('# VobSub index file')) return undefined;
  const note = 'It gives the times and offsets of the DVD subtitles in the .sub file beside it.';
  return textKind('vobsub', 'a VobSub subtitle index', note);
}

/** Since Lucene 4, every file starts with the same magic number and the name of its format. */
function lucene(head: Head): ForeignKind | undefined {
  if (!startsWith(head, '\x3f\xd7\x6c\x17') || head.bytes.length < 5) return undefined;
  const name = String.fromCharCode(...head.bytes.subarray(5, 5 + head.bytes[4]));
  if (!/^[\w.-]+$/.test(name)) return undefined;
  const note = "To see the lists, open the index's folder, or its segments_N, .cfs, .doc or .tim file there.";
  return binaryKind('lucene', `a Lucene index file (${name})`, note);
}

/** No signature: 256 running counts of objects, an offset and a hash for each object, then two hashes. */
function gitVersion1({ view, fileSize }: Head): ForeignKind | undefined {
  if (view.byteLength < GIT_FAN_OUT_BYTES) return undefined;
  let objects = 0;
  for (let offset = 0; offset < GIT_FAN_OUT_BYTES; offset += 4) {
    if (view.getUint32(offset) < objects) return undefined;
    objects = view.getUint32(offset);
  }
  const fits = (hash: number): boolean => fileSize === GIT_FAN_OUT_BYTES + objects * (4 + hash) + 2 * hash;
  const isAllZeros = objects === 0 && view.getUint32(view.byteLength - 4) === 0;
  if (!GIT_HASH_BYTES.some(fits) || isAllZeros) return undefined;
  return binaryKind('git-pack-v1', 'a Git pack index (version 1)', GIT_NOTE);
}

function mnist(head: Head): ForeignKind | undefined {
  const { bytes, view, fileSize } = head;
  const elementBytes = MNIST_ELEMENT_BYTES[bytes[2]];
  const headerBytes = 4 + 4 * bytes[3];
  if (!startsWith(head, '\0\0') || !elementBytes || !bytes[3] || bytes.length < headerBytes) return undefined;
  const sizes = Array.from({ length: bytes[3] }, (_, dimension) => view.getUint32(4 + 4 * dimension));
  const dataBytes = sizes.reduce((product, size) => product * size, elementBytes);
  if (dataBytes === 0 || fileSize !== headerBytes + dataBytes) return undefined;
  return binaryKind(
    'mnist',
    'an IDX array, as used for MNIST',
    `It holds ${sizes.join(' × ')} uncompressed numbers.`,
  );
}

/** The words of a StarDict list whose offsets are `offsetBytes` wide, or undefined if it is not one. */
function starDictWords({ bytes, view, fileSize }: Head, offsetBytes: number): Uint8Array[] | undefined {
  const isWholeFile = bytes.length === fileSize;
  const words: Uint8Array[] = [];
  for (let start = 0; start < bytes.length;) {
    const wordEnd = bytes.indexOf(0, start);
    const next = wordEnd + 1 + offsetBytes + 4;
    if (wordEnd < 0 || next > bytes.length) {
      const isCutByHead = !isWholeFile && bytes.length - start <= STARDICT_LONGEST_WORD + 1 + offsetBytes + 4;
      return isCutByHead ? words : undefined;
    }
    const word = bytes.subarray(start, wordEnd);
    const isWord =
      word.length > 0 && word.length <= STARDICT_LONGEST_WORD && word.every((byte) => byte >= 0x20);
    const articleBytes = view.getUint32(next - 4);
    if (!isWord || articleBytes === 0 || articleBytes >= 2 ** 24) return undefined;
    words.push(word);
    start = next;
  }
  return words;
}

function starDict(head: Head): ForeignKind | undefined {
  const words = starDictWords(head, 4) ?? starDictWords(head, 8);
  if (!words || words.length < 2) return undefined;
  const decoder = new TextDecoder();
  if (words.some((word) => decoder.decode(word).includes('\ufffd'))) return undefined;
  // The order is that of the bytes, ignoring ASCII case.
  const keys = words.map((word) =>
    String.fromCharCode(...word).replace(/[A-Z]/g, (letter) => letter.toLowerCase()),
  );
  const isSorted = keys.every((key, index) => index === 0 || keys[index - 1] <= key);
  if (!isSorted || keys[0] === keys[keys.length - 1]) return undefined;
  return binaryKind(
    'stardict',
    'a StarDict word list',
    'It gives the place of each article in the .dict file beside it.',
  );
}

/** Any two columns of numbers look much like this, so the offsets must be aligned, distinct and far apart. */
function isRecordIo(lines: string[]): boolean {
  const shortestRecord = 8;
  if (!lines.every((line) => /^\d+\t\d+$/.test(line))) return false;
  const offsets = lines.map((line) => Number(line.split('\t')[1])).sort((left, right) => left - right);
  const areAligned = offsets.every((offset) => offset % 4 === 0);
  const areApart = offsets.slice(1).every((offset, index) => offset - offsets[index] >= shortestRecord);
  // The head of a shuffled index need not hold offset 0, but then it has many lines.
  return areAligned && areApart && (offsets[0] === 0 || offsets.length >= 8);
}

function kindOfText({ bytes, fileSize }: Head): ForeignKind | undefined {
  if (!looksLikeText(bytes)) return undefined;
  const allLines = decodeText(bytes).split('\n');
  if (bytes.length < fileSize) allLines.pop();
  const lines = allLines.map((line) => line.trim()).filter(Boolean);

  // splitidx puts the name of an index in brackets before the key.
  if (/^\\indexentry\s*[[{]/.test(lines[0] ?? '')) {
    return textKind(
      'makeindex',
      'a LaTeX index file',
      'It holds the \\indexentry lines that makeindex sorts.',
    );
  }
  if (isRecordIo(lines)) {
    return textKind(
      'recordio',
      'an MXNet RecordIO index',
      'It gives the offset of each record in the .rec file beside it.',
    );
  }
  return textKind('text', 'a plain text file', 'It holds characters, not compressed integers.');
}

/** Kinds that announce themselves. Try this before our own formats. */
export function recogniseBySignature(source: ByteSource): ForeignKind | undefined {
  const head = headOf(source);
  return gitWithSignature(head) ?? megatron(head) ?? lucene(head) ?? vobSub(head);
}

/** Kinds known only by their structure. Try this after our own formats: Git's can start as PISA's does. */
export function recogniseByShape(source: ByteSource): ForeignKind | undefined {
  const head = headOf(source);
  return gitVersion1(head) ?? mnist(head) ?? starDict(head) ?? kindOfText(head);
}
