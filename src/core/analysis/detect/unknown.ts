/**
 * The rival that every layout must beat: "something that we do not know". It is a small context-mixing compressor,
 * which predicts each bit from the bytes before it and from its place in a word. Where it describes the bytes more
 * briefly than a layout and its values do, they have a structure that the layout does not explain.
 */
const CONTEXTS = 7;
const SLOT_BITS = 16;
const MAX_COUNT = 255;
const LEARNING_RATE = 0.01;
const FIRST_WEIGHT = 0.2;
/** The logarithm of each count, with a little added so that what has not been seen yet stays possible. */
const LOG_COUNTS = Float64Array.from({ length: MAX_COUNT + 1 }, (_, count) => Math.log(count + 0.25));

/** The bits that a stretch of bytes takes when nothing is known of its layout. */
export class UnknownLayout {
  /** For each context, how often a zero and a one followed it. */
  private readonly counts = new Uint8Array((2 * CONTEXTS) << SLOT_BITS);
  private readonly weights = new Float64Array(CONTEXTS).fill(FIRST_WEIGHT);
  private readonly contexts = new Int32Array(CONTEXTS);
  private readonly slots = new Int32Array(CONTEXTS);
  private readonly inputs = new Float64Array(CONTEXTS);
  /** The cost of the first bytes, by their number. */
  private readonly totals = [0];

  constructor(private readonly bytes: Uint8Array) {}

  /** The cost of the first `bits` bits. Those beyond the bytes are taken to be like them. */
  costOf(bits: number): number {
    const { totals } = this;
    const length = Math.min(Math.ceil(bits / 8), this.bytes.length);
    for (let at = totals.length - 1; at < length; at++) totals.push(totals[at] + this.learnByte(at));
    return length === 0 ? 0 : Math.min(bits, (totals[length] * bits) / (8 * length));
  }

  private learnByte(at: number): number {
    const { bytes, contexts } = this;
    const previous = at > 0 ? bytes[at - 1] : 0;
    contexts[1] = previous;
    contexts[2] = Math.clz32(previous) - 24 + 9 * (at > 1 ? Math.clz32(bytes[at - 2]) - 24 : 0);
    contexts[3] = at % 4;
    contexts[4] = (at % 8) + 8 * (at > 7 ? Math.clz32(bytes[at - 8]) - 24 : 0);
    contexts[5] = at > 3 ? bytes[at - 4] : 0;
    let chance = 1;
    for (let shift = 7; shift >= 0; shift--) {
      const latestBits = (((previous << 8) | bytes[at]) >> (shift + 1)) & 0x3f;
      chance *= this.learnBit((bytes[at] >> shift) & 1, (0x100 | bytes[at]) >> (shift + 1), latestBits);
    }
    return -Math.log2(chance);
  }

  /** The chance that was given to the bit. The last context is the bits just before it, whichever byte they are in. */
  private learnBit(bit: number, bitsOfByte: number, latestBits: number): number {
    const { counts, contexts, slots, inputs, weights } = this;
    let sum = 0;
    for (let at = 0; at < CONTEXTS; at++) {
      const context = at === CONTEXTS - 1 ? latestBits : (contexts[at] << 8) | bitsOfByte;
      const slot = (slots[at] = 2 * ((at << SLOT_BITS) | context));
      inputs[at] = LOG_COUNTS[counts[slot + 1]] - LOG_COUNTS[counts[slot]];
      sum += weights[at] * inputs[at];
    }
    const chanceOfOne = 1 / (1 + Math.exp(-Math.max(-12, Math.min(12, sum))));
    for (let at = 0; at < CONTEXTS; at++) {
      weights[at] += LEARNING_RATE * (bit - chanceOfOne) * inputs[at];
      const slot = slots[at];
      if (++counts[slot + bit] < MAX_COUNT) continue;
      counts[slot] >>= 1;
      counts[slot + 1] >>= 1;
    }
    return bit === 1 ? chanceOfOne : 1 - chanceOfOne;
  }
}
