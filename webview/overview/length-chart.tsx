import type { JSX } from 'preact';
import {
  type LengthClass,
  bytesOf,
  describeLengths,
  formatBitsPerValue,
} from '../../src/core/analysis/overview/report';
import { formatSize, plural } from '../../src/core/wording';
import type { OverviewModel } from './overview-model';

/** "10–99", and for longer lists "1k–10k". */
function shortRange(lengths: LengthClass): string {
  if (lengths.min < 1000) return describeLengths(lengths);
  const compact = new Intl.NumberFormat('en', { notation: 'compact' });
  return `${compact.format(lengths.min)}–${compact.format(lengths.max + 1)}`.replaceAll('K', 'k');
}

function describeClass(lengths: LengthClass): string {
  const cost = lengths.count > 0 ? `, ${formatBitsPerValue(lengths)} bits per value` : '';
  const size = formatSize(bytesOf(lengths));
  return `${plural(lengths.lists, 'list')} of length ${describeLengths(lengths)}: ${size}${cost}`;
}

/** A column for each class of lengths. Pressing one leaves only its lists in the tree. */
export function LengthChart({
  model,
  lengths,
}: {
  model: OverviewModel;
  lengths: readonly LengthClass[];
}): JSX.Element {
  const most = Math.max(1, ...lengths.map(({ bits }) => bits));
  const kept = model.order.value.length;
  return (
    <div role="group" aria-label="Bytes by length of list. Press one to list only those.">
      <h2>Bytes by length of list</h2>
      <div class="lengths">
        {lengths.map((each) => (
          <button
            key={each.min}
            class="plain"
            title={describeClass(each)}
            aria-pressed={each.min === kept}
            disabled={each.lists === 0}
            onClick={() => model.keepLength(each.min === kept ? undefined : each.min)}
          >
            <span>{each.lists > 0 && formatSize(bytesOf(each))}</span>
            <span class="swatch role-payload" style={{ '--share': each.bits / most }} />
            <span class="offscreen">for length</span>
            <span>{shortRange(each)}</span>
            <span class="muted">{plural(each.lists, 'list')}</span>
          </button>
        ))}
      </div>
    </div>
  );
}
