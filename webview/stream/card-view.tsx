import type { JSX } from 'preact';
import type { Card } from '../rows/card';
import { ProblemText } from '../widgets/problem-text';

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
