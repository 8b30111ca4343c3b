import type { JSX } from 'preact';
import { type Bar, type SizedRow, type Summary, bestOfEach } from '../../src/core/analysis/compare/report';
import { formatInt } from '../../src/core/wording';
import {
  type Box,
  type Point,
  type TimedRow,
  axisOver,
  distanceTo,
  nearestIn,
  placeLabels,
  rowOfLayout,
  unbeaten,
} from './chart-geometry';
import { type Choosing, scaleOf } from './compare-table';

const WIDTH = 410;
const HEIGHT = 270;
const PLOT: Box = { x: 30, y: 18, width: WIDTH - 32, height: HEIGHT - 50 };
/** Room at the left of the smallest codec and under the fastest, for their names. */
const NAME_ROOM = { left: 56, below: 18 };
const CHARACTER_WIDTH = 6.6;
const LABEL_HEIGHT = 13;
/** A label that is further from its dot is tied to it by a line. */
const TIE_DISTANCE = 11;

interface Limit {
  readonly kind: 'entropy' | 'bound' | 'current';
  readonly name: string;
  readonly bits: number;
}

function limitsOf({ entropyBitsPerValue, boundBitsPerValue, currentBitsPerValue }: Summary): Limit[] {
  const limits = [
    {
      kind: 'entropy',
      name: `entropy of the ${boundBitsPerValue === undefined ? 'values' : 'gaps'}`,
      bits: entropyBitsPerValue,
    },
    { kind: 'bound', name: 'a random set, log2 C(U, n)', bits: boundBitsPerValue },
    { kind: 'current', name: 'current size', bits: currentBitsPerValue },
  ] as const;
  return limits.flatMap(({ bits, ...limit }) => (bits === undefined ? [] : { ...limit, bits }));
}

