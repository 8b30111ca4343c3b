import { formatInt, plural } from '../../wording';
import { PartitionScheme } from './partition';
import { VBYTE_FORM, bitmapForm, vbyteGapBits } from './partition-forms';
import { PARTITION_OVERHEAD_BITS } from './optimal-cuts';
import { definePartitionedCodec } from './partitioned-codec';
import { STANDARD_SAMPLING } from './sampled-arrays';

const BITMAP_FORM = bitmapForm(STANDARD_SAMPLING);

/**
 * Opt-VByte, which Pibiri's lecture "List Compressors" describes as a hybrid of unary codes and VByte: gaps in
 * unary are a bitmap. The list is cut as partitioned.ts lays out, and each partition takes one of two forms:
 *
 *     sparse    0 [ zeros to a byte boundary ] [ each gap − 1 in VByte ]
 *     dense     1 [ bitmap ]
 */
const STYLE = {
  scheme: new PartitionScheme({
    forms: [VBYTE_FORM, BITMAP_FORM],
    hasRuns: false,
    reason(form, subset) {
      const bitmap = plural(BITMAP_FORM.bits(subset), 'bit');
      const meanGap = (subset.universe / subset.count).toFixed(1);
      return form === BITMAP_FORM
        ? `bitmap, ${bitmap}, where VByte takes at least ${formatInt(8 * subset.count)}`
        : `VByte, because at a mean gap of ${meanGap} a bitmap takes ${bitmap}`;
    },
  }),
  sampling: STANDARD_SAMPLING,
  isByteAligned: true,
};

/**
 * A gap costs its own size in a bitmap and its bytes in VByte, wherever the cuts are. So one pass finds
 * the best cuts: it follows how much cheaper the list so far is if it ends in a bitmap than in VByte.
 * That lead counts for at most the overhead of a partition, because the other form can always cut over.
 */
function cheapestEnds(values: Float64Array): number[] {
  const leads: number[] = [];
  let lead = 0;
  for (let index = 0; index < values.length; index++) {
    const gap = index === 0 ? 1 : values[index] - values[index - 1];
    lead =
      Math.max(-PARTITION_OVERHEAD_BITS, Math.min(PARTITION_OVERHEAD_BITS, lead)) + vbyteGapBits(gap) - gap;
    leads.push(lead);
  }

  const ends = [values.length];
  let isBitmap = lead > 0;
  for (let end = values.length - 1; end > 0; end--) {
    const otherFormsLead = isBitmap ? -leads[end - 1] : leads[end - 1];
    if (otherFormsLead <= PARTITION_OVERHEAD_BITS) continue;
    ends.push(end);
    isBitmap = !isBitmap;
  }
  return ends.reverse();
}

export const optVByte = definePartitionedCodec({
  id: 'opt-vbyte',
  title: 'Opt-VByte',
  summary:
    'Dense stretches as bitmaps and sparse ones as gaps in VByte, cut where the list becomes smallest.',
  options: {},
  style: () => STYLE,
  plan: (values) => ({ ends: cheapestEnds(values) }),
});
