import { useEffect, useMemo } from 'preact/hooks';
import { Job } from '../model/job';

/** A job that lives as long as its component, and is cancelled with it. */
export function useJob<Result>(): Job<Result> {
  const job = useMemo(() => new Job<Result>(), []);
  useEffect(() => () => job.cancel(), [job]);
  return job;
}
