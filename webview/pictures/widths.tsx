import type { JSX } from 'preact';
import type { Widths } from '../../src/core/decode/picture';
import { plural } from '../../src/core/wording';

const LEFT = 56;
const TOP = 16;
const BOTTOM = 24;
const PLOT_WIDTH = 448;
const PLOT_HEIGHT = 120;
const MAX_PITCH = 22;
/** Two labels of the axis that are closer than this would overlap. */
const LABEL_HEIGHT = 12;

/** A bar for each slot, and a line at the chosen width. `onChoose` gets the distance from the pinned slot. */
export function WidthsPicture({
  picture,
  onChoose,
}: {
  picture: Widths;
  onChoose(step: number): void;
}): JSX.Element {
  const { needed, chosen, exceptions, own } = picture;
  const most = Math.max(1, chosen, ...needed);
  const pitch = Math.min(MAX_PITCH, PLOT_WIDTH / needed.length);
  const barWidth = pitch - Math.min(2, pitch / 4);
  const right = LEFT + pitch * needed.length;
  const [width, height] = [right + 30, TOP + PLOT_HEIGHT + BOTTOM];
  const yOf = (bits: number): number => TOP + PLOT_HEIGHT * (1 - bits / most);
  const middleOf = (slot: number): number => LEFT + slot * pitch + barWidth / 2;
  const bar = (slot: number, from: number, to: number, kind: string): JSX.Element => (
    <rect class={kind} x={LEFT + slot * pitch} y={yOf(to)} width={barWidth} height={yOf(from) - yOf(to)} />
  );
  const ticks = [chosen, ...[0, most].filter((bits) => Math.abs(yOf(bits) - yOf(chosen)) >= LABEL_HEIGHT)];
  const label = `The bits that each slot needs: up to ${Math.max(...needed)}, against a width of ${chosen}`;
  return (
    <svg width={width} viewBox={`0 0 ${width} ${height}`} role="img" aria-label={label}>
      {needed.map((bits, slot) => (
        <g key={slot} class={slot === own ? 'slot own' : 'slot'} onClick={() => onChoose(slot - own)}>
          <title>{`Slot ${slot} needs ${plural(bits, 'bit')}`}</title>
          {bar(slot, 0, most, 'target')}
          {bar(slot, 0, Math.min(bits, chosen), 'fitting')}
          {bits > chosen && bar(slot, chosen, bits, 'excess')}
          {exceptions.includes(slot) && (
            <circle class="excess" cx={middleOf(slot)} cy={yOf(bits) - 5} r={2} />
          )}
        </g>
      ))}
      <path class="axis" d={`M${LEFT} ${yOf(0)}H${right}`} />
      <path class="chosen" d={`M${LEFT - 3} ${yOf(chosen)}H${right + 3}`} />
      {ticks.map((bits) => (
        <text
          key={bits}
          class={bits === chosen ? 'point' : undefined}
          x={LEFT - 6}
          y={yOf(bits) + 4}
          text-anchor="end"
        >
          {bits === chosen ? `width ${bits}` : bits > 0 ? plural(bits, 'bit') : 0}
        </text>
      ))}
      <g class="own">
        <path class="marker" d={`M${middleOf(own)} ${yOf(0) + 2}l4 7h-8z`} />
        <text class="point" x={middleOf(own)} y={height - 3} text-anchor="middle">
          slot {own}
        </text>
      </g>
    </svg>
  );
}
