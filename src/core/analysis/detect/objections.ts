import { looksLikeText } from '../../text/decode-text';
import type { Subject } from './subject';

const BYTES_TO_JUDGE = 4096;

/** The headers of compressed files are regular enough to pass for a list, though what follows is noise. */
const COMPRESSED_SIGNATURES: Readonly<Record<string, string>> = {
  gzip: '\x1f\x8b\x08',
  zip: 'PK\x03\x04',
  xz: '\xfd7zXZ\0',
  Zstandard: '\x28\xb5\x2f\xfd',
  LZ4: '\x04\x22\x4d\x18',
  PNG: '\x89PNG',
  JPEG: '\xff\xd8\xff\xe0',
};

/** Why no layout should be trusted with these bytes, whatever it makes of them. */
export function objectionTo(subject: Subject): string | undefined {
  const head = subject.head(BYTES_TO_JUDGE);
  if (looksLikeText(head)) return 'The bytes read as text.';
  const start = String.fromCharCode(...head.subarray(0, 8));
  const signed = Object.keys(COMPRESSED_SIGNATURES).find((name) =>
    start.startsWith(COMPRESSED_SIGNATURES[name]),
  );
  if (signed) return `The bytes start as a ${signed} file does.`;

  const middle = subject.after(Math.floor(subject.bytes / 2)).head(BYTES_TO_JUDGE);
  const isAll = (filler: number): boolean =>
    [head, middle].every((sample) => sample.every((byte) => byte === filler));
  return isAll(0) || isAll(0xff) ? 'Every bit is the same, which any layout could mean.' : undefined;
}
