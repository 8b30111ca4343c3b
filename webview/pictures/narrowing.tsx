import type { JSX } from 'preact';
import type { Narrowing } from '../../src/core/decode/picture';
import { formatInt, plural } from '../../src/core/wording';
import { type Extent, numberLinesOf } from './number-line';

const MAX_STEPS = 7;
const STEP_HEIGHT = 25;
const BAR_HEIGHT = 5;
const LINE_WIDTH = 320;
const CHARACTER_WIDTH = 6.2;
const GAP = 12;

export function NarrowingPicture({ picture }: { picture: Narrowing }): JSX.Element {
  const lines = numberLinesOf(picture.steps.slice(-MAX_STEPS));
  const omitted = picture.steps.length - lines.length;
  const bounds = lines.map(({ step }) => `${formatInt(step.low)}–${formatInt(step.high)}`);
  const counts = lines.map(({ step }) => plural(step.count, 'value'));
  const widthOf = (texts: string[]): number =>
    Math.max(...texts.map(({ length }) => length)) * CHARACTER_WIDTH + GAP;
  const left = widthOf(bounds);
  const [width, height] = [left + LINE_WIDTH + widthOf(counts), lines.length * STEP_HEIGHT];
  const xOf = (place: number): number => left + place * LINE_WIDTH;
  const yOf = (level: number): number => (level + 1) * STEP_HEIGHT - 7;
  const bar = ([from, to]: Extent, level: number, kind: string): JSX.Element => (
    <rect
      class={kind}
      x={xOf(from)}
      y={yOf(level) - BAR_HEIGHT / 2}
      width={(to - from) * LINE_WIDTH}
      height={BAR_HEIGHT}
    />
  );
  const path = lines.map(({ step }, level) => `${bounds[level]}, cut at ${formatInt(step.point)}`).join('; ');
  return (
    <svg
      width={width}
      viewBox={`0 0 ${width} ${height}`}
      role="img"
      aria-label={`The bounds close in: ${path}`}
    >
      {omitted > 0 && (
        <text x={left - GAP} y={8} text-anchor="end">
          {omitted} wider ↑
        </text>
      )}
      {lines.map(({ step, range, point, otherSide, magnifies }, level) => (
        <g key={level} class={level === lines.length - 1 ? 'own' : undefined}>
          {magnifies && (
            <path
              class="funnel"
              d={`M${xOf(magnifies[0])} ${yOf(level - 1)}H${xOf(magnifies[1])}L${xOf(1)} ${yOf(level)}H${xOf(0)}Z`}
            />
          )}
          {otherSide && bar(otherSide, level, 'other-side')}
          {bar(range, level, 'range')}
          <circle cx={xOf(point)} cy={yOf(level)} r={level === lines.length - 1 ? 5 : 3.5} />
          <text class="point" x={xOf(point)} y={yOf(level) - 8} text-anchor="middle">
            {formatInt(step.point)}
          </text>
          <text x={left - GAP} y={yOf(level) + 4} text-anchor="end">
            {bounds[level]}
          </text>
          <text x={xOf(1) + GAP} y={yOf(level) + 4}>
            {counts[level]}
          </text>
        </g>
      ))}
    </svg>
  );
}
