// Blocks of the Rust crate bitpacking's BitPacker4x, each after a byte that gives its width.
//
// A block holds 128 values of w bits in 4w little-endian words of 32 bits. It has four lanes, as a SIMD register
// does: lane j is the words j, j + 4, j + 8… and holds the values j, j + 4, j + 8…, lowest bit first. So a value
// that does not fit the rest of its word goes on four words later.
//
//     [ w ] [ lane 0 ] [ lane 1 ] [ lane 2 ] [ lane 3 ] [ lane 0 ] [ lane 1 ] …
//
// What compress_sorted writes is read with the spec bitpacking-4x:gaps=diff.

const LANES = 4;
const WORD_BITS = 32;
const BLOCK_VALUES = 128;

/** The one or two stretches of a block that hold a value, lowest bits first. */
function stretchesOf(slot, width) {
  const inLane = Math.floor(slot / LANES) * width;
  const word = Math.floor(inLane / WORD_BITS) * LANES + (slot % LANES);
  const shift = inLane % WORD_BITS;
  const first = { offset: word * WORD_BITS + shift, length: Math.min(width, WORD_BITS - shift) };
  const second = { offset: (word + LANES) * WORD_BITS, length: width - first.length };
  return second.length > 0 ? [first, second] : [first];
}

/** @type {import('bitstream-inspector').CodecDefinition} */
export default {
  id: 'bitpacking-4x',
  title: 'BitPacker4x',
  summary: 'Blocks of 128 values of one width, in four lanes of 32-bit words.',
  order: 'lsb',
  domain: { max: 2 ** 32 - 1 },

  unit(r) {
    r.explain?.unit(`Block ${r.index / BLOCK_VALUES}`, { shape: 'block' });
    const width = r.bits(8, 'width', (width) => ({
      role: 'selector',
      label: `width ${width}`,
      meaning: `${BLOCK_VALUES} values of ${width} bits`,
      governs: BLOCK_VALUES,
      tag: width,
    }));
    if (width > WORD_BITS)
      throw r.damage('overflow', 'The block is wider than a word.', { expected: 'at most 32', found: width });
    if (width === 0) return r.emitRun(0, BLOCK_VALUES, 0);

    r.need(BLOCK_VALUES * width, 'a block');
    for (let slot = 0; slot < BLOCK_VALUES; slot++) {
      const spans = stretchesOf(slot, width).map(({ offset, length }) => r.span(r.position + offset, length));
      r.emit(r.gather(spans, 'slot', { lane: `lane ${slot % LANES}` }));
    }
    r.skip(BLOCK_VALUES * width);
  },

  // The crate packs only whole blocks. Here zeros fill the last one, and the count tells them from values.
  encode(values, w) {
    for (let first = 0; first < values.length; first += BLOCK_VALUES) {
      const block = values.slice(first, first + BLOCK_VALUES).map(Number);
      const width = WORD_BITS - Math.clz32(Math.max(...block));
      w.bits(8, width);
      if (width === 0) continue;
      const words = new Uint32Array(LANES * width);
      block.forEach((value, slot) => {
        const [low, high] = stretchesOf(slot, width);
        words[Math.floor(low.offset / WORD_BITS)] |= value << low.offset % WORD_BITS;
        if (high) words[high.offset / WORD_BITS] |= value >>> low.length;
      });
      for (const word of words) w.uint(WORD_BITS, 'little', word);
    }
  },
};
