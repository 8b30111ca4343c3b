import type { JSX } from 'preact';
import { CODICONS, type IconName } from './codicons';

export function Icon({ name }: { name: IconName }): JSX.Element {
  return (
    <span
      class={`codicon codicon-${name}`}
      aria-hidden="true"
      dangerouslySetInnerHTML={{ __html: CODICONS[name] }}
    />
  );
}

interface IconButtonProps {
  readonly icon: IconName;
  readonly label: string;
  readonly onClick: () => void;
  readonly disabled?: boolean;
  readonly pressed?: boolean;
}

export function IconButton({ icon, label, onClick, disabled, pressed }: IconButtonProps): JSX.Element {
  return (
    <button
      type="button"
      class="icon"
      title={label}
      aria-label={label}
      aria-pressed={pressed}
      disabled={disabled}
      onClick={onClick}
    >
      <Icon name={icon} />
    </button>
  );
}
