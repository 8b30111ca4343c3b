import type { Batch } from '../../decode/batch';
import { FlatRows } from './flat-rows';
import { type RelativeScheme, SELECTOR_BITS, UNKNOWN_FORM } from './relative-scheme';
import type { RelativeDialect, RelativeState } from './relative10';

/** The tuned loop of a code with relative selectors. */
export function bulkRelative(
  scheme: RelativeScheme,
): (batch: Batch, state: RelativeState, dialect: RelativeDialect) => void {
  const { forms } = scheme;
  const slots = forms.map((form) => form.slots);
  const flatRows = {
    msb: new FlatRows(slots, forms.length, 'msb', (form) => (forms[form].carries ? SELECTOR_BITS : 0)),
    lsb: new FlatRows(slots, forms.length, 'lsb', (form) => (forms[form].isOwn ? SELECTOR_BITS : 0)),
  };
  return (batch, state, { endian, order }) => {
    const { view, data, stop } = batch;
    const flat = flatRows[order];
    const ownShift = order === 'msb' ? 32 - SELECTOR_BITS : 0;
    const carriedShift = 32 - SELECTOR_BITS - ownShift;
    const isLittle = endian === 'little';
    const lastWord = batch.end - 4;
    let { previous, coming } = state;
    let at = batch.position >>> 3;
    let filled = batch.filled;
    for (; at <= lastWord; at += 4) {
      const word = view.getInt32(at, isLittle);
      const form = coming === UNKNOWN_FORM ? scheme.next(previous, (word >>> ownShift) & 3) : coming;
      const count = flat.counts[form];
      // The word of the last value carries no selector, so even a full one is left to `unit`.
      if (filled + count >= stop || (word & flat.spareMasks[form]) !== 0) break;
      flat.unpack(form, word, count, data, filled);
      filled += count;
      previous = form;
      coming = forms[form].carries ? scheme.next(form, (word >>> carriedShift) & 3) : UNKNOWN_FORM;
    }
    state.previous = previous;
    state.coming = coming;
    batch.position = at * 8;
    batch.filled = filled;
  };
}
