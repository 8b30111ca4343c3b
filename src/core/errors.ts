/** A call or an input that cannot be used. Its message is written for the user and needs no stack. */
export class InputError extends Error {
  override name = 'InputError';
}

/** An encoder's refusal of one value. */
export class EncodeError extends InputError {
  override name = 'EncodeError';

  constructor(
    readonly index: number,
    readonly reason: string,
    readonly wayOut: string,
  ) {
    super(`The value at index ${index} ${reason}. ${wayOut}`);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Input that is of the right kind, and damaged. */
export class DamagedInputError extends InputError {
  override name = 'DamagedInputError';
}
