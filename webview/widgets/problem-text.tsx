import type { JSX } from 'preact';
import { type Diagnostic, placeOf } from '../../src/core/decode/diagnostic';
import { Icon } from './icon';
import { SourceLink } from './source-link';

interface Props {
  readonly problem: Diagnostic;
  readonly prefix?: string;
  /** A button can hold no other, so the caller then places the `SourceLink`. */
  readonly isInButton?: boolean;
}

export function ProblemText({ problem, prefix = '', isInButton }: Props): JSX.Element {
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
        </span>{' '}
        {!isInButton && <SourceLink problem={problem} />}
      </span>
    </span>
  );
}
