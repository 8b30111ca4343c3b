import type { JSX } from 'preact';
import type { Job } from '../model/job';
import { Icon } from './icon';

export function ProgressBar({ fraction, label }: { fraction: number; label: string }): JSX.Element {
  return <progress value={fraction} max={1} aria-label={label} />;
}

/** A job's progress with a way to cancel it, or its error. */
export function JobStatus<Result>({ job, label }: { job: Job<Result>; label: string }): JSX.Element | null {
  const [progress, error] = [job.progress.value, job.error.value];
  if (error) {
    return (
      <p class="problem error" role="alert">
        <Icon name="error" /> <span>{error}</span>
      </p>
    );
  }
  if (progress === undefined) return null;
  return (
    <p class="job" role="status">
      {label}… <ProgressBar fraction={progress} label={label} />
      <button class="link" onClick={() => job.cancel()}>
        Cancel
      </button>
    </p>
  );
}
