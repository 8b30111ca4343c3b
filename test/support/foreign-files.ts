export const latin1 = (text: string): Buffer => Buffer.from(text, 'latin1');

export function bigEndian(...words: number[]): Buffer {
  return Buffer.from(Uint32Array.from(words).buffer).swap32();
}

/** Two objects whose ids start with 0x80, so that the file starts with zeros. */
export function gitVersion1(hashBytes: number): Buffer {
  const fanOut = Array.from({ length: 256 }, (_, firstByte) => (firstByte < 0x80 ? 0 : 2));
  return Buffer.concat([bigEndian(...fanOut), Buffer.alloc(2 * (4 + hashBytes) + 2 * hashBytes, 0x80)]);
}

function starDict(words: string[], offsetWords: 1 | 2): Buffer {
  const place = (index: number): Buffer => bigEndian(...[0, index * 50, 50].slice(2 - offsetWords));
  return Buffer.concat(words.flatMap((word, index) => [Buffer.from(`${word}\0`), place(index)]));
}

const mnist = Buffer.concat([latin1('\0\0\x0b\x02'), bigEndian(2, 3), Buffer.alloc(12)]);
const manyWords = Array.from({ length: 5000 }, (_, index) => `word${10_000 + index}`);

export const FOREIGN_FILES: [name: string, bytes: Uint8Array, id: string | undefined][] = [
  ['Git version 2', latin1('\xfftOc\0\0\0\x02'), 'git-pack'],
  ['Git version 1 with SHA-1', gitVersion1(20), 'git-pack-v1'],
  ['Git version 1 with SHA-256', gitVersion1(32), 'git-pack-v1'],
  ['zeros of the size of an empty Git index', Buffer.alloc(1064), undefined],
  ['Megatron', latin1('MMIDIDX\0\0\x01\0\0\0\0\0\0\0\x08'), 'megatron'],
  ['Lucene 9', latin1('\x3f\xd7\x6c\x17\x19Lucene99PostingsWriterDoc\0\0\0\0'), 'lucene'],
  [
    'VobSub with a mark and CRLF',
    Buffer.from('\ufeff# VobSub index file, v7\r\nsize: 720x480\r\n'),
    'vobsub',
  ],
  ['an MNIST array', mnist, 'mnist'],
  ['an MNIST header with the wrong size', mnist.subarray(0, -1), undefined],
  ['StarDict', starDict(['apple', 'Banana', 'étude'], 1), 'stardict'],
  ['StarDict with 64-bit offsets', starDict(['apple', 'Banana'], 2), 'stardict'],
  ['a long StarDict', starDict(manyWords, 1), 'stardict'],
  ['unsorted words', starDict(['pear', 'apple'], 1), undefined],
  ['makeindex', latin1('\\indexentry{a@\\textbf{a}}{1}\r\n'), 'makeindex'],
  ['RecordIO', latin1('0\t0\r\n1\t96\r\n2\t400\r\n'), 'recordio'],
  ['a long RecordIO', latin1(manyWords.map((_, key) => `${key}\t${key * 1004}\n`).join('')), 'recordio'],
  ['ids and frequencies', latin1('3\t1\n17\t4\n'), 'text'],
  ['prose in UTF-16', Buffer.from('\ufeffSome notes.\r\n', 'utf16le'), 'text'],
  ['an empty file', Buffer.alloc(0), undefined],
];