/** Bits per value against decoding time. `layout` is the one that the values are in now. */
export function SizeAndSpeed(
  props: Choosing & { rows: SizedRow[]; layout: string | undefined },
): JSX.Element {
  const { rows, summary, chosen, layout, onChoose } = props;
  const timed = rows.filter((row): row is TimedRow => row.decodeNsPerValue !== undefined);
  const front = unbeaten(timed);
  const current = layout === undefined ? undefined : rowOfLayout(timed, layout);
  const picked = timed.find(({ spec }) => spec === chosen);
  const named = [...new Set([current, picked, ...front])].filter((row) => row !== undefined);
  const dots = [...bestOfEach(timed).filter((row) => !named.includes(row)), ...named.toReversed()];

  const limits = limitsOf(summary);
  const reach = (figureOf: (row: TimedRow) => number): number[] => {
    const top = scaleOf(dots.map(figureOf));
    return dots.filter((row) => named.includes(row) || figureOf(row) <= top).map(figureOf);
  };
  const sizes = reach(({ bitsPerValue }) => bitsPerValue);
  const nearLimits = limits.map(({ bits }) => bits).filter((bits) => bits >= Math.min(...sizes) / 2);
  const [right, bottom] = [PLOT.x + PLOT.width, PLOT.y + PLOT.height];
  const across = axisOver([...sizes, ...nearLimits], PLOT.x + NAME_ROOM.left, right - 4);
  const up = axisOver(
    reach(({ decodeNsPerValue }) => decodeNsPerValue),
    bottom - NAME_ROOM.below,
    PLOT.y + 4,
  );
  const pointOf = (row: TimedRow): Point => ({
    x: across.placeOf(row.bitsPerValue),
    y: up.placeOf(row.decodeNsPerValue),
  });
  const isBeyond = (row: TimedRow): boolean => !across.has(row.bitsPerValue) || !up.has(row.decodeNsPerValue);
  const nameOf = (row: TimedRow): string => (row === current ? `${row.spec} (current)` : row.spec);
  const labels = placeLabels(
    named.map((row) => ({
      ...pointOf(row),
      width: nameOf(row).length * CHARACTER_WIDTH,
      height: LABEL_HEIGHT,
    })),
    dots.map(pointOf),
    { ...PLOT, x: PLOT.x + 2, width: PLOT.width - 2 },
  );
  const classOf = (row: TimedRow): string =>
    Object.entries({
      unbeaten: front.includes(row),
      current: row === current,
      chosen: row === picked,
      beyond: isBeyond(row),
    })
      .flatMap(([name, holds]) => (holds ? name : []))
      .join(' ');
  const describe = ({ spec, bitsPerValue, decodeNsPerValue }: TimedRow): string =>
    `${spec}: ${bitsPerValue.toFixed(2)} bits, ${decodeNsPerValue.toFixed(1)} ns`;
  const steps = front.map(pointOf).map(({ x, y }, at) => (at === 0 ? `M${x} ${PLOT.y}V${y}` : `H${x}V${y}`));

  return (
    <figure class="size-and-speed">
      <figcaption>Size against decoding time</figcaption>
      <svg
        class="chart"
        viewBox={`0 0 ${WIDTH} ${HEIGHT}`}
        role="img"
        aria-label={`Nothing is both smaller and faster than ${front.map(describe).join('; ')}.${current ? ` The current codec is ${describe(current)}.` : ''}`}
      >
        {across.ticks.map((tick) => (
          <g key={tick}>
            <path class="grid" d={`M${across.placeOf(tick)} ${PLOT.y}V${bottom}`} />
            <text x={across.placeOf(tick)} y={bottom + 13} text-anchor="middle">
              {tick}
            </text>
          </g>
        ))}
        {up.ticks.map((tick) => (
          <g key={tick}>
            <path class="grid" d={`M${PLOT.x} ${up.placeOf(tick)}H${right}`} />
            <text x={PLOT.x - 5} y={up.placeOf(tick) + 4} text-anchor="end">
              {tick}
            </text>
          </g>
        ))}
        <path d={`M${PLOT.x} ${PLOT.y}V${bottom}H${right}`} />
        <text x={right} y={HEIGHT - 3} text-anchor="end">
          bits per value
        </text>
        <text x={0} y={10}>
          ns per value
        </text>
        <text x={PLOT.x} y={HEIGHT - 3}>
          ↙ smaller and faster
        </text>
        {limits.map(
          ({ kind, bits }) =>
            across.has(bits) && (
              <path key={kind} class={`limit ${kind}`} d={`M${across.placeOf(bits)} ${PLOT.y}V${bottom}`} />
            ),
        )}
        {front.length > 0 && <path class="front" d={`${steps.join('')}H${right}`} />}
        {dots.map((row) => {
          const { x, y } = pointOf(row);
          return (
            <g key={row.spec} class={classOf(row)} onClick={() => onChoose(row.spec)}>
              <title>{describe(row) + (isBeyond(row) ? ', off the scale' : '')}</title>
              {row === current && <circle class="ring" cx={x} cy={y} r={7} />}
              <circle cx={x} cy={y} r={named.includes(row) ? 4 : 3} />
            </g>
          );
        })}
        {named.map((row, at) => {
          const [point, box] = [pointOf(row), labels[at]];
          const end = nearestIn(box, point);
          return (
            <g key={row.spec} class={classOf(row)} onClick={() => onChoose(row.spec)}>
              {distanceTo(box, point) > TIE_DISTANCE && (
                <path class="tie" d={`M${point.x} ${point.y}L${end.x} ${end.y}`} />
              )}
              <text class="name" x={box.x + box.width / 2} y={box.y + 10} text-anchor="middle">
                {nameOf(row)}
              </text>
            </g>
          );
        })}
      </svg>
      <ul class="chart-key">
        <li>
          <Sample kind="front" /> nothing is both smaller and faster
        </li>
        {limits.map(({ kind, name, bits }) => (
          <li key={kind}>
            <Sample kind={`limit ${kind}`} /> {name} {bits.toFixed(2)}
          </li>
        ))}
        {dots.some(isBeyond) && <li>○ off the scale</li>}
      </ul>
      <p class="muted">
        Times are those of our JavaScript decoders on this machine. Native and SIMD code is faster, and may
        rank the codecs differently.
      </p>
    </figure>
  );
}

function Sample({ kind }: { kind: string }): JSX.Element {
  return (
    <svg width={18} height={8} aria-hidden="true">
      <path class={kind} d="M0 4H18" />
    </svg>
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
