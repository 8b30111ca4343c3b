import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Card } from '../rows/card';
import { ProblemText } from '../widgets/problem-text';

const MARGIN = 6;

export function CardBody({ card }: { card: Card }): JSX.Element {
  return (
    <div class="card">
      <div class="card-title">{card.title}</div>
      <div class="muted">{card.subtitle}</div>
      <dl>
        {card.lines.map(({ name, bits, role, text, isOwn }, at) => (
          <div key={at} class={isOwn ? 'own' : undefined}>
            <dt>{name}</dt>
            <dd>
              {bits && (
                <>
                  <span class={`tint role-${role}`}>{bits}</span> →{' '}
                </>
              )}
              {text}
            </dd>
          </div>
        ))}
      </dl>
      {card.problems.map((problem, at) => (
        <ProblemText key={at} problem={problem} />
      ))}
      <div class="muted place">{card.place}</div>
    </div>
  );
}

/** Floats under the row that holds `anchor`, or above it where there is no room, so that both lanes stay in sight. */
export function HoverCard({ card, anchor }: { card: Card; anchor: Element }): JSX.Element {
  const element = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (!element.current) return;
    const { offsetWidth, offsetHeight, style } = element.current;
    const row = (anchor.closest('.row') ?? anchor).getBoundingClientRect();
    const fitsBelow = row.bottom + offsetHeight + MARGIN <= innerHeight;
    const left = Math.min(anchor.getBoundingClientRect().left, innerWidth - offsetWidth - MARGIN);
    style.left = `${Math.max(MARGIN, left)}px`;
    style.top = `${fitsBelow ? row.bottom - MARGIN : Math.max(MARGIN, row.top - offsetHeight - MARGIN)}px`;
  });
  return (
    <div class="hover-card" role="tooltip" ref={element}>
      <CardBody card={card} />
    </div>
  );
}
