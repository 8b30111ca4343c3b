/** A decoder with its encoded lists. */
export interface Contender {
  readonly name: string;
  readonly bits: number;
  /** Decodes every list once, and returns the nanoseconds that took. */
  time(): number | Promise<number>;
}

export interface Figures {
  readonly bitsPerValue: number;
  readonly nsPerValue: number;
}

export interface EncodedList {
  readonly bits: number;
  readonly expected: ArrayLike<number>;
  /** The result may be longer than the list. */
  decode(): ArrayLike<number>;
}

/** A contender in this process. Every list that it decodes is checked, off the clock. */
export function checkedContender(name: string, lists: EncodedList[]): Contender {
  return {
    name,
    bits: lists.reduce((sum, { bits }) => sum + bits, 0),
    time() {
      let milliseconds = 0;
      for (const { decode, expected } of lists) {
        const started = performance.now();
        const found = decode();
        milliseconds += performance.now() - started;
        for (let index = 0; index < expected.length; index++) {
          if (found[index] !== expected[index])
            throw new Error(`${name} is wrong at index ${index} of a list.`);
        }
      }
      return milliseconds * 1e6;
    },
  };
}

/** The name of the contender that stops at the stored gaps, as the native decoders do. */
export function gapsOnly(spec: string): string {
  return `${spec}, gaps only`;
}
