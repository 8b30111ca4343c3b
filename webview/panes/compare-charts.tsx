import type { JSX } from 'preact';
import type { Bar, SizedRow } from '../../src/core/analysis/compare/report';
import { formatInt } from '../../src/core/wording';
import { type Choosing, scaleOf } from './compare-table';

const WIDTH = 340;
const HEIGHT = 210;
const LEFT = 32;
const BOTTOM = 30;
/** Room above the plot for the names of the two lower bounds. */
const TOP = 32;

/** Round numbers from zero to `top`. */
function ticksTo(top: number): number[] {
  const power = 10 ** Math.floor(Math.log10(top / 4));
  const step = power * ([1, 2, 5].find((factor) => top / (factor * power) <= 6) ?? 10);
  return Array.from({ length: Math.floor(top / step) + 1 }, (_, tick) =>
    Number((tick * step).toPrecision(3)),
  );
}

/** Bits per value against decode time, with the two lower bounds as lines. */
export function SizeAndSpeed({
  rows,
  summary,
  chosen,
  onChoose,
}: Choosing & { rows: SizedRow[] }): JSX.Element {
  const timed = rows.filter(({ decodeNsPerValue }) => decodeNsPerValue !== undefined);
  const limits = [
    { name: 'entropy of the gaps', bits: summary.entropyBitsPerValue },
    ...(summary.boundBitsPerValue === undefined
      ? []
      : [{ name: 'log2 C(U, n)', bits: summary.boundBitsPerValue }]),
  ].sort((left, right) => left.bits - right.bits);
  const maxBits = Math.max(
    scaleOf(timed.map(({ bitsPerValue }) => bitsPerValue)),
    ...limits.map(({ bits }) => bits * 1.1),
  );
  const maxTime = scaleOf(timed.map(({ decodeNsPerValue = 0 }) => decodeNsPerValue));
  const xOf = (bits: number): number => LEFT + Math.min(1, bits / maxBits) * (WIDTH - LEFT - 8);
  const yOf = (time: number): number =>
    HEIGHT - BOTTOM - Math.min(1, time / maxTime) * (HEIGHT - BOTTOM - TOP);
  const picked = timed.find(({ spec }) => spec === chosen);
  const isPickedLeftmost = picked && xOf(picked.bitsPerValue) - LEFT < picked.spec.length * 6 + 12;

  return (
    <figure>
      <figcaption>
        Size against decoding time <span class="muted">○ off the scale</span>
      </figcaption>
      <svg
        class="chart"
        viewBox={`0 0 ${WIDTH} ${HEIGHT}`}
        role="img"
        aria-label={`The figures of the table, with ${limits.map(({ name, bits }) => `${name} at ${bits.toFixed(2)} bits`).join(' and ')}`}
      >
        <path class="axis" d={`M${LEFT} ${TOP}V${HEIGHT - BOTTOM}H${WIDTH}`} />
        {ticksTo(maxBits).map((tick) => (
          <text key={tick} x={xOf(tick)} y={HEIGHT - BOTTOM + 12} text-anchor="middle">
            {tick}
          </text>
        ))}
        {ticksTo(maxTime).map((tick) => (
          <text key={tick} x={LEFT - 4} y={yOf(tick) + 3} text-anchor="end">
            {tick}
          </text>
        ))}
        <text x={WIDTH} y={HEIGHT - 3} text-anchor="end">
          bits per value
        </text>
        <text x={0} y={HEIGHT - 3}>
          ↑ ns per value
        </text>
        {timed.map(({ spec, bitsPerValue, decodeNsPerValue = 0 }) => (
          <circle
            key={spec}
            class={
              spec === chosen
                ? 'chosen'
                : bitsPerValue > maxBits || decodeNsPerValue > maxTime
                  ? 'beyond'
                  : undefined
            }
            cx={xOf(bitsPerValue)}
            cy={yOf(decodeNsPerValue)}
            r={spec === chosen ? 5 : 3}
            onClick={() => onChoose(spec)}
          >
            <title>{spec}</title>
          </circle>
        ))}
        {limits.map(({ name, bits }, at) => (
          <g key={name}>
            <path class={`limit limit-${at}`} d={`M${xOf(bits)} ${12 * at}V${HEIGHT - BOTTOM}`} />
            <text class="on-top" x={Math.min(xOf(bits) + 4, WIDTH - 140)} y={9 + 11 * at}>
              {name} {bits.toFixed(2)}
            </text>
          </g>
        ))}
        {picked && (
          <text
            class="on-top chosen"
            x={xOf(picked.bitsPerValue) + (isPickedLeftmost ? 8 : -8)}
            y={yOf(picked.decodeNsPerValue ?? 0) + 3}
            text-anchor={isPickedLeftmost ? 'start' : 'end'}
          >
            {picked.spec}
          </text>
        )}
      </svg>
    </figure>
  );
}

export function Histogram({ title, bars }: { title: string; bars: readonly Bar[] }): JSX.Element {
  const most = Math.max(1, ...bars.map(({ count }) => count));
  return (
    <figure>
      <figcaption>{title}</figcaption>
      <div class="histogram">
        {bars.map(({ label, count }, at) => (
          <div key={at}>
            <span class="mono">{label}</span>
            <span>
              <span class="bar" style={{ width: `${(100 * count) / most}%` }} />
            </span>
            <span class="muted">{formatInt(Math.round(count))}</span>
          </div>
        ))}
      </div>
    </figure>
  );
}
