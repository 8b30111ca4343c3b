// A Simple-9 encoder with one bug. docs/tutorial.md finds it.
// Run `node encode.mjs`: it reads ids.txt and writes simple9.bin, both beside it.
import { readFileSync, writeFileSync } from 'node:fs';

const WIDTHS = [1, 2, 3, 4, 5, 7, 9, 14, 28];

const ids = readFileSync(new URL('ids.txt', import.meta.url), 'utf8').trim().split('\n').map(Number);
const gaps = ids.map((id, at) => id - (at === 0 ? 0 : ids[at - 1]));

const words = [gaps.length];
for (let next = 0; next < gaps.length; ) {
  const coming = (width) => gaps.slice(next, next + Math.floor(28 / width));
  const selector = WIDTHS.findIndex((width) => coming(width).every((gap) => gap <= 2 ** width));
  const width = WIDTHS[selector];
  const taken = coming(width);
  words.push(taken.reduce((word, gap, slot) => word | (gap << (28 - width * (slot + 1))), selector << 28));
  next += taken.length;
}

const bytes = Buffer.alloc(words.length * 4);
words.forEach((word, at) => bytes.writeUInt32LE(word >>> 0, at * 4));
writeFileSync(new URL('simple9.bin', import.meta.url), bytes);
