import type { Random } from '../../scripts/detection/random';
import type { Meter } from './meter';

export type Files = Record<string, Uint8Array>;

/** One input, and what is done with it. It follows from its target and seed alone. */
export interface Case {
  /** Saved on a failure. */
  readonly files: Files;
  /** What the files do not say, such as the layout of a raw stream. */
  readonly note?: string;
  run(meter: Meter): void;
}

export type Target = (random: Random, seed: number) => Case;

export interface CaseId {
  readonly target: string;
  readonly seed: number;
}

export interface Caps {
  /** Processor time between two points at which work can be cancelled. */
  readonly stretchMs: number;
  /** Processor time of one whole case. More is a hang. */
  readonly caseMs: number;
  readonly memoryMb: number;
  /** The size of one typed array. */
  readonly arrayMb: number;
}

/** The targets take turns, and each counts its seeds up from `seed`. */
export interface Plan {
  readonly targets: readonly string[];
  readonly seed: number;
  readonly cases: number;
  readonly minutes: number;
  readonly caps: Caps;
}

export interface Failure extends CaseId {
  readonly kind: 'throw' | 'slow' | 'hang' | 'memory' | 'crash';
  readonly detail: string;
}

/** A line of JSON from the child process. */
export type Report = { readonly started: number } | Pick<Failure, 'kind' | 'detail'>;

export function caseIdOf({ targets, seed }: Plan, number: number): CaseId {
  return { target: targets[number % targets.length], seed: seed + Math.floor(number / targets.length) };
}
