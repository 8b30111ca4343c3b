import type { Cause } from '../report';

/** A cause, with its rarity in bits: as if it were one of 2^rarity equally likely mistakes. */
export interface Finding extends Cause {
  readonly rarity: number;
}
