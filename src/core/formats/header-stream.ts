import { BitReader } from '../bits/reader';
import type { ByteSource } from '../bits/source';
import { BoundedCursor } from '../decode/bounded-cursor';
import { Cursor } from '../decode/cursor';
import type { Sink } from '../decode/sink';
import type { Stream } from '../decode/stream';
import type { Role } from '../decode/trace';
import { formatInt } from '../wording';

/** Reads the fields of a file's header, each as a row of its own that says what it means. */
export class HeaderReader {
  constructor(
    readonly reader: BitReader,
    readonly out: Sink,
  ) {}

  /** A little-endian number. */
  word(bytes: number, name: string, meaning: (value: number) => string, role: Role = 'header'): number {
    const value = this.reader.word(bytes);
    this.note(name, `${name} ${formatInt(value)}`, meaning(value), role);
    return value;
  }

  /** Bits that are explained as a whole. */
  bits(length: number, name: string, meaning: string, role: Role = 'header'): void {
    this.reader.require(length, `the ${name}`);
    this.reader.skip(length);
    if (length > 0) this.note(name, name, meaning, role);
  }

  /** Explains the latest read. */
  note(name: string, label: string, meaning: string, role: Role = 'header'): void {
    this.out.trace?.unit('File header', { shape: 'block' });
    this.out.trace?.field(this.reader.last, { role, name, label, meaning });
  }
}

class HeaderCursor extends Cursor {
  constructor(
    reader: BitReader,
    private readonly explain: (header: HeaderReader) => void,
  ) {
    super({ reader, count: 0 });
  }

  step(out: Sink): void {
    this.explain(new HeaderReader(this.reader, out));
    this.done = true;
  }
}

/** The first `bytes` bytes of a file as a stream without values, whose fields `explain` reads. */
export function headerStream(
  source: ByteSource,
  bytes: number,
  explain: (header: HeaderReader) => void,
): Stream {
  const end = Math.min(bytes, source.length) * 8;
  const open = (): BoundedCursor =>
    new BoundedCursor(new HeaderCursor(new BitReader(source, 0, end), explain));
  return { source, layout: 'file header', count: 0, start: 0, end, bitLength: end, open };
}
