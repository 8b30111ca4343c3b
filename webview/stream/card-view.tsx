import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Card } from '../rows/card';
import { ProblemText } from '../widgets/problem-text';

const MARGIN = 6;
const NEARBY = 200;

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

/** The rows that the card must not cover: the anchor's, and those nearby that hold other fields of its value. */
function extentAround(anchor: Element): { top: number; bottom: number } {
  const boxOf = (element: Element): DOMRect => (element.closest('.row') ?? element).getBoundingClientRect();
  const own = boxOf(anchor);
  const lit = [...(anchor.closest('.rows')?.querySelectorAll('.field.lit') ?? [])].map(boxOf);
  const near = [own, ...lit.filter(({ top }) => Math.abs(top - own.top) < NEARBY)];
  return {
    top: Math.min(...near.map(({ top }) => top)),
    bottom: Math.max(...near.map(({ bottom }) => bottom)),
  };
}

/** Floats under the value's rows, or above them where there is no room. */
export function HoverCard({ card, anchor }: { card: Card; anchor: Element }): JSX.Element {
  const element = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (!element.current) return;
    const { offsetWidth, offsetHeight, style } = element.current;
    const row = extentAround(anchor);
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
