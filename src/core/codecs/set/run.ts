import type { BitReader } from '../../bits/reader';
import { type Cursor, MAX_STEP_VALUES } from '../../decode/cursor';
import type { Decoder } from '../../decode/decoder';
import { openDecoder } from '../../decode/decoder-cursor';
import { formatInt } from '../../wording';
import { type Subset, describeOffset, rangeText } from './subset';

/** Values that fill their whole range, and so take no bits. */
const RUN: Decoder<unknown, Subset> = {
  unit(r, _state, { base, count }) {
    const first = base + r.index;
    const taken = Math.min(r.left, r.room);
    r.explain?.unit(`Run ${rangeText(first, taken)}`);
    r.explain?.field(r.span(r.position, 0), 'run', {
      role: 'free',
      label: rangeText(first, taken),
      meaning: `no bits: every value of ${rangeText(base, count)} is present`,
      governs: taken,
    });
    r.emitRun(first, taken);
    if (r.left === 0) r.finish();
  },
  seek(r, _state, { base, count }, target, log) {
    const index = Math.min(count - 1, target.kind === 'index' ? target.index : target.value - base);
    const landing = target.kind === 'index' ? index - (index % MAX_STEP_VALUES) : index;
    if (landing <= r.index) return;
    r.skipTo(landing);
    log?.step(`In a run, value ${formatInt(landing)} is ${describeOffset(base, landing)}.`, []);
  },
  access(_r, _state, { base }, index, log) {
    log?.step(`A run has no bits to read: ${describeOffset(base, index)}.`, []);
    return base + index;
  },
};

export function openRun(reader: BitReader, subset: Subset): Cursor {
  return openDecoder(RUN, { reader, count: subset.count }, subset);
}
