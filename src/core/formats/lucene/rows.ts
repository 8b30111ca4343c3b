import { readBytes } from '../../bits/source';
import type { ByteOrder } from '../../bits/span';
import type { Note } from '../../decode/explainer';
import type { Reader } from '../../decode/reader';
import type { Role } from '../../decode/trace';
import { formatInt, hexOf, plural } from '../../wording';
import { readLeb } from './numbers';

/** No name, term or attribute comes near this. A longer string is passed whole, and read only so far. */
const MAX_STRING_BYTES = 2 ** 16;
const UTF8 = new TextDecoder('utf-8', { ignoreBOM: true });

/** What a number means beyond its name. */
type Meaning = (value: number) => string;

/** Reads the numbers and strings of Lucene's metadata, and explains each, under headings. */
export class Rows {
  /** Lucene 8 writes plain numbers big-endian, and later releases little-endian. */
  endian: ByteOrder = 'little';

  constructor(
    readonly r: Reader,
    private readonly fileName: string,
  ) {}

  heading(caption: string): void {
    this.r.explain?.unit(this.fileName, { shape: 'block', caption });
  }

  leb(name: string, role?: Role, meaning?: Meaning): number {
    return this.r.coded(readLeb, name, (value) => numberNote(name, value, role, meaning));
  }

  uint(width: number, name: string, role?: Role, meaning?: Meaning): number {
    return this.r.uint(width, this.endian, name, (value) => numberNote(name, value, role, meaning));
  }

  /** A number that is big-endian in every release. */
  bigEndian(width: number, name: string): number {
    return this.r.uint(width, 'big', name, (value) => numberNote(name, value));
  }

  /** A byte that is 1 for yes. */
  flag(name: string): boolean {
    const note = (byte: number): Note => ({ role: 'selector', meaning: byte === 1 ? 'yes' : 'no' });
    return this.r.bits(8, name, note) === 1;
  }

  /** A counter of a file's rewrites, which is −1 where there is no such file. */
  generation(name: string): number | undefined {
    const isNone = (value: number): boolean => value >= 2 ** 63;
    const note = (value: number): Note => (isNone(value) ? { meaning: 'none' } : numberNote(name, value));
    const generation = this.r.uint(64, 'big', name, note);
    return isNone(generation) ? undefined : generation;
  }

  /** Bytes that are explained as a whole. */
  skip(bytes: number, name: string, meaning = plural(bytes, 'byte'), role?: Role): void {
    this.r.need(bytes * 8, `the ${name}`);
    this.r.skip(bytes * 8, name, { role, label: name, meaning });
  }

  /** The 16 random bytes that tell one segment or commit from another, in hex. */
  id(name: string): string {
    const id = hexOf(this.peek(16, name));
    this.skip(16, name, id);
    return id;
  }

  /** A length, and that many bytes of UTF-8. */
  string(name: string): string {
    const length = this.leb(`length of the ${name}`, 'length');
    const text = UTF8.decode(this.peek(length, name));
    this.r.skip(length * 8, name, () => ({ role: 'dictionary', label: text, meaning: JSON.stringify(text) }));
    return text;
  }

  /** Reads `count` items. Each takes a byte at least, so a damaged count ends with the file. */
  repeat<Item>(count: number, read: (number: number) => Item): Item[] {
    const items: Item[] = [];
    while (items.length < count) items.push(read(items.length));
    return items;
  }

  strings(name: string): string[] {
    return this.repeat(this.leb(`${name}s`), () => this.string(name));
  }

  map(name: string): Map<string, string> {
    const readPair = (): [string, string] => [this.string(name), this.string('value')];
    return new Map(this.repeat(this.leb(`${name}s`), readPair));
  }

  private peek(length: number, name: string): Uint8Array {
    const { r } = this;
    r.need(length * 8, `the ${name}`);
    return readBytes(r.raw.source, r.position / 8, Math.min(length, MAX_STRING_BYTES));
  }
}

function numberNote(name: string, value: number, role?: Role, meaning: Meaning = formatInt): Note {
  return { role, label: `${name} ${formatInt(value)}`, meaning: meaning(value) };
}
