import type { JSX } from 'preact';
import { type Diagnostic, placeOf } from '../../src/core/decode/diagnostic';
import { Icon } from './icon';

export function ProblemText({ problem, prefix = '' }: { problem: Diagnostic; prefix?: string }): JSX.Element {
  const { severity, message, expected, found, span } = problem;
  return (
    <span class={`problem ${severity}`}>
      <Icon name={severity === 'note' ? 'info' : severity} />
      <span>
        <span class="offscreen">{severity}: </span>
        {prefix}
        {message}{' '}
        <span class="muted">
          Expected {expected}, found {found}, at {placeOf(span)}.
        </span>
      </span>
    </span>
  );
}
