import type { JSX, RefObject } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { StreamModel } from '../model/stream-model';
import { announcementOf, cardOf } from '../rows/card';
import { isWithin, partsOffScreen, placeCard } from '../rows/parts';
import type { Spot } from '../rows/spot';
import { ProgressBar } from '../widgets/job-status';
import { CardBody } from './card-view';

const ARROWS = { above: '↑', below: '↓' } as const;
const SIDES = ['above', 'below'] as const;

interface OverlayProps {
  readonly model: StreamModel;
  readonly rows: RefObject<HTMLElement>;
}

/** What floats over the rows, and what a screen reader hears of them. */
export function Overlay({ model, rows, announces }: OverlayProps & { announces: boolean }): JSX.Element {
  const [hovered, focused] = [model.hovered.value, model.focused.value];
  const waiting = model.viewport.jump.progress.value;
  return (
    <>
      {hovered && <HoverCard model={model} rows={rows} spot={hovered} />}
      <PartPointers model={model} rows={rows} />
      {Boolean(waiting) && (
        <div class="waiting" role="status">
          Decoding up to that place… <ProgressBar fraction={waiting ?? 0} label="Decoding" />
        </div>
      )}
      <div class="offscreen" aria-live="polite" data-announcement>
        {announces && focused && announcementOf(cardOf(focused, model.viewport.windows.value))}
      </div>
    </>
  );
}

function HoverCard({ model: { viewport }, rows, spot }: OverlayProps & { spot: Spot }): JSX.Element {
  const element = useRef<HTMLDivElement>(null);
  const parts = viewport.partsOf(spot);
  const { height } = viewport.size.value;
  useLayoutEffect(() => {
    if (!element.current || !rows.current) return;
    const { style } = element.current;
    style.maxHeight = '';
    const { left, top } = rows.current.getBoundingClientRect();
    const page = { left: -left, top: -top, width: innerWidth, height: innerHeight };
    const inView = parts.filter(({ box }) => box.top + box.height > 0 && box.top < height);
    const box = placeCard(element.current.getBoundingClientRect(), spot, inView, page);
    Object.assign(style, {
      left: `${left + box.left}px`,
      top: `${top + box.top}px`,
      maxHeight: `${box.height}px`,
    });
  });
  const offScreen = partsOffScreen(parts, height);
  return (
    <div
      class="hover-card"
      role="tooltip"
      ref={element}
      hidden={!parts.some(({ box }) => isWithin(box, height))}
    >
      <CardBody card={cardOf(spot, viewport.windows.value)} />
      {SIDES.map(
        (side) =>
          offScreen[side] && (
            <div key={side} class="elsewhere">
              {ARROWS[side]} {offScreen[side].field.name} is {side} the view. Press J to go there.
            </div>
          ),
      )}
    </div>
  );
}

/** Buttons at the edges that lead to the lit fields beyond them. Those of a pinned value stay, so they can be reached. */
function PartPointers({ model, rows }: OverlayProps): JSX.Element {
  const { viewport } = model;
  const found = [model.hovered.value, model.focused.value].map(
    (spot) => spot && partsOffScreen(viewport.partsOf(spot), viewport.size.value.height),
  );
  return (
    <>
      {SIDES.map((side) => {
        const piece = found[0]?.[side] ?? found[1]?.[side];
        if (!piece) return null;
        const label = `Go to ${piece.field.name}, ${side} the view (J)`;
        const follow = (): void => {
          model.focus({ ...piece, bit: piece.from }, 'nearest');
          rows.current?.focus();
        };
        return (
          <button
            key={side}
            class={`part-pointer primary ${side}`}
            style={{ maxWidth: viewport.metrics.value.bitsLeft - 8 }}
            title={label}
            aria-label={label}
            onClick={follow}
          >
            {ARROWS[side]} {piece.field.name}
          </button>
        );
      })}
    </>
  );
}
