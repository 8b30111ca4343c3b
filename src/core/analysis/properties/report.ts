import type { Int } from '../../integers';

/** Sound bytes, such as another program wrote, and the values that they hold. */
export interface CodecExample {
  readonly bytes: Uint8Array;
  readonly values: readonly Int[];
  /** As in a spec, such as `{ gaps: 'diff' }`. */
  readonly options?: Readonly<Record<string, string | number>>;
}

export interface CheckOptions {
  /** Needed for a codec without an encoder. */
  readonly examples?: readonly CodecExample[];
  /** The number of random lists; 50 by default. */
  readonly runs?: number;
  /** The same seed gives the same lists. */
  readonly seed?: number;
}

/** A property that does not hold, with the shortest list that it failed on. */
export interface CodecFailure {
  readonly property: string;
  readonly message: string;
  readonly spec: string;
  readonly values: readonly Int[];
  /** Undefined where the encoder failed. */
  readonly bytes: Uint8Array | undefined;
}

export interface CodecReport {
  readonly ok: boolean;
  /** The number of lists that the properties were tried on. */
  readonly cases: number;
  readonly failures: CodecFailure[];
}
