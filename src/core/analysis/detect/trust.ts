import { looksLikeText } from '../../text/decode-text';
import { type Assessment, hasImplausibleCount, isCountConfirmed, isOnlyCut } from './assessment';
import { acceptsAnyBytes } from './traits';
import type { Subject } from './subject';

/** Some layout is always the best one. This decides whether it is good enough to be applied unasked. */
const BYTES_TO_JUDGE = 4096;
/** Random bytes let one of the layouts save this many bits about once in a thousand. */
const LEAST_SAVED_BITS = 14;
const LEAST_SAVED_SHARE = 0.01;
/** With a fault, the saving must be this many times greater. */
const FAULT_FACTOR = 3;
/** A layout may describe the data this much worse than counting its bytes does. */
const PLAIN_BYTES_TOLERANCE = 1.15;
const ANY_BYTES_TOLERANCE = 0.95;
/** The bits that the model of values spends on learning, which matter in a short list. */
const LEARNING_BITS = 24;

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

export function isConvincing(assessment: Assessment): boolean {
  const { rate, bits, rarity, trial, valueBits } = assessment;
  const { faults, layout, subject } = trial;
  // One or two bytes are too easily the right count by chance, so a varint header earns no credit.
  const cost = layout.options.header === 'varint' ? Math.max(rate * bits, valueBits + rarity) : rate * bits;
  const needed = (LEAST_SAVED_BITS + LEAST_SAVED_SHARE * bits) * (faults.length > 0 ? FAULT_FACTOR : 1);
  if (bits - cost < needed) return false;
  if (isCountConfirmed(trial)) return true;

  if (hasImplausibleCount(trial) && faults.length > 0 && !isOnlyCut(trial)) return false;
  const allowed =
    subject.plainRate() * (acceptsAnyBytes(layout) ? ANY_BYTES_TOLERANCE : PLAIN_BYTES_TOLERANCE);
  const isRestUnknown = acceptsAnyBytes(layout) && (faults.length > 0 || trial.statedCount !== undefined);
  return !isRestUnknown && rate <= allowed + (rarity + LEARNING_BITS) / bits;
}
