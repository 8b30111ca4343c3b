import type { BitReader } from '../bits/reader';
import type { Span } from '../bits/span';
import { plural } from '../wording';
import type { Sink } from './sink';

export interface PaddingNote {
  readonly name?: string;
  readonly lane?: string;
}

/** Records bits that carry nothing, and warns when they are not zero. */
export function notePadding(out: Sink, span: Span, isZero: boolean, note: PaddingNote = {}): void {
  if (span.length === 0) return;
  const name = note.name ?? 'padding';
  const meaning = `${plural(span.length, 'unused bit')}${isZero ? '' : ', not zero'}`;
  out.trace?.field(span, { role: 'padding', name, label: '', meaning, lane: note.lane });
  if (isZero) return;
  out.report({
    kind: 'padding',
    severity: 'warning',
    message: `Bits that carry nothing (${name}) are not zero.`,
    expected: 'zeros',
    found: 'a one',
    span,
  });
}

/** Reads `bits` bits of padding. */
export function readPadding(reader: BitReader, bits: number, out: Sink, note: PaddingNote = {}): void {
  if (bits === 0) return;
  reader.require(bits, 'the padding');
  const isZero = reader.countOnes(bits) === 0;
  notePadding(out, reader.last, isZero, note);
}
