// Streams for a part that some lists of a file have, and this one does not.
import { BitReader } from '../bits/reader';
import type { ByteSource } from '../bits/source';
import { BoundedCursor } from '../decode/bounded-cursor';
import type { Decoder } from '../decode/decoder';
import { openDecoder } from '../decode/decoder-cursor';
import type { Reader } from '../decode/reader';
import type { Stream } from '../decode/stream';

function explainAbsence(r: Reader, name: string, meaning: string, governs?: number): void {
  r.explain?.unit('Not stored', { shape: 'block' });
  r.explain?.field(r.span(r.position, 0), name, { role: 'free', label: 'no bits', meaning, governs });
}

const ALL_ONES: Decoder = {
  unit(r) {
    const count = Math.min(r.left, r.room);
    explainAbsence(r, 'frequencies', 'this list stores no frequencies, and each counts as 1', count);
    r.emitRun(1, count, 0);
  },
};

function streamOf(decoder: Decoder, source: ByteSource, start: number, count: number): Stream {
  const open = (): BoundedCursor =>
    new BoundedCursor(
      openDecoder(decoder, { reader: new BitReader(source, start, start), count }, undefined),
    );
  return { source, layout: 'not stored', count, start, end: start, bitLength: 0, open };
}

/** Search engines read a frequency that is not stored as 1. */
export function onesForFrequencies(source: ByteSource, start: number, count: number): Stream {
  return streamOf(ALL_ONES, source, start, count);
}

/** A stream without values, which says why it has none. */
export function absentPart(source: ByteSource, name: string, meaning: string): Stream {
  const decoder: Decoder = { header: (r) => explainAbsence(r, name, meaning), joinsSteps: true };
  return { ...streamOf(decoder, source, 0, 0), absence: meaning };
}

export function noPositions(source: ByteSource): Stream {
  return absentPart(source, 'positions', 'this list stores no positions');
}
